package study

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// rowWeights returns the weight of each row of d over the largest, so that their sum is finite, and that largest.
func rowWeights(d *datasets.Dataset) (weights []float64, unit float64) {
	for i := range d.Len() {
		unit = max(unit, d.Weight(i))
	}
	for i := range d.Len() {
		weights = append(weights, d.Weight(i)/unit)
	}
	return weights, unit
}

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
