package series

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Theta forecasts a series without a season, by simple exponential smoothing with a drift of half the linear slope.
// Hyndman and Billah (2003) showed that this is the Theta method of Assimakopoulos and Nikolopoulos (2000).
func Theta(y []float64, steps int) []float64 {
	alpha, level := fitSmoothing(y)
	drift := slope(y) / 2
	lag := (1 - math.Pow(1-alpha, float64(len(y)))) / alpha // of the level behind a trend
	forecast := make([]float64, steps)
	for h := range forecast {
		forecast[h] = level + drift*(float64(h)+lag)
	}
	return forecast
}

// SeasonalTheta is the benchmark of the M competitions. It applies Theta after a classical
// multiplicative decomposition, if the autocorrelation at the period is significant at 10%.
func SeasonalTheta(y []float64, period, steps int) []float64 {
	factors := classicalFactors(y, period)
	adjusted := make([]float64, len(y))
	for t, v := range y {
		adjusted[t] = v / factors.At(t)
	}
	forecast := Theta(adjusted, steps)
	for h := range forecast {
		forecast[h] *= factors.At(len(y) + h)
	}
	return forecast
}

// classicalFactors returns a single 1 if y shows no season, or has none that it can be divided by.
func classicalFactors(y []float64, period int) Season {
	const critical, nearZero = 1.6449, 1e-4
	none := Season{1}
	if period < 2 || len(y) <= 2*period {
		return none
	}
	r := autocorrelations(y, period)
	if !(math.Abs(r[period]) > critical*standardError(r, len(y))) {
		return none
	}
	first, trend := movingAverage(y, period)
	factors, counts := make(Season, period), make([]float64, period)
	for i, level := range trend {
		factors[(first+i)%period] += y[first+i] / level
		counts[(first+i)%period]++
	}
	floats.Div(factors, counts)
	floats.Scale(1/stat.Mean(factors, nil), factors)
	if slices.ContainsFunc(factors, func(f float64) bool { return !(f > nearZero) }) {
		return none
	}
	return factors
}

// slope returns that of the least-squares line through y.
func slope(y []float64) float64 {
	n := float64(len(y))
	if n < 2 {
		return 0
	}
	var sum float64
	for t, v := range y {
		sum += (float64(t) - (n-1)/2) * (v - y[0])
	}
	return sum / (n * (n*n - 1) / 12)
}

// gridPoints is the number of smoothing parameters that are tried at once. One alone would wait for each of its own results.
const gridPoints = 11

// fitSmoothing returns the smoothing parameter with the least squared one-step errors, and the last level.
// The errors may have several minima, so it tries a grid and then finer ones around the best.
func fitSmoothing(y []float64) (alpha, level float64) {
	const lowest, highest, rounds = 1e-4, 0.9999, 3
	alpha, level = highest, y[len(y)-1]
	least := math.Inf(1)
	low, high := lowest, highest
	for range rounds {
		spacing := (high - low) / (gridPoints - 1)
		var grid [gridPoints]smoother
		for i := range grid {
			grid[i] = smoother{alpha: low + float64(i)*spacing, level: y[0], memory: 1}
		}
		for _, v := range y {
			for i := range grid {
				grid[i].add(v)
			}
		}
		for i := range grid {
			if squares, last := grid[i].fromBestStart(); squares < least {
				least, alpha, level = squares, grid[i].alpha, last
			}
		}
		low, high = max(alpha-spacing, lowest), min(alpha+spacing, highest)
	}
	return alpha, level
}

// A smoother is simple exponential smoothing, with the sum of its squared one-step errors.
type smoother struct {
	alpha, level, squares float64
	// memory is the share of the initial level in the current one. The others sum its products with the errors, and its squares.
	memory, products, memories float64
}

func (s *smoother) add(v float64) {
	const negligible = 1e-9
	residual := v - s.level
	s.squares += residual * residual
	s.level += s.alpha * residual
	if s.memory > negligible {
		s.products += residual * s.memory
		s.memories += s.memory * s.memory
		s.memory *= 1 - s.alpha
	}
}

// fromBestStart returns the squared errors and the last level that the best initial level gives. The errors are linear in that.
func (s *smoother) fromBestStart() (squares, level float64) {
	shift := s.products / s.memories
	return s.squares - shift*s.products, s.level + shift*s.memory
}

// DampedDrift forecasts a series without a season from its smoothed level, with its mean change fading by a tenth at each step.
// That change is shrunk as far as chance could explain it.
func DampedDrift(y []float64, steps int) []float64 {
	const damping = 0.9
	var drift float64
	if len(y) > 2 {
		mean, variance := stat.MeanVariance(Changes(y), nil)
		if mean != 0 {
			drift = mean / (1 + variance/mean/mean/float64(len(y)-1))
		}
	}
	level := Theta(y, 1)[0] - slope(y)/2
	forecast := make([]float64, steps)
	for h := range forecast {
		drift *= damping
		level += drift
		forecast[h] = level
	}
	return forecast
}
