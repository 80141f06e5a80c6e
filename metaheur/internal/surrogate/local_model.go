package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A localModel has an RBF network for the objective and for each constraint, near the centre of the trust region.
// Their inputs are offsets from that centre along the ordered axes, in units of the Gaussian process's lengths.
type localModel struct {
	centre      *sample
	axes        []int
	units       []float64
	objective   *network
	constraints []*network
}

var localWarps = []warp{{}, {1, 0}, {0.1, 0}, {1, 2}, {0.3, 2}, {0.1, 2}}

// newLocalModel returns nil if too few samples have the choices of the centre.
func (p *Planner) newLocalModel(m *Memory) *localModel {
	l := &localModel{centre: p.region.centre}
	for j, length := range m.Models[0].relativeLengths() {
		if p.space.axes[j].choices == 0 {
			l.axes = append(l.axes, j)
			l.units = append(l.units, length)
		}
	}
	if l.axes == nil {
		return nil
	}
	samples := slices.DeleteFunc(succeeded(p.samples), func(a *sample) bool { return !p.space.hasSameChoices(a.z, l.centre.z) })
	var candidates []*neighbourhood
	for _, metric := range l.metrics(samples) {
		h := l.newNeighbourhood(samples, metric)
		if h != nil {
			candidates = append(candidates, h)
		}
	}
	if candidates == nil {
		return nil
	}
	l.fitBest(candidates)
	return l
}

// metrics returns those to choose from: the plain one and, given enough samples, one that follows the best of them.
func (l *localModel) metrics(samples []*sample) []metric {
	metrics := []metric{identityMetric(len(l.axes))}
	elite := 3*len(l.axes) + 3
	if 2*len(samples) < 3*elite {
		return metrics
	}
	ranked := slices.SortedStableFunc(slices.Values(samples), compareSamples)
	whitening := whiteningMetric(l.offsets(ranked[:elite]))
	if whitening == nil {
		return metrics
	}
	return append(metrics, whitening)
}

// A neighbourhood holds the samples nearest the centre by one metric, and their system.
type neighbourhood struct {
	samples []*sample
	*system
}

// newNeighbourhood takes half as many samples again as a quadratic has terms. It returns nil if there are too few for any network.
func (l *localModel) newNeighbourhood(samples []*sample, m metric) *neighbourhood {
	const mostCentres = 120
	distance := func(a *sample) float64 { return floats.Norm(m.apply(l.offset(a.z)), 2) }
	quadraticTerms := (len(m) + 1) * (len(m) + 2) / 2
	size := min(len(samples), 3*quadraticTerms/2+3, mostCentres)
	near := sortedBy(samples, distance)[:size]
	reach := distance(near[size-1])
	if reach == 0 {
		return nil
	}
	m.scale(1 / reach)
	s := newSystem(l.offsets(near), m)
	if s == nil {
		return nil
	}
	return &neighbourhood{near, s}
}

// fitBest fits the networks in the neighbourhood where the objective's has the least error. All are judged on the same samples.
func (l *localModel) fitBest(candidates []*neighbourhood) {
	judges := betterHalfInCommon(candidates)
	var best *neighbourhood
	least := math.Inf(1)
	for _, h := range candidates {
		u, unit := objectiveOf(h.samples, 0)
		w := h.fit(u, h.indices(judges), localWarps)
		if best == nil || w.misfit*unit < least {
			best, l.objective, least = h, w, w.misfit*unit
		}
	}
	for k := range l.centre.constraints {
		l.constraints = append(l.constraints, best.fit(constraintOf(best.samples, k), best.indices(judges), unwarped))
	}
}

func betterHalfInCommon(candidates []*neighbourhood) []*sample {
	common := slices.Clone(candidates[0].samples)
	for _, h := range candidates[1:] {
		common = slices.DeleteFunc(common, func(a *sample) bool { return !slices.Contains(h.samples, a) })
	}
	slices.SortStableFunc(common, compareSamples)
	return common[:numeric.DivideUp(len(common), 2)]
}

func (h *neighbourhood) indices(samples []*sample) []int {
	indices := make([]int, len(samples))
	for i, a := range samples {
		indices[i] = slices.Index(h.samples, a)
	}
	return indices
}

// offset returns the networks' input for a point of the unit box.
func (l *localModel) offset(z []float64) []float64 {
	x := make([]float64, len(l.axes))
	for i, j := range l.axes {
		x[i] = (z[j] - l.centre.z[j]) / l.units[i]
	}
	return x
}

func (l *localModel) offsets(samples []*sample) [][]float64 {
	offsets := make([][]float64, len(samples))
	for i, a := range samples {
		offsets[i] = l.offset(a.z)
	}
	return offsets
}

// point is the inverse of offset.
func (l *localModel) point(x []float64) []float64 {
	z := slices.Clone(l.centre.z)
	for i, j := range l.axes {
		z[j] += x[i] * l.units[i]
	}
	return z
}
