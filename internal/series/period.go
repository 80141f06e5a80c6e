package series

import (
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
)

// FindPeriod returns the length of the clearest season in y, or 0 if there is none.
// For each length with three cycles, an F test asks whether the changes of y depend on their position.
func FindPeriod(y []float64) (period int) {
	const longest, significance, tiny = 400, 1e-3, 1e-9
	changes := Changes(y)
	n := float64(len(changes))
	last := min(len(y)/3, longest)
	total := stat.Variance(changes, nil) * (n - 1)
	bestRatio := 0.0
	for tried := 2; tried <= last && total > 0; tried++ {
		within := stat.Variance(WithoutMeans(changes, tried), nil) * (n - 1)
		between, spare := float64(tried-1), n-float64(tried)
		chance := mathext.RegIncBeta(spare/2, between/2, min(within/total, 1))
		// A multiple of the period explains as much with more means, and so has the smaller ratio.
		ratio := (total - within) / between / (within/spare + tiny*total)
		isBetter := ratio > bestRatio || period > 0 && tried%period == 0 && explainsMore(changes, period, tried)
		if chance < significance/float64(last) && isBetter {
			period, bestRatio = tried, max(ratio, bestRatio)
		}
	}
	return period
}

// explainsMore reports whether a multiple of a period explains clearly more of the changes, as a year does than half a year.
func explainsMore(changes []float64, period, multiple int) bool {
	const significance, rounding = 1e-4, 1e-12
	before := stat.Variance(WithoutMeans(changes, period), nil)
	after := stat.Variance(WithoutMeans(changes, multiple), nil)
	if before <= rounding*stat.Variance(changes, nil) {
		return false
	}
	return mathext.RegIncBeta(float64(len(changes)-multiple)/2, float64(multiple-period)/2, min(after/before, 1)) < significance
}

// WithoutMeans returns y less the mean of the values at the same position in a cycle.
func WithoutMeans(y []float64, period int) []float64 {
	sums, counts := make(Season, period), make(Season, period)
	for t, v := range y {
		sums[t%period] += v
		counts[t%period]++
	}
	rest := make([]float64, len(y))
	for t, v := range y {
		rest[t] = v - sums.At(t)/counts.At(t)
	}
	return rest
}
