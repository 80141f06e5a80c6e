package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// trustRadius returns half the width of the trust region. It goes through the trials in order, whoever chose them.
func (p *Planner) trustRadius() float64 {
	radius := knob("r0", 0.2)
	shrink := knob("shrink", 0.7)
	best := p.samples[0]
	for i, a := range p.samples[1:] {
		step := p.space.orderedDistance(a.z, best.z)
		isGain := compareSamples(a, best) < 0
		if isGain {
			best = a
		}
		switch {
		case i+1 < len(p.design):
		case isGain:
			radius = min(max(shrink*radius, knob("grow", 2)*step), knob("rmax", 0.3))
		case step <= radius*1.001 && (knob("par", 1) == 0 || (i+1-len(p.design))%2 == 0):
			radius = max(shrink*radius, knob("rmin", 1e-4))
		}
	}
	return radius
}

func (s *space) orderedDistance(a, b []float64) float64 {
	if !s.hasSameChoices(a, b) {
		return math.Inf(1)
	}
	return floats.Distance(a, b, math.Inf(1))
}

func (b *batch) isLocalTurn() bool {
	if len(leaders(b.samples)[0].values) > 1 {
		return false
	}
	return (len(b.samples)+len(b.pending)-len(b.design))%2 == 0
}
