package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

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

var localWarps = warpsOf(knobs("lw", 0, 0, 1, 0, 0.1, 0, 1, 2, 0.3, 2, 0.1, 2))

// newLocalModel returns nil if too few samples have the choices of the best.
func (p *Planner) newLocalModel(m *Memory) *localModel {
	const mostCentres = 120
	l := &localModel{best: p.region.centre, radius: p.region.radius}
	for j, length := range m.Models[0].relativeLengths() {
		if p.space.axes[j].choices == 0 {
			l.axes = append(l.axes, j)
			l.units = append(l.units, math.Pow(length, knob("lp", 1)))
		}
	}
	dim := len(l.axes)
	near := slices.DeleteFunc(succeeded(p.samples), func(a *sample) bool { return !p.space.hasSameChoices(a.z, l.best.z) })
	if dim == 0 {
		return nil
	}
	var systems []*system
	var sets [][]*sample
	for i, power := range knobs("mp", 0, 0.5) {
		metric := l.metric(near, power)
		if metric == nil && i > 0 {
			continue
		}
		for _, nm := range knobs("nm", 1.5) {
			distance := func(a *sample) float64 { return floats.Norm(metric.apply(l.encode(a.z)), 2) }
			sortByDistance(near, distance)
			quadraticTerms := (dim + 1) * (dim + 2) / 2
			set := slices.Clone(near[:min(len(near), int(nm*float64(quadraticTerms)+knob("na", 3)), mostCentres)])
			reach := distance(set[len(set)-1])
			if reach == 0 {
				continue
			}
			scaled := newRows(dim, dim)
			for i := range scaled {
				scaled[i][i] = 1
				if metric != nil {
					copy(scaled[i], metric[i])
				}
				floats.Scale(1/reach, scaled[i])
			}
			centres := make([][]float64, len(set))
			for i, a := range set {
				centres[i] = metricOf(scaled).apply(l.encode(a.z))
			}
			if s := newSystem(centres); s != nil {
				s.metric = scaled
				systems, sets = append(systems, s), append(sets, set)
			}
		}
	}
	if systems == nil {
		return nil
	}
	common := slices.Clone(sets[0])
	for _, set := range sets {
		common = slices.DeleteFunc(common, func(a *sample) bool { return !slices.Contains(set, a) })
	}
	slices.SortStableFunc(common, compareSamples)
	common = common[:int(math.Ceil(float64(len(common))*knob("half", 0.5)))]
	least := math.Inf(1)
	for i, s := range systems {
		set := sets[i]
		importance := make([]float64, len(set))
		lo, hi := math.Inf(1), math.Inf(-1)
		for k, a := range set {
			if slices.Contains(common, a) {
				importance[k] = 1 / float64(len(common))
			}
			lo, hi = min(lo, a.values[0]), max(hi, a.values[0])
		}
		u := objectiveOf(set, 0)
		w := s.fit(u, importance, localWarps)
		misfit := w.misfit * (hi - lo) / slices.Max(u)
		if misfit < least || l.objective == nil {
			least, l.objective, l.constraints = misfit, w, nil
			for k := range l.best.constraints {
				l.constraints = append(l.constraints, s.fit(constraintOf(set, k), importance, constraintWarps))
			}
		}
	}
	return l
}

type metricOf = metric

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
	}
	l := b.local
	radius := l.radius
	l.radius /= 2 // for the next in this batch
	z := b.avoidFailures(l.minimize(b.space, radius), l.best.z)
	if b.clearance(z) > knob("close", 0.01)*radius {
		return z
	}
	return nil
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

// A metric is a symmetric matrix that maps a point to where distances are Euclidean. nil is the identity.
type metric [][]float64

func (m metric) apply(x []float64) []float64 {
	if m == nil {
		return x
	}
	y := make([]float64, len(x))
	for i, row := range m {
		y[i] = floats.Dot(row, x)
	}
	return y
}

// metric returns one in which the best samples are spread about equally in all directions.
func (l *localModel) metric(samples []*sample, power float64) metric {
	dim := len(l.axes)
	n := int(knob("mn", 3)*float64(dim) + knob("mna", 2))
	if power == 0 || len(samples) < n*3/2 {
		return nil
	}
	slices.SortStableFunc(samples, compareSamples)
	c := mat.NewSymDense(dim, nil)
	for _, a := range samples[1 : n+1] {
		x := l.encode(a.z)
		norm := floats.Dot(x, x)
		if norm > 0 {
			c.SymRankOne(c, math.Pow(norm, -knob("mnorm", 0.5)), mat.NewVecDense(dim, x))
		}
	}
	var e mat.EigenSym
	if !e.Factorize(c, true) {
		return nil
	}
	values := e.Values(nil)
	var v mat.Dense
	e.VectorsTo(&v)
	m := newRows(dim, dim)
	for k, value := range values {
		w := math.Pow(max(value/values[dim-1], 0)+knob("mfloor", 1e-3), -power)
		for i := range dim {
			for j := range dim {
				m[i][j] += w * v.At(i, k) * v.At(j, k)
			}
		}
	}
	return m
}

var constraintWarps = warpsOf(knobs("cw", 0, 0))
