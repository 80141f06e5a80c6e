package surrogate

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A warp is a Box-Cox transformation of u + Shift, where u is an objective from normalise. The zero value leaves u as it is.
// The logarithm, at Power 0, keeps the worst values from hiding the differences among the best. The square turns a cone into a bowl.
type warp struct{ Shift, Power float64 }

var unwarped = []warp{{}}

func (w warp) at(u float64) float64 {
	switch {
	case w.Shift == 0:
		return u
	case u < 0:
		return -w.at(-u)
	case w.Power == 0:
		return w.Shift * math.Log1p(u/w.Shift)
	}
	return w.Shift * math.Expm1(w.Power*math.Log1p(u/w.Shift)) / w.Power
}

func (w warp) apply(u []float64) []float64 {
	y := make([]float64, len(u))
	for i, v := range u {
		y[i] = w.at(v)
	}
	return y
}

// slope returns the derivative of the warp at u.
func (w warp) slope(u float64) float64 {
	if w.Shift == 0 {
		return 1
	}
	return math.Pow(1+math.Abs(u)/w.Shift, w.Power-1)
}

// largestValue limits a normalised value, so that the square of a penalty such as 1e300 does not overflow.
const largestValue = 1e9

// normalise returns values scaled so that the least is 0, and the median 1.
func normalise(values []float64) []float64 {
	least := slices.Min(values)
	u := make([]float64, len(values))
	for i, v := range values {
		u[i] = v - least
	}
	return standardise(u)
}

// standardise returns values scaled so that the median size of those that are not 0 is 1.
func standardise(values []float64) []float64 {
	var sizes []float64
	for _, v := range values {
		if v != 0 {
			sizes = append(sizes, math.Abs(v))
		}
	}
	if sizes == nil {
		return values
	}
	unit := numeric.Median(sizes)
	scaled := make([]float64, len(values))
	for i, v := range values {
		scaled[i] = min(max(v/unit, -largestValue), largestValue)
	}
	return scaled
}
