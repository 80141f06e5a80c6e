package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// loss times one evaluation of the squared error of a sigmoid network, on the kernel and as a scalar float64 loop.
func (l *lab) loss() error {
	peak, err := l.fmaPeak()
	if err != nil {
		return err
	}
	const timer = "github.com/wolfnet-go/wolfnet/trainers/internal/objective/timeloss"
	if _, err := output("go", "build", "-o", l.path("timeloss"), timer); err != nil {
		return err
	}
	heading("rows, shape", "scalar float64", "kernel", "× scalar", "share of the FMA peak")
	for _, c := range []lossCase{
		{150, 4, 9, 3}, {599, 9, 19, 1}, {80, 22, 45, 1}, {1797, 64, 32, 10},
	} {
		var scalar, vector []float64
		for range l.repeats {
			slow, scalarErr := l.timeLoss(c, true)
			fast, vectorErr := l.timeLoss(c, false)
			if err := errors.Join(scalarErr, vectorErr); err != nil {
				return err
			}
			scalar = append(scalar, slow)
			vector = append(vector, fast)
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

// A lossCase is a number of rows, and the shape of a network.
type lossCase struct{ rows, in, hidden, out int }

// timeLoss returns the seconds per evaluation.
func (l *lab) timeLoss(c lossCase, scalar bool) (float64, error) {
	out, err := output(l.path("timeloss"), fmt.Sprint("-rows=", c.rows), fmt.Sprint("-inputs=", c.in),
		fmt.Sprint("-hidden=", c.hidden), fmt.Sprint("-outputs=", c.out), fmt.Sprint("-scalar=", scalar))
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
}
