package series

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Outliers returns the times of the values that lie grossly off their neighbours, as a stock-out or a typo does.
// A peak that recurs after one of the periods is a season, and one at the very end may be a new level.
func Outliers(y []float64, periods []int) (times []int) {
	const reach, leastLength, usualShare, gross = 2, 12, 0.85, 6
	if len(y) < leastLength {
		return nil
	}
	residuals, sizes := make([]float64, len(y)), make([]float64, 0, len(y))
	for t := reach; t < len(y)-reach; t++ {
		residuals[t] = y[t] - medianOfFive(y[t-reach:])
		sizes = append(sizes, math.Abs(y[t]-y[t-1]))
	}
	limit := gross * numeric.Nth(sizes, int(usualShare*float64(len(sizes))))
	if limit == 0 { // the series is mostly still, so its peaks are all that it has
		return nil
	}
	for t, residual := range residuals {
		recursAt := func(other int) bool { return other >= 0 && other < len(y) && (y[other]-y[t]+residual)/residual > 0.5 }
		recurs := func(period int) bool { return recursAt(t-period) || recursAt(t+period) }
		if math.Abs(residual) > limit && !slices.ContainsFunc(periods, recurs) {
			times = append(times, t)
		}
	}
	return times
}

// medianOfFive returns that of the first five values. Of two pairs, neither the least nor the greatest can be it.
func medianOfFive(y []float64) float64 {
	a := max(min(y[0], y[1]), min(y[2], y[3]))
	b := min(max(y[0], y[1]), max(y[2], y[3]))
	return max(min(a, b), min(max(a, b), y[4]))
}
