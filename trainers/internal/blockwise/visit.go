package blockwise

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/nest"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

const (
	// A visit gives a pack so many evaluations for each member. More visits gain more than longer ones do.
	usualPack, evaluationsPerMember = 12, 8
	// stepTries is how often the best step is tried, each time shortened by retreat, since its score may be an estimate.
	stepTries, retreat = 2, 0.4
	// leastVisitCost pays for the curvature, for one candidate, and for the tries.
	leastVisitCost = maxDirections + 1 + stepTries

	firstGain, leastGain, mostGain = 1e-2, 1e-9, 0.1
	// persistence is the share of a unit's earlier moves that it remembers at each visit.
	persistence = 0.5
	// overshoot lengthens the best step. As in successive over-relaxation, that speeds up a descent that takes turns.
	overshoot = 1.3
)

// A memory is what a unit has learnt from its visits.
type memory struct {
	// Gain sets the scale of a visit: the share of the objective by which its curvature alone would raise it, a step of 1 away.
	Gain float64
	// Move is a fading sum of the unit's steps.
	Move []float64
}

// adapt scales the gain toward that at which the best point is as far out as the first ones, given its mean square.
func (m *memory) adapt(meanSquare float64) {
	change := math.Sqrt(min(max(meanSquare, 0.1), 10))
	m.Gain = min(max(m.Gain*change, leastGain), mostGain)
}

// part returns the problem of the visit under way.
func (s *search) part(dim int) nest.Part {
	pack := cmp.Or(s.options.Population, usualPack)
	p := nest.Part{Dim: dim, Pack: pack, Evaluations: pack * evaluationsPerMember, Evaluate: s.frame.evaluate}
	if objective.HasResiduals(s.options.Spec.Loss) {
		p.Residuals = s.residuals
	}
	return p
}

// residuals serves the algorithms that model them. Unlike a score, they cost a pass through the whole network.
func (s *search) residuals(point []float64) []float64 {
	return s.work.Residuals(s.frame.visit.Params(s.frame.step(point)))
}

// visit searches for a step of one unit, and takes it if it gains.
func (s *search) visit(unit int, rnd *metaheur.Rand) {
	m := &s.Memories[unit]
	directions := s.directions(unit, rnd)
	dim := len(directions)
	visit := s.work.Visit(s.units[unit], directions, &rnd.Rand)
	s.frame.open(visit, dim, m.Gain*math.Abs(s.work.Value()))
	s.host.Spend(dim)

	best := s.bestPoint(dim)
	floats.Scale(overshoot, best)
	taken := s.take(best)

	floats.Scale(persistence, m.Move)
	if !taken {
		m.adapt(0)
		return
	}
	m.adapt(floats.Dot(best, best) / float64(dim))
	for d, distance := range s.frame.step(best) {
		floats.AddScaled(m.Move, distance, directions[d])
	}
}

// bestPoint returns the best point that the algorithm finds in the frame, or nil.
func (s *search) bestPoint(dim int) []float64 {
	room := s.spare() - stepTries
	if room < 1 { // the run was stopped during this visit
		return nil
	}
	if s.oneStep && room > dim {
		s.host.Spend(dim + 1)
		return s.frame.minimum()
	}
	part := s.part(dim)
	part.Evaluations = min(part.Evaluations, room)
	return s.host.Minimize(part)
}

// take makes the step of a point, and moves the point toward the origin for each new try.
func (s *search) take(point []float64) bool {
	if point == nil {
		return false
	}
	for range stepTries {
		s.host.Spend(1)
		if s.frame.visit.Take(s.frame.step(point)) {
			return true
		}
		floats.Scale(retreat, point)
	}
	return false
}
