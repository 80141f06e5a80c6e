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
	// A subproblem has so many evaluations for each member of the population. More subproblems gain more than longer ones do.
	usualPopulation, evaluationsPerMember = 12, 8
	// The best step is tried stepTries times, and shortened by the factor backtracking after each, since its score may be an
	// estimate.
	stepTries, backtracking = 2, 0.4
	// leastSubproblemCost pays for the curvature, for one candidate, and for the tries.
	leastSubproblemCost = maxDirections + 1 + stepTries

	firstGain, leastGain, mostGain = 1e-2, 1e-9, 0.1
	// momentum is the share of a unit's earlier moves that it remembers after each subproblem.
	momentum = 0.5
	// overRelaxation lengthens the best step, which speeds up a coordinate descent.
	overRelaxation = 1.3
)

// A memory is what a unit has learnt from its subproblems. The names of its fields are part of the checkpoint format.
type memory struct {
	// Gain sets the step size: it is the share of the objective that the curvature alone adds at a distance of 1 from the origin.
	Gain float64
	// Move is an exponentially decaying sum of the unit's steps.
	Move []float64
}

// adapt adjusts the step size, so that the best point tends to lie as far out as the starting points do, at a mean square of 1.
func (m *memory) adapt(meanSquare float64) {
	change := math.Sqrt(min(max(meanSquare, 0.1), 10))
	m.Gain = min(max(m.Gain*change, leastGain), mostGain)
}

// part returns the open subproblem as the driver takes it.
func (s *search) part(dim int) nest.Part {
	size := cmp.Or(s.options.Population, usualPopulation)
	p := nest.Part{Dim: dim, Population: size, Evaluations: size * evaluationsPerMember, Evaluate: s.preconditioner.evaluate}
	if objective.HasResiduals(s.options.Spec.Loss) {
		p.Residuals = s.residuals
	}
	return p
}

// residuals serves the algorithms that model them. Unlike a score, they cost a pass through the whole network.
func (s *search) residuals(point []float64) []float64 {
	return s.state.Residuals(s.preconditioner.subproblem.Params(s.preconditioner.step(point)))
}

// improveUnit searches for a step of one unit, and takes it if it lowers the objective.
func (s *search) improveUnit(unit int, rnd *metaheur.Rand) {
	m := &s.Memories[unit]
	directions := s.directions(unit, rnd)
	dim := len(directions)
	subproblem := s.state.Subproblem(s.units[unit], directions, &rnd.Rand)
	s.preconditioner.open(subproblem, dim, m.Gain*math.Abs(s.state.Value()))
	s.host.Spend(dim)

	best := s.bestPoint(dim)
	floats.Scale(overRelaxation, best)
	taken := s.take(best)

	floats.Scale(momentum, m.Move)
	if !taken {
		m.adapt(0)
		return
	}
	m.adapt(floats.Dot(best, best) / float64(dim))
	for d, distance := range s.preconditioner.step(best) {
		floats.AddScaled(m.Move, distance, directions[d])
	}
}

// bestPoint returns the best point that the algorithm finds in the preconditioned coordinates, or nil.
func (s *search) bestPoint(dim int) []float64 {
	room := s.spare() - stepTries
	if room < 1 { // the run was stopped during this subproblem
		return nil
	}
	if s.oneStep && room > dim {
		s.host.Spend(dim + 1)
		return s.preconditioner.minimum()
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
		if s.preconditioner.subproblem.Take(s.preconditioner.step(point)) {
			return true
		}
		floats.Scale(backtracking, point)
	}
	return false
}
