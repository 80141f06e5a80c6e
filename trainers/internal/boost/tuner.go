package boost

import (
	"cmp"
	"context"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/nest"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// tunerPopulation is small, since a rule has few evaluations, but enough for every listed algorithm.
const tunerPopulation = 8

// TunerOf returns the Tuner that runs an algorithm, with a population of the given size or, if that is 0, a small one.
func TunerOf(a metaheur.Algorithm, population int) Tuner {
	return func(dim, evaluations int, seed uint64, f func(x []float64) float64) error {
		problem := metaheur.Problem{
			Lower: slices.Repeat([]float64{-nest.Reach}, dim),
			Upper: slices.Repeat([]float64{nest.Reach}, dim),
			Func:  f,
			Init: func(x []float64, rnd *metaheur.Rand) {
				for j := range x {
					x[j] = rnd.NormFloat64()
				}
			},
		}
		settings := metaheur.Settings{
			Evaluations: evaluations, Population: cmp.Or(population, tunerPopulation),
			Seed: seed, Workers: 1, Start: make([]float64, dim),
		}
		// It is not cancelled: a rule takes a moment, and one that was cut short would not repeat after a checkpoint.
		_, err := metaheur.Minimize(context.Background(), problem, a, settings)
		return err
	}
}
