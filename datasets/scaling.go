package datasets

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Scaling brings numeric columns to a common range.
type Scaling int

// The scalings.
const (
	Standard Scaling = iota // inputs and regression targets get mean 0 and standard deviation 1
	MinMax                  // inputs span [-1, 1] and regression targets [0, 1]
	Robust                  // Standard, once an input's wild cells are limited and its heavy tails drawn in: see [Feature] and [Encoder.Base]
)

// learnScale sets Fill, Offset, Scale and the range from the training values x, which it overwrites.
func (f *Feature) learnScale(x []float64, s Scaling, isTarget bool) {
	present := slices.DeleteFunc(x, math.IsNaN)
	if len(present) == 0 {
		return
	}
	f.Fill = median(present)
	for i := len(present); i < len(x); i++ {
		x[i] = f.Fill
	}
	lo, hi := extremes(x)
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

// extremes returns the least and the greatest of the values that are not NaN. Without any, lo is above hi.
func extremes(x []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	return lo, hi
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

// median returns the median of x, which it reorders.
func median(x []float64) float64 {
	k := len(x) / 2
	selectNth(x, k)
	if len(x)%2 == 1 {
		return x[k]
	}
	return slices.Max(x[:k])/2 + x[k]/2
}

// selectNth reorders x so that x[k] is as if sorted, with nothing larger before it and nothing smaller after.
// It is Hoare's selection, which takes linear time where sorting would dominate loading.
func selectNth(x []float64, k int) {
	random := rand.NewPCG(0, 0)
	lo, hi := 0, len(x)-1
	for lo < hi {
		offset := random.Uint64() % uint64(hi-lo+1)
		leftEnd, rightStart := partition(x, lo, hi, x[lo+int(offset)])
		if leftEnd < k {
			lo = rightStart
		}
		if k < rightStart {
			hi = leftEnd
		}
	}
}

// partition reorders x[lo] to x[hi] so that none up to leftEnd is above the pivot, and none from rightStart is below.
func partition(x []float64, lo, hi int, pivot float64) (leftEnd, rightStart int) {
	i, j := lo, hi
	for i <= j {
		for x[i] < pivot {
			i++
		}
		for x[j] > pivot {
			j--
		}
		if i <= j {
			x[i], x[j] = x[j], x[i]
			i++
			j--
		}
	}
	return j, i
}
