package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/nn"
)

// loss times one evaluation of the squared error of a sigmoid network, on the kernel and as a scalar float64 loop.
func (l *lab) loss() error {
	peak, err := l.fmaPeak()
	if err != nil {
		return err
	}
	heading("rows, shape", "scalar float64", "kernel", "× scalar", "share of the FMA peak")
	for _, c := range []struct{ rows, in, hidden, out int }{
		{150, 4, 9, 3}, {599, 9, 19, 1}, {80, 22, 45, 1}, {1797, 64, 32, 10},
	} {
		net := nn.MLP{Sizes: []int{c.in, c.hidden, c.out}, Hidden: nn.Sigmoid, Output: nn.Sigmoid}
		var scalar, vector []float64
		for range l.repeats {
			scalar = append(scalar, timeLoss(net, c.rows, true))
			vector = append(vector, timeLoss(net, c.rows, false))
		}
		slow := median(scalar, itself)
		fast := median(vector, itself)
		// Only the layers' own multiply-adds count, not those of the sigmoids or of padding.
		useful := float64(c.rows * c.hidden * (c.in + c.out))
		fmt.Printf("| %d, %d-%d-%d | %.1f µs | %.2f µs | %.0f | %.0f%% |\n",
			c.rows, c.in, c.hidden, c.out, 1e6*slow, 1e6*fast, slow/fast, 100*useful/fast/peak)
	}
	fmt.Printf("\nFMA peak of one core, at the kernel's vector width: %.0f billion a second\n", peak/1e9)
	return nil
}

// fmaPeak returns the multiply-adds that one core can do in a second.
func (l *lab) fmaPeak() (float64, error) {
	bytes, ok := map[string]string{"avx2": "32", "avx512": "64"}[kernel.Path()]
	if !ok {
		return 0, fmt.Errorf("the FMA peak is measured on x86 only, and the kernel is %s", kernel.Path())
	}
	_, err := output("g++", "-O2", "-march=native", "-DBYTES="+bytes, "-o", l.path("peak"), l.path("peers/fma_peak.cpp"))
	if err != nil {
		return 0, err
	}
	r, err := l.measure(l.path("peak"))
	return r.Best, err
}

// timeLoss returns the seconds per evaluation, on random rows and weights.
func timeLoss(net nn.MLP, rows int, scalar bool) float64 {
	rnd := rand.New(rand.NewPCG(1, 1))
	fill := func(x []float64) []float64 {
		for i := range x {
			x[i] = 2*rnd.Float64() - 1
		}
		return x
	}
	spec := objective.Spec{Program: objective.MLP(net), Loss: objective.Squared, Float64: scalar}
	e := spec.NewEvaluator(spec.NewRows(rows, func(_ int, in, target []float64) float64 {
		fill(in)
		fill(target)
		return 1
	}))
	params := fill(make([]float64, net.NumParams()))
	calls := 0
	began := time.Now()
	for time.Since(began) < 100*time.Millisecond {
		const betweenClockReadings = 16
		for range betweenClockReadings {
			e.Value(params)
		}
		calls += betweenClockReadings
	}
	return time.Since(began).Seconds() / float64(calls)
}
