package surrogate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// A Trial is a point with its objectives, and with constraints that are met where each is at most 0.
// It has failed if one of them is NaN, or an objective is +Inf.
type Trial struct {
	X, Values, Constraints []float64
}

// A sample is a trial in the unit box.
type sample struct {
	z, values, constraints []float64
	// violation sums the excesses over the constraints. It is +Inf if the trial has failed.
	violation float64
	// isAllowed is false for an earlier trial that is out of bounds.
	isAllowed bool
}

func (s *space) newSample(t Trial) *sample {
	const farthest = 1e3
	a := &sample{z: s.encode(t.X), isAllowed: true}
	for j, v := range a.z {
		a.isAllowed = a.isAllowed && v >= 0 && v <= 1
		a.z[j] = min(max(v, -farthest), farthest)
	}
	for _, g := range t.Constraints {
		a.constraints = append(a.constraints, pareto.Clamp(g))
		a.violation += pareto.Clamp(max(g, 0))
	}
	for _, v := range t.Values {
		a.values = append(a.values, pareto.Clamp(v))
	}
	hasNoValue := slices.ContainsFunc(t.Values, func(v float64) bool { return !(v < math.Inf(1)) })
	if hasNoValue || slices.ContainsFunc(t.Constraints, math.IsNaN) {
		a.violation = math.Inf(1)
	}
	return a
}

func (a *sample) hasFailed() bool { return math.IsInf(a.violation, 1) }

// canLead reports whether a could be the result.
func (a *sample) canLead() bool { return a.isAllowed && !a.hasFailed() }

// compareSamples orders them as a run does: by violation, and then by the first objective. Those that cannot lead come last.
func compareSamples(a, b *sample) int {
	switch {
	case a.canLead() && b.canLead():
		return cmp.Or(cmp.Compare(a.violation, b.violation), cmp.Compare(a.values[0], b.values[0]))
	case a.canLead():
		return -1
	case b.canLead():
		return 1
	}
	return 0
}

// leaders returns the best sample, or with several objectives the non-dominated ones. It is nil if none can lead.
func leaders(samples []*sample) []*sample {
	best := slices.MinFunc(samples, compareSamples)
	switch {
	case !best.canLead():
		return nil
	case len(best.values) == 1 || best.violation > 0:
		return []*sample{best}
	}
	var feasible []*sample
	var values [][]float64
	for _, a := range samples {
		if a.isAllowed && a.violation == 0 {
			feasible = append(feasible, a)
			values = append(values, a.values)
		}
	}
	return pareto.Pick(feasible, pareto.NonDominated(values))
}

// mostSamples limits those that a Gaussian process sees, since its cost grows with their cube.
const mostSamples = 300

// subset returns at most mostSamples: half for the leaders and the samples nearest the first of them, and half spread over the rest.
func subset(samples []*sample) []*sample {
	if len(samples) <= mostSamples {
		return samples
	}
	best := leaders(samples)
	best = pareto.Pick(best, numeric.Spaced(len(best), mostSamples/2))
	rest := slices.DeleteFunc(slices.Clone(samples), func(a *sample) bool { return slices.Contains(best, a) })
	rest = sortedBy(rest, func(a *sample) float64 { return numeric.SquaredDistance(a.z, best[0].z) })
	near, far := rest[:mostSamples/2-len(best)], rest[mostSamples/2-len(best):]
	return slices.Concat(best, near, pareto.Pick(far, numeric.Spaced(len(far), mostSamples/2)))
}

// sortedBy returns the samples in the order of a key, which it computes once for each.
func sortedBy(samples []*sample, key func(*sample) float64) []*sample {
	keys := make([]float64, len(samples))
	for i, a := range samples {
		keys[i] = key(a)
	}
	order := make([]int, len(samples))
	floats.ArgsortStable(keys, order)
	return pareto.Pick(samples, order)
}

func pointsOf(samples []*sample) [][]float64 {
	points := make([][]float64, len(samples))
	for i, a := range samples {
		points[i] = a.z
	}
	return points
}

// objectiveOf returns objective k of each sample, standardised with the least at 0. None may have failed.
func objectiveOf(samples []*sample, k int) (u []float64, unit float64) {
	values := make([]float64, len(samples))
	for i, a := range samples {
		values[i] = a.values[k]
	}
	floats.AddConst(-slices.Min(values), values)
	return values, standardise(values)
}

// constraintOf returns constraint k of each sample, standardised. None may have failed.
func constraintOf(samples []*sample, k int) []float64 {
	values := make([]float64, len(samples))
	for i, a := range samples {
		values[i] = a.constraints[k]
	}
	standardise(values)
	// A constraint that is 0 wherever it is met, as max(g, 0) is, would leave a model no side to be safe on.
	if slices.Min(values) == 0 {
		for i, v := range values {
			if v == 0 {
				values[i] = -0.5
			}
		}
	}
	return values
}

// standardise divides values by a unit, which is the median size of those that are not 0.
func standardise(values []float64) (unit float64) {
	const largest = 1e9 // so that the square of a penalty such as 1e300 does not overflow
	var sizes []float64
	for _, v := range values {
		if v != 0 {
			sizes = append(sizes, math.Abs(v))
		}
	}
	if sizes == nil {
		return 1
	}
	unit = numeric.Median(sizes)
	for i, v := range values {
		values[i] = min(max(v/unit, -largest), largest)
	}
	return unit
}

// succeeded returns the samples that have not failed.
func succeeded(samples []*sample) []*sample {
	return slices.DeleteFunc(slices.Clone(samples), (*sample).hasFailed)
}

// failuresOf returns 1 for each sample that has failed, and −1 for the others.
func failuresOf(samples []*sample) []float64 {
	signs := slices.Repeat([]float64{-1}, len(samples))
	for i, a := range samples {
		if a.hasFailed() {
			signs[i] = 1
		}
	}
	return signs
}
