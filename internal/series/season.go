// Package series holds time series as plain numbers, and the classical methods for them: seasonal indices, Theta and naive forecasts.
package series

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Season holds the seasonal index of each position in a cycle. The first value of the series has position 0.
type Season []float64

// At returns the index for the value at time t.
func (s Season) At(t int) float64 { return s[t%len(s)] }

// FitSeason returns additive indices, or nil if y has fewer than two cycles or no sign of a season.
// They are weighted means of the deviations from a moving average, shrunk by the share of their variance that chance explains.
func FitSeason(y []float64, period int) Season {
	const decay = 0.85 // of a cycle's weight, since a season drifts
	if period < 2 || len(y) < 2*period {
		return nil
	}
	first, trend := movingAverage(y, period)
	indices := make(Season, period)
	weights, squaredWeights := make([]float64, period), make([]float64, period)
	var squares float64
	weight := 1.0
	for i, level := range slices.Backward(trend) {
		position := (first + i) % period
		deviation := y[first+i] - level
		indices[position] += weight * deviation
		squares += weight * deviation * deviation
		weights[position] += weight
		squaredWeights[position] += weight * weight
		if (len(trend)-i)%period == 0 {
			weight *= decay
		}
	}
	floats.Div(indices, weights)

	var freedom, meanInverseCount float64
	for position, index := range indices {
		w := weights[position]
		squares -= w * index * index
		freedom += w - squaredWeights[position]/w
		meanInverseCount += squaredWeights[position] / (w * w) / float64(period)
	}
	floats.AddConst(-stat.Mean(indices, nil), indices)
	shrinkage := 0.5 // if no position has two deviations to compare
	if freedom > 1e-9 {
		samplingVariance := max(squares, 0) / freedom * meanInverseCount
		shrinkage = 1 - samplingVariance/stat.Variance(indices, nil)
	}
	if !(shrinkage > 0) {
		return nil
	}
	floats.Scale(shrinkage, indices)
	return indices
}

// movingAverage returns the centred means of one period each, and the time of the first.
func movingAverage(y []float64, period int) (first int, means []float64) {
	half := period / 2
	means = make([]float64, len(y)-2*half)
	sum := floats.Sum(y[:2*half])
	for i := range means {
		oldest, newest := y[i], y[i+2*half]
		sum += newest
		means[i] = sum
		if period%2 == 0 { // the two ends have the same position, and share its weight
			means[i] -= (oldest + newest) / 2
		}
		means[i] /= float64(period)
		sum -= oldest
	}
	return half, means
}

// autocorrelations returns those of y at the lags from 0 to last.
func autocorrelations(y []float64, last int) []float64 {
	centred := slices.Clone(y)
	floats.AddConst(-stat.Mean(y, nil), centred)
	r := make([]float64, last+1)
	for lag := range r {
		r[lag] = floats.Dot(centred[lag:], centred[:len(y)-lag])
	}
	floats.Scale(1/r[0], r)
	return r
}

// standardError is Bartlett's for the last of the autocorrelations of n values.
func standardError(r []float64, n int) float64 {
	between := r[1 : len(r)-1]
	return math.Sqrt((1 + 2*floats.Dot(between, between)) / float64(n))
}

// SeasonalNaive repeats the last cycle of y or, if that is shorter than a period, its last value.
func SeasonalNaive(y []float64, period, steps int) []float64 {
	if period > len(y) {
		period = 1
	}
	forecast := make([]float64, steps)
	for h := range forecast {
		forecast[h] = Season(y[len(y)-period:]).At(h)
	}
	return forecast
}

// MeanChange returns the mean absolute difference between the values that are lag apart, or 0 if there are none.
func MeanChange(y []float64, lag int) float64 {
	if len(y) <= lag {
		return 0
	}
	return floats.Distance(y[lag:], y[:len(y)-lag], 1) / float64(len(y)-lag)
}
