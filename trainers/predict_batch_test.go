package trainers_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// anyController returns an untrained network of five inputs.
func anyController(t testing.TB, c trainers.Config, outputs int) *trainers.Model {
	o := trainers.Objective{
		Inputs:  slices.Repeat([]trainers.Variable{{Min: -1, Max: 3}}, 5),
		Outputs: slices.Repeat([]trainers.Variable{{Min: 0, Max: 10}}, outputs),
		Cost:    func(*trainers.Model) float64 { return 0 },
	}
	c.Paper = true // large weights
	c.Bound = 2
	c.Search = metaheur.Settings{Evaluations: 1}
	m, err := trainers.Optimize(t.Context(), o, c)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func randomStates(n int) []float64 {
	rnd := rand.New(rand.NewPCG(1, 2))
	states := make([]float64, n)
	for i := range states {
		states[i] = 4*rnd.Float64() - 1
	}
	return states
}

func BenchmarkController(b *testing.B) {
	m := anyController(b, trainers.Config{Hidden: []int{16}, Activation: new(nn.Tanh)}, 1)
	states, out := randomStates(5*1024), make([]float64, 32)
	b.Run("row", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			_, _ = m.PredictRow(out[:1], states[5*(i%1024):][:5])
		}
	})
	for _, n := range []int{1, 2, 3, 4, 8, 32} {
		b.Run(fmt.Sprint("batch of ", n), func(b *testing.B) {
			for b.Loop() {
				_ = m.PredictBatch(out[:n], states[:5*n])
			}
		})
	}
}
