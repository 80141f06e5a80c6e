package metaheur

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// A Problem is a function to minimise over a box. Its functions are called from
// several goroutines at once unless [Settings].Workers is 1, and must not keep
// or change the points they are given.
type Problem struct {
	// Lower and Upper are the finite bounds of each coordinate.
	Lower, Upper []float64

	// Func is the objective.
	Func func(x []float64) float64
	// Objectives is the number of values at a point, if there are several. Such a problem is for [MinimizeFront].
	Objectives int
	// VectorFunc replaces Func for such a problem. It stores the values at x in dst, which holds NaN until then.
	VectorFunc func(dst, x []float64)
	// NewEvaluator replaces Func for an objective that needs scratch space or
	// gains from seeing many points at once. Each worker calls it once.
	NewEvaluator func() Evaluator

	// Simulate replaces Func for an objective that is noisy, slow or can fail. It runs the episode that seed selects.
	// An error ends the run, with the best point so far. It should return soon once ctx is cancelled.
	//
	// All the points of a step get the same seeds (common random numbers), and the next step others. The result is chosen by
	// re-evaluation on further seeds, and reported on yet others, which are outside the budget.
	Simulate func(ctx context.Context, x []float64, seed uint64) (Outcome, error)
	// Episodes is the number of seeds whose outcomes are averaged in one evaluation. The default is 1.
	Episodes int
	// Deterministic says that Simulate ignores its seed, so that no point needs scoring twice.
	Deterministic bool
	// Trials holds earlier evaluations of Simulate. They count towards the budget, can be the result, and imply Distinct.
	// [Surrogate] learns from them all, and other algorithms begin from the best. One outside the box is only learnt from.
	Trials []Trial
	// OnTrial is told of each evaluation of Simulate as soon as it ends. Its calls never overlap, and an error ends the run.
	OnTrial func(Trial) error
	// Distinct keeps a Deterministic simulation from being run twice at one point. A repeat is looked up, and costs
	// nothing of the budget. A run that has tried every point ends with [EarlyStop].
	Distinct bool

	// Residuals returns numbers whose squares sum to the objective, for [DFGN].
	// With no Func or NewEvaluator, that sum is the objective.
	Residuals func(x []float64) []float64
	// Gram replaces Residuals for a problem that can do better than one whole call per probe.
	// Take the change of the residuals from p.X to each probe, and last the residuals at p.X. Gram
	// adds these vectors' inner products to the upper triangle of dst, a square matrix stored by rows.
	Gram func(dst []float64, p Probes)

	// Gradient stores in dst the objective's gradient at x, for [Adam] and [LBFGS]. Its calls never overlap.
	// rows is nil, or lists some of the problem's Rows, whose mean is then to stand in for the mean of all.
	Gradient func(dst, x []float64, rows []int)
	// Rows is the number of rows that the objective is a mean over, if Gradient can take a mini-batch of them.
	Rows int

	// Constraints are met where each is at most 0. A feasible point beats any
	// other, and infeasible ones rank by the sum of their excesses.
	Constraints []func(x []float64) float64
	// Integer marks the coordinates that take whole numbers only. It is empty or has one entry for each.
	Integer []bool
	// Categorical marks those of the Integer coordinates that number choices with no order, for [Surrogate].
	// It is empty or has one entry for each.
	Categorical []bool
	// Repair, if set, moves a point of the box to a nearby one in the box that can be evaluated, such as the nearest of a grid.
	// It is applied after rounding, and must leave its own results as they are.
	Repair func(x []float64)
	// Genes holds the lengths of the runs of coordinates that belong together, for [GGWO].
	// By default each coordinate is a gene.
	Genes []int

	// Init draws a starting point into x. By default it is uniform in the box.
	Init func(x []float64, rnd *Rand)
	// Validate scores a point on other data than the objective's, outside the budget. It is called
	// between steps on new best points, and the one that scores least is the result.
	Validate func(x []float64) float64
	// Resample, if set, must make the objective use the sample of its data that seed selects. It is called
	// between steps, so points are always compared on the same sample. Those that the
	// algorithm remembers are then scored again, within the budget.
	Resample func(seed uint64)
}

// An Evaluator scores batches of points, one batch at a time.
type Evaluator interface {
	Evaluate(b Batch)
}

// A Batch is a set of points to score.
type Batch struct {
	X [][]float64
	// Values receives the objective at each point. With several objectives it receives those of the first point, then of the next.
	Values []float64
	// Violations holds each point's excess over [Problem].Constraints. An evaluator that computes constraints
	// along with the objective adds their excesses. The objective must then be below 1e150.
	Violations []float64
	// Limits holds the value that each point has to beat. As soon as a point
	// is known to be above its limit, any value above the limit will do.
	Limits []float64
	// Team is nil unless there are too few points to share among the workers.
	// The evaluator may then give them work of its own.
	Team Team
}

// A Team lends a run's idle workers to its objective.
type Team interface {
	// Size returns the number of workers.
	Size() int
	// Do calls do on disjoint ranges of at most grain items that together
	// cover [0, n), and waits. Calls with the same worker number never overlap.
	Do(n, grain int, do func(worker, lo, hi int))
}

type funcEvaluator func(x []float64) float64

func (f funcEvaluator) Evaluate(b Batch) {
	for i, x := range b.X {
		b.Values[i] = f(x)
	}
}

type vectorEvaluator func(dst, x []float64)

func (f vectorEvaluator) Evaluate(b Batch) {
	// A value that f does not store must not pass for 0, or for that of an earlier point.
	for k := range b.Values {
		b.Values[k] = math.NaN()
	}
	m := len(b.Values) / len(b.X)
	for i, x := range b.X {
		f(b.Values[i*m:][:m:m], x)
	}
}

func (p *Problem) newEvaluator() Evaluator {
	switch {
	case p.NewEvaluator != nil:
		return p.NewEvaluator()
	case p.VectorFunc != nil:
		return vectorEvaluator(p.VectorFunc)
	}
	return funcEvaluator(p.Func)
}

func (p *Problem) validate() error {
	dim := len(p.Lower)
	switch {
	case p.forms() != 1:
		return option.Errorf("Problem.Func", "a problem needs exactly one of Func, VectorFunc, NewEvaluator and Simulate")
	case dim == 0 || dim != len(p.Upper):
		return option.Errorf("Problem.Lower",
			"a problem needs bounds for each coordinate, and has %d lower and %d upper", dim, len(p.Upper))
	case len(p.Integer) != 0 && len(p.Integer) != dim:
		return option.Errorf("Problem.Integer", "the problem has %d coordinates, and Problem.Integer %d", dim, len(p.Integer))
	case len(p.Categorical) != 0 && len(p.Categorical) != dim:
		return option.Errorf("Problem.Categorical", "the problem has %d coordinates, and Problem.Categorical %d", dim, len(p.Categorical))
	case slices.ContainsFunc(p.Constraints, func(g func([]float64) float64) bool { return g == nil }):
		return option.Errorf("Problem.Constraints", "a constraint is nil")
	case len(p.Genes) > 0 && !divides(p.Genes, dim):
		return option.Errorf("Problem.Genes", "the genes %v do not divide up %d coordinates", p.Genes, dim)
	}
	for j, lo := range p.Lower {
		hi := p.Upper[j]
		if width := hi - lo; !(width >= 0) || math.IsInf(width, 0) {
			field := "Problem.Upper"
			if !finite(lo) {
				field = "Problem.Lower"
			}
			return option.Usagef(field, "coordinate %d: the bounds [%v, %v] are reversed, or not a finite range", option.Index(j), lo, hi)
		}
		if p.isInteger(j) && math.Ceil(lo) > hi {
			return option.Usagef("Problem.Integer", "coordinate %d: there is no whole number in [%v, %v]", option.Index(j), lo, hi)
		}
		if p.isCategorical(j) && !p.isInteger(j) {
			return option.Errorf("Problem.Categorical", "coordinate %d is not among those of Problem.Integer", option.Index(j))
		}
	}
	return cmp.Or(p.validateNoise(), p.validateTrials())
}

// forms counts the ways in which the objective is given.
func (p *Problem) forms() (n int) {
	for _, given := range []bool{p.Func != nil, p.VectorFunc != nil, p.NewEvaluator != nil, p.Simulate != nil} {
		if given {
			n++
		}
	}
	return n
}

// divides reports whether the lengths are positive and add up to n.
func divides(lengths []int, n int) bool {
	for _, length := range lengths {
		if length < 1 || length > n {
			return false
		}
		n -= length
	}
	return n == 0
}

func (p *Problem) isInteger(j int) bool { return len(p.Integer) > 0 && p.Integer[j] }

func (p *Problem) isCategorical(j int) bool { return len(p.Categorical) > 0 && p.Categorical[j] }

// allows reports whether x lies in the box, with whole numbers where they are asked for.
func (p *Problem) allows(x []float64) bool {
	repaired := slices.Clone(x)
	p.repair(repaired)
	return slices.Equal(repaired, x)
}

// repair clips x to the box, rounds its integer coordinates within it, and applies Repair.
func (p *Problem) repair(x []float64) {
	kernel.Clip(x, p.Lower, p.Upper)
	for j, integer := range p.Integer {
		if integer {
			x[j] = min(max(math.Round(x[j]), math.Ceil(p.Lower[j])), math.Floor(p.Upper[j]))
		}
	}
	if p.Repair != nil {
		p.Repair(x)
	}
}

// violation sums the constraints' excesses at x. A NaN among them makes it NaN.
func (p *Problem) violation(x []float64) (sum float64) {
	for _, g := range p.Constraints {
		sum += max(g(x), 0)
	}
	return sum
}

// costCeiling is the most that a feasible point costs under constraints.
// The others cost 2 to 1e150 times as much, by their violation.
const costCeiling = 1e150

// cost folds a value and a violation into one number with the same order, so
// that every algorithm handles NaN and constraints without knowing of them.
func (p *Problem) cost(value, violation float64) float64 {
	switch {
	case math.IsNaN(value) || math.IsNaN(violation):
		return math.Inf(1)
	case violation > 0:
		return costCeiling * min(max(violation*1e50, 2), 1e150)
	case p.mayBeConstrained():
		return min(value, costCeiling)
	}
	return min(value, math.MaxFloat64)
}

// mayBeConstrained reports whether there are constraints, or a simulation that can report some.
func (p *Problem) mayBeConstrained() bool { return len(p.Constraints) > 0 || p.Simulate != nil }
