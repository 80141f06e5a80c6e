package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A localModel has an RBF network for the objective and for each constraint, around the best sample.
// Its coordinates are the ordered axes, centred on that sample and scaled so that the networks' centres lie in the unit ball.
type localModel struct {
	best        *sample
	axes        []int
	units       []float64 // of each coordinate, in the unit box
	objective   *network
	constraints []*network
	// radius is half the width of the trust region, in the unit box.
	radius float64
}

var localWarps = warpsOf(knobs("lw", 0, 1, 0.1))

// newLocalModel returns nil if too few samples have the choices of the best.
func (p *Planner) newLocalModel(m *Memory) *localModel {
	const mostCentres = 120
	l := &localModel{best: leaders(p.samples)[0]}
	for j, length := range m.Models[0].relativeLengths() {
		if p.space.axes[j].choices == 0 {
			l.axes = append(l.axes, j)
			l.units = append(l.units, math.Pow(length, knob("lp", 0.5)))
		}
	}
	dim := len(l.axes)
	near := slices.DeleteFunc(succeeded(p.samples), func(a *sample) bool { return !p.space.hasSameChoices(a.z, l.best.z) })
	distance := func(a *sample) float64 { return floats.Norm(l.encode(a.z), 2) }
	sortByDistance(near, distance)
	quadraticTerms := (dim + 1) * (dim + 2) / 2
	near = near[:min(len(near), int(knob("nm", 1.5)*float64(quadraticTerms)+knob("na", 3)), mostCentres)]
	reach := distance(near[len(near)-1])
	if reach == 0 {
		return nil
	}
	floats.Scale(reach, l.units)

	centres := make([][]float64, len(near))
	for i, a := range near {
		centres[i] = l.encode(a.z)
	}
	s := newSystem(centres)
	if s == nil {
		return nil
	}
	u := objectiveOf(near, 0)
	l.objective = s.fit(u, betterHalf(u), localWarps)
	for k := range l.best.constraints {
		l.constraints = append(l.constraints, s.fit(constraintOf(near, k), nearerHalf(len(near)), []warp{0}))
	}
	return l
}

// betterHalf returns equal weights for the values up to the median, and 0 for the others.
func betterHalf(values []float64) []float64 {
	median := numeric.Median(slices.Clone(values))
	weights := make([]float64, len(values))
	for i, v := range values {
		if v <= median {
			weights[i] = 1
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// nearerHalf is betterHalf for n samples in the order of their distance.
func nearerHalf(n int) []float64 { return betterHalf(floats.Span(make([]float64, n), 0, 1)) }

func (l *localModel) encode(z []float64) []float64 {
	x := make([]float64, len(l.axes))
	for i, j := range l.axes {
		x[i] = (z[j] - l.best.z[j]) / l.units[i]
	}
	return x
}

func (l *localModel) decode(x []float64) []float64 {
	z := slices.Clone(l.best.z)
	for i, j := range l.axes {
		z[j] += x[i] * l.units[i]
	}
	return z
}

// localStep returns the least point of the local model within the trust region. It is nil if there is no model, or no new point.
func (b *batch) localStep() []float64 {
	if b.local == nil {
		b.local = b.newLocalModel(b.memory)
		if b.local == nil {
			return nil
		}
		b.local.radius = b.trustRadius() / math.Exp2(float64(len(b.pending)/2)*knob("ph", 0))
	}
	l := b.local
	radius := l.radius
	l.radius /= 2 // for the next in this batch
	z := b.avoidFailures(l.minimize(b.space, radius), l.best.z)
	if b.clearance(z) > knob("close", 0.01)*radius {
		return z
	}
	if knob("geo", 1) == 0 {
		return nil
	}
	// The model has nothing new to say, so the step improves it instead.
	const candidates = 20
	return b.mostIsolated(candidates, func() []float64 {
		z := slices.Clone(l.best.z)
		for _, j := range l.axes {
			z[j] += radius * (b.rnd.Float64() - 0.5) * knob("geo", 1)
		}
		return b.space.snap(z)
	})
}

// avoidFailures shortens the step from best to z while the nearest trial is one that has failed, of which the local model knows nothing.
func (b *batch) avoidFailures(z, best []float64) []float64 {
	const mostHalvings = 10
	for range mostHalvings {
		nearest := slices.MinFunc(b.samples, func(a, c *sample) int {
			return cmpFloat(numeric.SquaredDistance(a.z, z), numeric.SquaredDistance(c.z, z))
		})
		if !nearest.hasFailed() {
			break
		}
		floats.Add(z, best)
		floats.Scale(0.5, z)
		z = b.space.snap(z)
	}
	return z
}

// minimize solves for all the coordinates, and then again with the whole numbers rounded and fixed.
func (l *localModel) minimize(s *space, radius float64) []float64 {
	low, high := slices.Clone(l.best.z), slices.Clone(l.best.z)
	for _, j := range l.axes {
		reach := radius
		if s.axes[j].isInteger {
			reach = max(reach, 1/s.axes[j].width)
		}
		low[j] -= reach
		high[j] += reach
	}
	for j := range low {
		low[j], high[j] = max(low[j], 0), min(high[j], 1)
	}
	lower, upper := l.encode(low), l.encode(high)
	x := make([]float64, len(l.axes))
	l.descend(x, lower, upper)

	rounded := l.encode(s.snap(l.decode(x)))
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
	return s.snap(l.decode(x))
}

// descend moves x to the least point of the objective's network at which those of the constraints hold, by an augmented Lagrangian.
func (l *localModel) descend(x, lower, upper []float64) {
	width := floats.Distance(lower, upper, math.Inf(1))
	d := descent{lower: lower, upper: upper, firstStep: width / 8, longestStep: width, evaluations: int(knob("le", 60)), tolerance: 1e-12}
	if l.constraints == nil {
		d.minimize(l.objective.at, x)
		return
	}
	const rounds, growth = 8, 4
	penalty := 10.0
	multipliers := make([]float64, len(l.constraints))
	slope := make([]float64, len(x))
	// force is the multiplier that constraint k asks for at x. A margin keeps the point on the safe side of the network's error.
	force := func(k int, x []float64) float64 {
		g := l.constraints[k]
		margin := knob("margin", 0.1)*g.misfit*min(width, 1) + knob("m0", 1e-7)
		return max(multipliers[k]+penalty*(g.at(slope, x)+margin), 0)
	}
	lagrangian := func(gradient, x []float64) float64 {
		value := l.objective.at(gradient, x)
		for k := range l.constraints {
			f := force(k, x)
			value += f * f / (2 * penalty)
			floats.AddScaled(gradient, f, slope)
		}
		return value
	}
	for range rounds {
		d.minimize(lagrangian, x)
		for k := range multipliers {
			multipliers[k] = force(k, x)
		}
		penalty *= growth
	}
}
