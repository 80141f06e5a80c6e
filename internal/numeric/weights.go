package numeric

import "gonum.org/v1/gonum/floats"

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
