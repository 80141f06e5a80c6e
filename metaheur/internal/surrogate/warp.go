package surrogate

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A warp is the k of log(u + k), where u is an objective from normalise. 0 leaves u as it is.
// The logarithm keeps the worst values from hiding the differences among the best.
type warp float64

func (k warp) apply(u []float64) []float64 {
	if k == 0 {
		return u
	}
	y := make([]float64, len(u))
	for i, v := range u {
		y[i] = math.Log1p(v / float64(k))
	}
	return y
}

// slope returns the derivative of the warp at u.
func (k warp) slope(u float64) float64 {
	if k == 0 {
		return 1
	}
	return 1 / (u + float64(k))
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
