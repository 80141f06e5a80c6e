package surrogate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// localStep returns the least point of the local model within the trust region. It is nil if there is no model, or no new point.
func (b *batch) localStep() []float64 {
	if b.local == nil {
		b.local = b.newLocalModel(b.memory)
		b.radius = b.region.radius
	}
	if b.local == nil {
		return nil
	}
	z := b.avoidFailures(b.local.minimize(b.space, b.radius))
	isTooClose := b.clearance(z) <= max(b.radius/1000, samePoint)
	b.radius /= 2 // for the next in this batch
	if isTooClose {
		return nil
	}
	return z
}

// avoidFailures shortens the step to z while the nearest trial is one that has failed, of which the local model knows nothing.
func (b *batch) avoidFailures(z []float64) []float64 {
	const mostHalvings = 10
	for range mostHalvings {
		nearest := slices.MinFunc(b.samples, func(p, q *sample) int {
			return cmp.Compare(numeric.SquaredDistance(p.z, z), numeric.SquaredDistance(q.z, z))
		})
		if !nearest.hasFailed() {
			break
		}
		floats.Add(z, b.region.centre.z)
		floats.Scale(0.5, z)
		z = b.space.snap(z)
	}
	return z
}

// minimize solves for all the coordinates, and then again with the whole numbers rounded and fixed.
func (l *localModel) minimize(s *space, radius float64) []float64 {
	lower, upper := l.bounds(s, radius)
	x := make([]float64, len(l.axes))
	l.descend(x, lower, upper)

	rounded := l.offset(s.snap(l.point(x)))
	hasInteger := false
	for i, j := range l.axes {
		if s.axes[j].isInteger {
			x[i], lower[i], upper[i] = rounded[i], rounded[i], rounded[i]
			hasInteger = true
		}
	}
	if hasInteger {
		l.descend(x, lower, upper)
	}
	return s.snap(l.point(x))
}

// bounds returns those of the trust region, as offsets. A whole number may always move by one.
func (l *localModel) bounds(s *space, radius float64) (lower, upper []float64) {
	low, high := slices.Clone(l.centre.z), slices.Clone(l.centre.z)
	for _, j := range l.axes {
		reach, margin := radius, 0.0
		if s.axes[j].isInteger {
			one := 1 / s.axes[j].width
			reach, margin = max(radius, one), one/2
		}
		low[j] = max(low[j]-reach, margin)
		high[j] = min(high[j]+reach, 1-margin)
	}
	return l.offset(low), l.offset(high)
}

// descend moves x to the least point of the objective's network at which those of the constraints hold.
func (l *localModel) descend(x, lower, upper []float64) {
	width := floats.Distance(lower, upper, math.Inf(1))
	d := descent{lower: lower, upper: upper, firstStep: width / 8, longestStep: width, evaluations: 60, tolerance: 1e-12}
	if l.constraints == nil {
		d.minimize(l.objective.at, x)
		return
	}
	const rounds, firstPenalty, growth = 8, 10, 4
	a := lagrangian{model: l, penalty: firstPenalty, multipliers: make([]float64, len(l.constraints)), slope: make([]float64, len(x))}
	for range rounds {
		d.minimize(a.at, x)
		for k := range a.multipliers {
			a.multipliers[k] = a.force(k, x)
		}
		a.penalty *= growth
	}
}

// A lagrangian is the augmented Lagrangian of a local model (Nocedal and Wright 2006, Section 17.4).
type lagrangian struct {
	model       *localModel
	penalty     float64
	multipliers []float64
	slope       []float64 // of the constraint that force was last called for
}

func (a *lagrangian) at(gradient, x []float64) float64 {
	value := a.model.objective.at(gradient, x)
	for k := range a.multipliers {
		force := a.force(k, x)
		value += force * force / (2 * a.penalty)
		floats.AddScaled(gradient, force, a.slope)
	}
	return value
}

// force returns the multiplier that constraint k asks for at x. A margin keeps the point on the safe side of the network's error.
func (a *lagrangian) force(k int, x []float64) float64 {
	const errorShare, leastMargin = 0.03, 1e-7
	g := a.model.constraints[k]
	excess := g.at(a.slope, x) + errorShare*g.misfit + leastMargin
	return max(a.multipliers[k]+a.penalty*excess, 0)
}
