// Package blockwise trains a network by block-coordinate descent, one unit at a time, with any algorithm.
//
// A population searches well in a few dimensions and badly in hundreds. So the units take turns, as in cooperative coevolution,
// and each turn hands the algorithm a small subproblem: to find a step of that unit's parameters.
//
// A unit is a neuron, an RBF unit or a TSK rule, and the head is the network's output layer.
//
// Reference:
//
//	M. A. Potter and K. A. De Jong (2000). Cooperative coevolution: an architecture
//	for evolving coadapted subcomponents. Evolutionary Computation 8(1).
//	https://doi.org/10.1162/106365600568086
package blockwise

import (
	"github.com/wolfnet-go/wolfnet/internal/nest"
	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

const (
	// A step of the run is one sweep over the units, within these numbers of subproblems. It costs two passes through the whole
	// network, which a short step would not repay, and a run with a checkpoint cannot stop inside it.
	leastSubproblems, mostSubproblems = 16, 64
	// headTries is how often a change of one output's weights is tried, each time at half the length.
	headTries = 4
)

// An Algorithm searches all the parameters of a network, by running another on one unit after the other.
// It goes by the other's name. The problem must be the objective of Spec on Rows, with the head among its coordinates.
type Algorithm struct {
	Inner metaheur.Algorithm
	// Population is Inner's population size, or 0 for the default.
	Population int
	// Spec.Solve says that the head is solved for, and not searched.
	Spec *objective.Spec
	Rows *objective.Rows
}

func (a Algorithm) String() string { return metaheur.Name(a.Inner) }

// Start implements [metaheur.Algorithm].
func (a Algorithm) Start(r *metaheur.Run) (metaheur.Search, error) {
	s := &search{Network: r.NewPack(1), options: a, units: a.Spec.Program.Units(a.Spec.Solve)}
	s.oneStep = traits.Of(a.Inner).TakesNewtonStep
	s.lower, s.upper = r.Bounds()
	for _, u := range s.units {
		s.Memories = append(s.Memories, memory{Gain: firstGain, Move: make([]float64, len(u.Params))})
	}
	return s, nil
}

// A search is the state of a run. The names of its exported fields, and of theirs, are part of the checkpoint format.
type search struct {
	Network  metaheur.Pack // of one
	Memories []memory      // one for each unit
	Visits   int           // the number of subproblems so far

	options        Algorithm
	oneStep        bool
	units          []objective.Unit
	lower, upper   []float64
	host           nest.Host
	state          objective.BlockState
	basis          basis
	preconditioner preconditioner
}

// Nest receives from metaheur.Minimize the callback that runs the inner algorithm.
func (s *search) Nest(h nest.Host) (metaheur.Algorithm, nest.Part) {
	s.host = h
	s.state = s.options.Spec.NewBlockState(s.options.Rows, s.lower, s.upper, h)
	return s.options.Inner, s.part(maxDirections)
}

// Step has the driver score the whole network at the end, so that the best point, the history and the stopping rules go by that
// score.
func (s *search) Step(r *metaheur.Run) {
	if r.Populate(&s.Network) {
		return
	}
	if s.spare() > leastSubproblemCost {
		s.improve(s.Network.X[0], r.Rand())
	}
	r.Propose(s.Network, nil)
}

// spare returns the evaluations that are left, besides the one that ends the step.
func (s *search) spare() int { return s.host.Left() - 1 }

// improve solves the subproblems of one step, and updates params.
func (s *search) improve(params []float64, rnd *metaheur.Rand) {
	s.state.Load(params)
	s.host.Spend(1)
	if s.Visits == 0 {
		s.fitHead()
	}
	sweep := max(len(s.units), leastSubproblems)
	for range min(sweep, mostSubproblems) {
		if s.spare() < leastSubproblemCost {
			break
		}
		s.improveUnit(s.Visits%len(s.units), rnd)
		s.Visits++
		if s.Visits%sweep == 0 {
			s.fitHead()
		}
	}
	copy(params, s.state.Params())
}

// fitHead fits all the weights of each output in turn, if the head is solved for.
func (s *search) fitHead() {
	spec := s.options.Spec
	if !spec.Solve {
		return
	}
	for k := range spec.Program.Outputs {
		tries := min(headTries, s.spare())
		if tries <= 0 {
			return
		}
		s.host.Spend(s.state.FitOutput(k, tries))
	}
}
