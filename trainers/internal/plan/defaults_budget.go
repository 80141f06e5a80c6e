package plan

import (
	"cmp"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/traits"
)

// This file holds the default budgets. A budget that the user gives is spent exactly, except by a linear model.

const (
	// workLimit caps the work of a search, in multiply-adds. It comes to some seconds on one core.
	workLimit = 3e11
	// linearModelPatience outlasts two line searches that fail. The loss is convex, so after those no budget can find more.
	linearModelPatience = 200
)

// A Budget is the part of [metaheur.Settings] that says when to stop.
type Budget struct {
	Evaluations, Patience int
	Tolerance             float64
}

// A budgetRule gives the budget of a run whose rows are known.
type budgetRule func(*Run) Budget

// SetBudget replaces the number of evaluations. It keeps a patience or a tolerance that the user has given.
func (p *Plan) SetBudget(b Budget) {
	p.Search.Evaluations = b.Evaluations
	p.Search.Patience = cmp.Or(p.Search.Patience, b.Patience)
	p.Search.Tolerance = cmp.Or(p.Search.Tolerance, b.Tolerance)
}

// WithinWorkLimit lowers a number of evaluations that each cost so many multiply-adds.
func WithinWorkLimit(evaluations int, work float64) int {
	return max(min(evaluations, int(workLimit/work)), 300)
}

func wholeVectorBudget(r *Run) Budget {
	program, rows, dim := &r.spec.Program, r.rowsPerEvaluation(), r.dim()
	leastSquares := traits.Of(r.Algorithm).NeedsResiduals
	var b Budget
	switch {
	case r.spec.Solve:
		b.Evaluations = WithinWorkLimit(15_000, program.Work(rows, true))
	case leastSquares:
		b.Evaluations = WithinWorkLimit(max(200*dim, 25_000), program.ProbeWork(rows))
	default:
		b.Evaluations = WithinWorkLimit(min(max(500*dim, 25_000), 100_000), program.Work(rows, false))
	}
	if leastSquares { // it has no schedule to finish, so it can stop once it stops gaining
		b.Patience, b.Tolerance = leastSquaresPatience(r)
	}
	return b
}

func leastSquaresPatience(r *Run) (patience int, tolerance float64) {
	if r.Data.Classes > 0 {
		patience, tolerance = max(4*r.dim(), 1500), 0.03
	} else {
		patience, tolerance = max(6*r.dim(), 5000), 0.001
	}
	if r.spec.Solve {
		patience = max(4*r.dim(), 1000)
	}
	return patience, tolerance
}

// gradientBudget stops once the search stops gaining.
func gradientBudget(r *Run) Budget {
	work := r.spec.Program.Work(r.rowsPerEvaluation(), false)
	return Budget{Evaluations: WithinWorkLimit(25_000, work), Patience: 3000, Tolerance: 0.001}
}

// linearModelBudget goes on for any gain at all.
func linearModelBudget(r *Run) Budget {
	return Budget{Evaluations: gradientBudget(r).Evaluations, Patience: linearModelPatience}
}

func blockwiseBudget(r *Run) Budget {
	evaluations := int(2000 * math.Sqrt(float64(r.dim())))
	work := r.spec.Program.SubproblemWork(r.rowsPerEvaluation())
	switch {
	case traits.Of(r.Algorithm).TakesNewtonStep:
		evaluations /= 4 // it needs that many fewer for each unit
		work = r.NewtonStepWork()
	case stagesOf(r.Algorithm).any(needsResiduals):
		work = r.spec.Program.Work(r.rowsPerEvaluation(), false) // for the residuals of the whole network
	}
	return BlockwiseBudget(WithinWorkLimit(evaluations, work))
}

// BlockwiseBudget stops a search of one unit at a time early, if a fifth of its evaluations gain next to nothing.
func BlockwiseBudget(evaluations int) Budget {
	return Budget{Evaluations: evaluations, Patience: evaluations / 5, Tolerance: 0.003}
}

// NewtonStepWork is the cost of an evaluation when each unit gets one Gauss-Newton step. That takes few evaluations,
// so each bears more of the other passes, and of solving for the output layer after all the units.
func (r *Run) NewtonStepWork() float64 {
	program, rows := &r.spec.Program, r.rowsPerEvaluation()
	perOutput := 1.5 + float64(program.Features())/30
	return 2*program.SubproblemWork(rows) + float64(rows*program.Outputs)*perOutput
}
