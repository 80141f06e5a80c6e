package numeric

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// leastWeight is too small to change a loss, and large enough for float32 to keep its products.
const leastWeight = 1e-12

// RelativeWeights returns the weights of n rows, each over their mean. They must be finite and above 0, but may have any scale.
func RelativeWeights(n int, weight func(i int) float64) []float64 {
	weights := make([]float64, n)
	largest := 0.0
	for i := range weights {
		weights[i] = weight(i)
		largest = max(largest, weights[i])
	}
	for i := range weights {
		weights[i] /= largest // so that the sum cannot overflow
	}
	mean := floats.Sum(weights) / float64(n)
	for i, w := range weights {
		weights[i] = max(w/mean, leastWeight)
	}
	return weights
}

// EffectiveRows is Kish's effective sample size: the number of equal rows whose mean is as precise as the weighted one.
func EffectiveRows(weights []float64) float64 {
	largest := slices.Max(weights) // so that the squares are finite
	var sum, squares float64
	for _, w := range weights {
		w /= largest
		sum += w
		squares += w * w
	}
	return sum * sum / squares
}

// SampleByWeight returns n rows in order, one from each of n equal parts of the total weight, which must be finite.
// Offset is called for each part, and gives the place in it from 0 to 1.
func SampleByWeight(weights []float64, n int, offset func() float64) []int {
	cumulative := floats.CumSum(make([]float64, len(weights)), weights)
	step := cumulative[len(weights)-1] / float64(n)
	rows := make([]int, n)
	for i := range rows {
		row, _ := slices.BinarySearch(cumulative, (float64(i)+offset())*step)
		rows[i] = min(row, len(weights)-1)
	}
	return rows
}
