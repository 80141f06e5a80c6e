package weighted

import (
	"math"
	"slices"
)

// MSE returns the mean squared error.
func MSE(truth, pred, weights []float64) float64 {
	e := errorNorm(truth, pred, weights)
	return e.scale * (e.scale * e.meanSquare)
}

// RMSE returns the square root of the mean squared error.
func RMSE(truth, pred, weights []float64) float64 {
	e := errorNorm(truth, pred, weights)
	return e.scale * math.Sqrt(e.meanSquare)
}

// MAE returns the mean absolute error.
func MAE(truth, pred, weights []float64) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	return mean(len(truth), weights, func(i int) float64 { return math.Abs(truth[i] - pred[i]) })
}

// MAPE returns the mean absolute error as a share of the truth.
func MAPE(truth, pred, weights []float64) float64 {
	if !paired(len(truth), len(pred)) || slices.Contains(truth, 0) {
		return math.NaN()
	}
	return mean(len(truth), weights, func(i int) float64 { return math.Abs((truth[i] - pred[i]) / truth[i]) })
}

// Correlation returns Pearson's r.
func Correlation(truth, pred, weights []float64) float64 {
	n := len(truth)
	if !paired(n, len(pred)) {
		return math.NaN()
	}
	x, y := deviations(truth, weights), deviations(pred, weights)
	xNorm, yNorm := newNorm(x, weights), newNorm(y, weights)
	if xNorm.meanSquare == 0 || yNorm.meanSquare == 0 {
		return 0
	}
	var products float64
	for i := range n {
		products += weightAt(weights, i) * (x.at(i) / xNorm.scale) * (y.at(i) / yNorm.scale)
	}
	r := products / totalWeight(weights, n) / math.Sqrt(xNorm.meanSquare*yNorm.meanSquare)
	return min(max(r, -1), 1)
}

// R2 returns the coefficient of determination.
func R2(truth, pred, weights []float64) float64 {
	residual := errorNorm(truth, pred, weights)
	if len(truth) < 2 || math.IsNaN(residual.meanSquare) {
		return math.NaN()
	}
	if residual.meanSquare == 0 {
		return 1
	}
	spread := newNorm(deviations(truth, weights), weights)
	if spread.meanSquare == 0 {
		return 0
	}
	ratio := residual.scale / spread.scale
	return 1 - ratio*ratio*residual.meanSquare/spread.meanSquare
}

// differences are those of some values from as many others or, if there are none, from origin+shift.
type differences struct {
	values, others []float64
	origin, shift  float64
}

func (d *differences) at(i int) float64 {
	if d.others != nil {
		return d.values[i] - d.others[i]
	}
	return d.values[i] - d.origin - d.shift
}

// deviations returns each value's difference from the mean. Measuring from the first value makes those of a constant exactly zero.
func deviations(values, weights []float64) *differences {
	total := totalWeight(weights, len(values))
	var shift float64
	for i, v := range values {
		shift += weightAt(weights, i) * (v - values[0]) / total
	}
	return &differences{values: values, origin: values[0], shift: shift}
}

// A norm is a mean of squares in units of scale, so that it neither overflows nor vanishes.
type norm struct{ scale, meanSquare float64 }

func errorNorm(truth, pred, weights []float64) norm {
	if !paired(len(truth), len(pred)) {
		return norm{1, math.NaN()}
	}
	return newNorm(&differences{values: truth, others: pred}, weights)
}

func newNorm(d *differences, weights []float64) norm {
	n := len(d.values)
	var largest, sum float64
	for i := range n {
		size := math.Abs(d.at(i))
		if size > largest {
			largest = size
		}
	}
	_, exp := math.Frexp(largest)
	scale := math.Ldexp(1, exp-1) // dividing by a power of two is exact
	for i := range n {
		v := d.at(i) / scale
		sum += weightAt(weights, i) * v * v
	}
	return norm{scale, sum / totalWeight(weights, n)}
}
