package datasets

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Scaling brings numeric columns to a common range.
type Scaling int

// The scalings.
const (
	Standard Scaling = iota // inputs and regression targets get mean 0 and standard deviation 1
	MinMax                  // inputs span [-1, 1] and regression targets [0, 1]
	Robust                  // Standard, after wild cells, heavy tails and the drift of a series are dealt with: see [Feature]
)

// learnScale sets Fill, Offset, Scale and the range from the training values x, which it overwrites.
func (f *Feature) learnScale(x []float64, s Scaling, isTarget bool) {
	present := x
	if floats.HasNaN(x) {
		present = slices.DeleteFunc(x, math.IsNaN)
	}
	if len(present) == 0 {
		return
	}
	f.Fill = numeric.Median(present)
	for i := len(present); i < len(x); i++ {
		x[i] = f.Fill
	}
	lo, hi := numeric.Extremes(x)
	f.Low, f.High = lo, hi
	switch {
	case lo == hi:
		f.Offset = lo
	case s != MinMax:
		f.Offset, f.Scale = meanAndDeviation(x, max(-lo, hi))
	case isTarget:
		f.Offset = lo
		f.Scale = hi - lo
	default:
		// Halving first keeps the sum and the difference from overflowing.
		f.Offset = lo/2 + hi/2
		f.Scale = hi/2 - lo/2
	}
	f.Scale = min(max(f.Scale, math.SmallestNonzeroFloat64), math.MaxFloat64)
}

// meanAndDeviation works in units of the power of two just below the largest magnitude,
// so that squares neither overflow nor vanish.
func meanAndDeviation(x []float64, largest float64) (mean, deviation float64) {
	_, exp := math.Frexp(largest)
	unit := math.Ldexp(1, exp-1)
	n := float64(len(x))
	for _, v := range x {
		mean += v / unit
	}
	mean /= n
	var squares float64
	for _, v := range x {
		d := v/unit - mean
		squares += d * d
	}
	return mean * unit, math.Sqrt(squares/n) * unit
}
