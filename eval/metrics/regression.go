// Package metrics scores predictions given as plain slices.
//
// The definitions are those of scikit-learn. No function panics: a score is NaN
// when it is undefined, or when the slices are empty or differ in length.
package metrics

import (
	"math"
	"slices"
)

// MSE returns the mean squared error.
func MSE(truth, pred []float64) float64 {
	e := errorNorm(truth, pred)
	return e.scale * (e.scale * e.meanSquare)
}

// RMSE returns the square root of the mean squared error.
func RMSE(truth, pred []float64) float64 {
	e := errorNorm(truth, pred)
	return e.scale * math.Sqrt(e.meanSquare)
}

// MAE returns the mean absolute error.
func MAE(truth, pred []float64) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	var sum float64
	for i, y := range truth {
		sum += math.Abs(y - pred[i])
	}
	return sum / float64(len(truth))
}

// MAPE returns the mean absolute error as a share of the truth, so 0.05 for 5%.
// It is NaN if a true value is 0, where scikit-learn gives a huge number.
func MAPE(truth, pred []float64) float64 {
	if !paired(len(truth), len(pred)) || slices.Contains(truth, 0) {
		return math.NaN()
	}
	var sum float64
	for i, y := range truth {
		sum += math.Abs((y - pred[i]) / y)
	}
	return sum / float64(len(truth))
}

// Correlation returns Pearson's r. Like [MCC], it is 0 if either slice is constant.
func Correlation(truth, pred []float64) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	x, y := deviations(truth), deviations(pred)
	xNorm, yNorm := newNorm(len(truth), x), newNorm(len(pred), y)
	if xNorm.meanSquare == 0 || yNorm.meanSquare == 0 {
		return 0
	}
	var products float64
	for i := range truth {
		products += (x(i) / xNorm.scale) * (y(i) / yNorm.scale)
	}
	r := products / float64(len(truth)) / math.Sqrt(xNorm.meanSquare*yNorm.meanSquare)
	return min(max(r, -1), 1)
}

// R2 returns the coefficient of determination: 1 for a perfect fit, 0 for always predicting
// the mean, and less for worse. If truth is constant, it is 1 for a perfect fit and otherwise 0.
// It is NaN for a single value.
func R2(truth, pred []float64) float64 {
	residual := errorNorm(truth, pred)
	if len(truth) < 2 || math.IsNaN(residual.meanSquare) {
		return math.NaN()
	}
	if residual.meanSquare == 0 {
		return 1
	}
	spread := newNorm(len(truth), deviations(truth))
	if spread.meanSquare == 0 {
		return 0
	}
	ratio := residual.scale / spread.scale
	return 1 - ratio*ratio*residual.meanSquare/spread.meanSquare
}

// deviations returns each value's difference from the mean. Measuring from the first value makes those of a constant exactly zero.
func deviations(values []float64) func(i int) float64 {
	var shift float64
	for _, v := range values {
		shift += (v - values[0]) / float64(len(values))
	}
	return func(i int) float64 { return values[i] - values[0] - shift }
}

// A norm is a mean of squares in units of scale, so that it neither overflows nor vanishes.
type norm struct{ scale, meanSquare float64 }

func errorNorm(truth, pred []float64) norm {
	if !paired(len(truth), len(pred)) {
		return norm{1, math.NaN()}
	}
	return newNorm(len(truth), func(i int) float64 { return truth[i] - pred[i] })
}

func newNorm(n int, at func(i int) float64) norm {
	var largest, sum float64
	for i := range n {
		largest = max(largest, math.Abs(at(i)))
	}
	_, exp := math.Frexp(largest)
	scale := math.Ldexp(1, exp-1) // dividing by a power of two is exact
	for i := range n {
		v := at(i) / scale
		sum += v * v
	}
	return norm{scale, sum / float64(n)}
}

// paired reports whether two slices of these lengths can be scored against each other.
func paired(n, m int) bool { return n > 0 && n == m }
