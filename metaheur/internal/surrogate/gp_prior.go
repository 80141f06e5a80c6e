package surrogate

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// A logNormal is the prior of a positive hyperparameter.
type logNormal struct{ median, deviation float64 }

var (
	nuggetPrior = logNormal{1e-5, 3}
	// choicePrior is for the length of a categorical axis. It expects what holds for one choice to hold roughly for the others.
	choicePrior = logNormal{2, 1}
)

func usualLength(dim int) float64 { return 0.5 * math.Sqrt(float64(dim)) }

// penalty returns the negative log density of a logarithm, up to a constant, and its derivative.
func (p logNormal) penalty(log float64) (value, slope float64) {
	z := (log - math.Log(p.median)) / p.deviation
	return z * z / 2, z / p.deviation
}

// spreadPenalty is penalty for the distance of one log length from the mean of all. It follows Student's t,
// so that the lengths stay alike unless the trials show that an axis matters far more, or not at all.
func spreadPenalty(distance float64) (value, slope float64) {
	const scale, freedom = 0.45, 3
	z := distance / scale
	return (freedom + 1) / 2 * math.Log1p(z*z/freedom), (freedom + 1) * z / (freedom + z*z) / scale
}

// addPrior returns the negative log prior of the logarithms of the hyperparameters, and adds its gradient.
func addPrior(s *space, gradient, logs []float64) (sum float64) {
	add := func(p logNormal, j int) {
		value, slope := p.penalty(logs[j])
		sum += value
		gradient[j] += slope
	}
	add(nuggetPrior, s.dim())
	var ordered []int
	for j, a := range s.axes {
		if a.choices > 0 {
			add(choicePrior, j)
		} else {
			ordered = append(ordered, j)
		}
	}
	if ordered == nil {
		return sum
	}
	mean := stat.Mean(pareto.Pick(logs, ordered), nil)
	value, meanSlope := logNormal{usualLength(s.dim()), 2}.penalty(mean)
	sum += value
	for _, j := range ordered {
		value, slope := spreadPenalty(logs[j] - mean)
		sum += value
		gradient[j] += slope
		meanSlope -= slope
	}
	for _, j := range ordered {
		gradient[j] += meanSlope / float64(len(ordered))
	}
	return sum
}
