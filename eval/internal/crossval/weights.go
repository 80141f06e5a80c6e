package crossval

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// Weights returns those of the tables' rows in a unit that keeps their sums and products finite.
// The unit is a power of two, so that the division is exact. It is 1 for rows without weights.
func Weights(tables ...*datasets.Dataset) (weights []float64, unit float64) {
	largest := 0.0
	for _, d := range tables {
		for i := range d.Len() {
			weights = append(weights, d.Weight(i))
			largest = max(largest, d.Weight(i))
		}
	}
	_, exp := math.Frexp(largest)
	unit = math.Ldexp(1, exp-1)
	for i := range weights {
		weights[i] /= unit
	}
	return weights, unit
}
