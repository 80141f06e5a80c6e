package datasets

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// The cycles that a date may have, by their length in days.
const (
	year = 365.2425
	week = 7
	day  = 1
)

// supportedCycles returns those that the dates pass through more than once, and are close enough together to show.
// So monthly dates have no week, and the dates of one summer no year.
func supportedCycles(days []float64) []float64 {
	const leastTurns, slack = 1.25, 1.01 // half a year is 181 to 184 days
	between := unixday.Gaps(days)
	span := floats.Sum(between)
	var cycles []float64
	for _, period := range []float64{year, week, day} {
		if span >= leastTurns*period && slices.Min(between) <= slack*period/2 {
			cycles = append(cycles, period)
		}
	}
	return cycles
}

// encodeCycles stores a sine and a cosine for each cycle of the date x, or zeros if it is missing.
func (f *Feature) encodeCycles(dst []float64, x float64) {
	for k, period := range f.Cycles {
		dst[2*k], dst[2*k+1] = 0, 0
		if !math.IsNaN(x) {
			dst[2*k], dst[2*k+1] = math.Sincos(2 * math.Pi * math.Mod(x, period) / period)
		}
	}
}
