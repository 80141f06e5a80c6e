package study

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// spacedRows picks at most so many rows, given the weights of all, and returns weights that let them stand for all.
// Of weighted rows it takes evenly spaced ones by weight, since a few heavy rows may be all that matter.
func spacedRows(all []float64, isWeighted bool, most int) (rows []int, weights []float64) {
	if isWeighted && len(all) > most {
		return systematicSample(all, most, 0.5), slices.Repeat([]float64{floats.Sum(all) / float64(most)}, most)
	}
	rows = numeric.Spaced(len(all), most)
	for _, i := range rows {
		weights = append(weights, all[i])
	}
	return rows, weights
}

// systematicSample returns n rows, each about as often as its weight says. They are at equal steps of the cumulative weight,
// and the first is at the given share of a step.
func systematicSample(weights []float64, n int, start float64) []int {
	return numeric.SampleByWeight(weights, n, func() float64 { return start })
}
