package transform

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// FitWeighted is [Fit] for rows with weights, whose mean is 1, or with none if that is nil.
// The median, the tails, the mean and the deviation are those that repeated rows would give. Outliers are still counted by rows.
func FitWeighted(f *Feature, values, weights []float64, o Options) {
	if weights == nil {
		Fit(f, values, o)
		return
	}
	Fit(f, slices.Clone(values), o)
	if !(f.Low < f.High) || DifferByRounding(f.Low, f.High) {
		return
	}
	f.Fill = weightedMedian(values, weights)
	for i, x := range values {
		values[i] = imputation.apply(f, x, 0)
	}
	if o.Robust && !o.IsTarget {
		fitRobustWeighted(f, values, weights)
	}
	if !o.MinMax {
		fitScalingWeighted(f, values, weights)
	}
}

// weightedMedian passes over NaN. Where the weight is split evenly between two values, it is their mean.
func weightedMedian(values, weights []float64) float64 {
	const tie = 1e-12 // of the total, since the weights have been rounded
	var x, w []float64
	for i, v := range values {
		if !math.IsNaN(v) {
			x, w = append(x, v), append(w, weights[i])
		}
	}
	stat.SortWeighted(x, w)
	floats.CumSum(w, w)
	total := w[len(w)-1]
	below, _ := slices.BinarySearch(w, (0.5-tie)*total)
	above, _ := slices.BinarySearch(w, (0.5+tie)*total)
	return x[below]/2 + x[above]/2
}

// fitRobustWeighted is fitRobust, and leaves the values in their order.
func fitRobustWeighted(f *Feature, values, weights []float64) {
	f.Limit = inlierReach(values, f.Fill, f.Low, f.High)
	f.Spread = heavyTails.weightedSpreadOf(values, weights, f.Fill, f.Limit)
	for _, m := range []mapping{centring, clipping, tailCompression} {
		if !m.usedBy(f) {
			continue
		}
		for i, x := range values {
			values[i] = m.apply(f, x, 0)
		}
	}
}

// weightedSpreadOf is spreadOf for rows with weights.
func (r tailRule) weightedSpreadOf(values, weights []float64, centre, limit float64) float64 {
	var distances, w []float64
	for i, v := range values {
		if v != centre {
			distances = append(distances, min(distance(v, centre), cmp.Or(limit, math.MaxFloat64)))
			w = append(w, weights[i])
		}
	}
	if len(distances) < leastInliers {
		return 0
	}
	typical := weightedMedian(distances, w)
	for i, d := range distances {
		distances[i] = (d / typical) * (d / typical)
	}
	if stat.Mean(distances, w) <= r.ratio*r.ratio {
		return 0
	}
	return min(r.spread*typical, math.MaxFloat64)
}

// fitScalingWeighted works in units of the largest magnitude, so that squares neither overflow nor vanish.
func fitScalingWeighted(f *Feature, values, weights []float64) {
	lo, hi := numeric.Extremes(values)
	unit := max(-lo, hi)
	for i := range values {
		values[i] /= unit
	}
	mean, deviation := stat.PopMeanStdDev(values, weights)
	f.Offset, f.Scale = mean*unit, deviation*unit
	if !(f.Scale > 0) {
		f.Offset, f.Scale = lo, 1
	}
}
