// Timeloss prints the seconds that one evaluation of a sigmoid network's squared error takes.
// It is the part of the benchmark "loss" that needs package objective, which only trainers may import.
package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

func main() {
	rows := flag.Int("rows", 150, "the number of rows")
	inputs := flag.Int("inputs", 4, "the number of inputs")
	hidden := flag.Int("hidden", 9, "the number of hidden units")
	outputs := flag.Int("outputs", 3, "the number of outputs")
	scalar := flag.Bool("scalar", false, "use the scalar float64 loop")
	flag.Parse()
	net := nn.MLP{Sizes: []int{*inputs, *hidden, *outputs}, Hidden: nn.Sigmoid, Output: nn.Sigmoid}
	fmt.Println(timeLoss(net, *rows, *scalar))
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
