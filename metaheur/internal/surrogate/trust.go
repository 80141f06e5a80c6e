package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A trustRegion is a box around the best sample of one basin. It follows the trials in order, whoever chose them.
type trustRegion struct {
	// centre is nil if there is no basin left to descend.
	centre *sample
	// radius is half its width, in the unit box.
	radius float64
	// best is the best sample of all, and closed holds the centres at which a descent has ended.
	best   *sample
	closed []*sample
}

// follow takes in the last of the samples.
func (p *Planner) follow() {
	t := &p.region
	n := len(p.samples)
	a := p.samples[n-1]
	isBest := a.canLead() && (t.best == nil || compareSamples(a, t.best) < 0)
	if isBest {
		t.best = a
	}
	if n <= len(p.design) || t.centre == nil {
		if isBest {
			t.centre, t.radius = a, knob("r0", 0.2)
		}
		return
	}
	step := p.space.orderedDistance(a.z, t.centre.z)
	isWithin := step <= t.radius*1.001
	switch {
	case isBest && slices.ContainsFunc(t.closed, func(c *sample) bool { return p.space.orderedDistance(a.z, c.z) < knob("rsame", 0.01) }):
	case isBest || isWithin && compareSamples(a, t.centre) < 0:
		t.centre = a
		t.radius = min(max(knob("gshrink", 0.7)*t.radius, knob("grow", 2)*step), knob("rmax", 0.3))
	case isWithin && (knob("par", 1) == 0 || p.isLocalTurn(n-1)):
		t.radius = max(knob("shrink", 0.8)*t.radius, knob("rmin", 1e-4))
	}
	if knob("rconv", 0.005) > 0 && (t.radius < knob("rconv", 0.005) || t.centre != t.best && p.nearestBetter(t.centre) < knob("rback", 0.1) && len(t.closed) > 0) {
		t.closed = append(t.closed, t.centre)
		t.centre, t.radius = p.nextBasin(), knob("r1", 0.15)
	}
}

func (p *Planner) nearestBetter(a *sample) float64 {
	nearest := math.Inf(1)
	for _, b := range p.samples {
		if compareSamples(b, a) < 0 {
			nearest = min(nearest, numeric.SquaredDistance(a.z, b.z))
		}
	}
	return math.Sqrt(nearest / float64(len(a.z)))
}

func (p *Planner) nextBasin() *sample {
	ranked := slices.SortedStableFunc(slices.Values(p.samples), compareSamples)
	for _, a := range ranked[1:] {
		if a.canLead() && !slices.Contains(p.region.closed, a) && p.nearestBetter(a) > knob("rnew", 0.2) {
			return a
		}
	}
	return nil
}

func (s *space) orderedDistance(a, b []float64) float64 {
	if !s.hasSameChoices(a, b) {
		return math.Inf(1)
	}
	return floats.Distance(a, b, math.Inf(1))
}

func (p *Planner) isLocalTurn(i int) bool {
	return (i-len(p.design))%int(knob("period", 2)) < int(knob("locals", 1))
}
