// Package weighted holds the one implementation of each score of package metrics, which documents them.
//
// Each function takes a positive weight for each row, as scikit-learn's take a sample_weight. If weights is nil, all are 1.
package weighted

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// weightAt returns that of row i.
func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// totalWeight returns that of all n rows.
func totalWeight(weights []float64, n int) float64 {
	if weights == nil {
		return float64(n)
	}
	return floats.Sum(weights)
}

// mean returns the weighted mean of a value of each of n rows, or NaN if there are none.
func mean(n int, weights []float64, at func(i int) float64) float64 {
	if n == 0 {
		return math.NaN()
	}
	var sum, total float64
	for i := range n {
		sum += weightAt(weights, i) * at(i)
		total += weightAt(weights, i)
	}
	return sum / total
}

// Shares returns each class's share of the total weight. Truth holds classes from 0 to classes−1.
func Shares(classes int, truth []int, weights []float64) []float64 {
	shares := make([]float64, classes)
	if weights == nil {
		for _, class := range truth {
			shares[class] += 1 / float64(len(truth))
		}
		return shares
	}
	for i, class := range truth {
		shares[class] += weights[i]
	}
	floats.Scale(1/floats.Sum(shares), shares) // only now, so that whole numbers can tie
	return shares
}

// paired reports whether two slices of these lengths can be scored against each other.
func paired(n, m int) bool { return n > 0 && n == m }
