package objective

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A Workpiece is a network that is being improved one unit at a time. Its objective never rises. It serves one run.
type Workpiece interface {
	// Load takes up a parameter vector, on the rows as they now are. It costs one evaluation.
	Load(params []float64)
	// Params returns the present parameters, which must not be changed.
	Params() []float64
	// Value returns the objective there.
	Value() float64
	// Residuals is [Evaluator.Residuals] for any parameters. It ends no visit.
	Residuals(params []float64) []float64
	// FitOutput takes one step of iteratively reweighted least squares for the head's weights of output k. For squared
	// error that solves for them. A step that does not gain is tried again at half its length.
	// It returns the evaluations that it made, which are at most tries.
	FitOutput(k, tries int) int
	// Visit opens the search of one unit, along orthonormal directions in its parameters. It ends the last visit.
	Visit(u Unit, directions [][]float64, rnd *rand.Rand) Visit
}

// A Visit scores steps of one unit. A step holds the distance to go in each of the visit's directions.
type Visit interface {
	// Curvature returns the matrix C for which a short step s adds about sᵀCs to the objective, besides what is linear in s.
	// It costs an evaluation for each direction.
	// The result is the upper triangle of a matrix stored by rows, and the caller's until the next visit.
	Curvature() []float64
	// Evaluate returns the objective after each step. Where the head follows the step, that
	// is an estimate: it is exact for squared error with a fixed penalty, and otherwise for short steps.
	Evaluate(steps [][]float64, values []float64)
	// Params returns the network's parameters after a step. They are valid until the next call of a method.
	Params(step []float64) []float64
	// Take makes a step if the true objective falls, which ends the visit. It costs one evaluation.
	Take(step []float64) bool
}

// probeLength is the step by which a visit measures the curvature.
// It is long enough to tip some rows over the edge of a unit that has no slope.
const probeLength = 0.1

// NewWorkpiece returns a workpiece of s on rows, whose units stay within the given bounds on each parameter.
// The head is solved for if s.Solve is set, but is a part of the parameter vectors all the same.
func (s *Spec) NewWorkpiece(rows *Rows, lower, upper []float64, team metaheur.Team) Workpiece {
	whole := *s
	whole.Solve = false
	b := blank{spec: &whole, rows: rows, evaluator: whole.NewEvaluator(rows), solveHead: s.Solve, move: move{lower: lower, upper: upper}}
	if s.Float64 {
		return &plainWorkpiece{blank: b}
	}
	return &trace{blank: b, team: team, workers: make([]*traceWorker, team.Size())}
}

// A blank is what the two kinds of [Workpiece] have in common.
type blank struct {
	spec      *Spec // without Solve
	rows      *Rows
	evaluator *Evaluator
	solveHead bool

	params []float64
	loss   float64 // summed over the rows
	// A change is made on trial, which is exchanged with params if it gains.
	trial []float64

	move   move      // of the visit under way
	shift  headShift // of that visit, or of the last FitOutput
	probes [][]float64
}

func (b *blank) Params() []float64 { return b.params }

func (b *blank) Value() float64 { return b.objective(b.params, b.loss) }

func (b *blank) Residuals(params []float64) []float64 { return b.evaluator.Residuals(params) }

// objective returns the value of parameters whose loss sums to the given number.
func (b *blank) objective(params []float64, loss float64) float64 {
	factor, term := b.spec.Penalty(params)
	return factor*loss/float64(b.rows.n) + term
}

// slopes returns the rates at which the objective grows with the summed loss, and with the squared weights.
func (b *blank) slopes() (perLoss, perSquare float64) {
	rows := float64(b.rows.n)
	factor, _ := b.spec.Penalty(b.params)
	return factor / rows, b.spec.L2 + b.spec.Prior*b.loss/rows
}

// headFollows reports whether the head is fitted again after each step of u.
func (b *blank) headFollows(u Unit) bool {
	p := &b.spec.Program
	isFeature := u.Layer == p.head()-1 && p.layers[u.Layer].kind != rules
	return b.solveHead && isFeature && HasResiduals(b.spec.Loss)
}

// beginTrial returns a copy of the parameters for the caller to change.
func (b *blank) beginTrial() []float64 {
	b.trial = append(b.trial[:0], b.params...)
	return b.trial
}

// beginStep is beginTrial with the visited unit moved by a step.
func (b *blank) beginStep(step []float64) []float64 {
	trial := b.beginTrial()
	moved := b.move.apply(step)
	for j, i := range b.move.unit.Params {
		trial[i] = moved[j]
	}
	return trial
}

// keepIfBetter moves to the trial, whose loss is given, if that lowers the objective.
func (b *blank) keepIfBetter(loss float64) bool {
	better := b.objective(b.trial, loss) < b.Value()
	if better {
		b.loss = loss
		b.params, b.trial = b.trial, b.params
	}
	return better
}

// probeSteps returns a step of probeLength in each of the visit's directions, and last a step of none.
func (b *blank) probeSteps() [][]float64 {
	n := len(b.move.directions)
	if len(b.probes) == n+1 {
		return b.probes
	}
	b.probes = make([][]float64, n+1)
	for d := range b.probes {
		b.probes[d] = make([]float64, n)
		if d < n {
			b.probes[d][d] = probeLength
		}
	}
	return b.probes
}

// finishCurvature turns the products of the probes' changes, which count so many times in the summed loss, into the curvature.
func (b *blank) finishCurvature(products []float64, times float64) {
	perLoss, perSquare := b.slopes()
	floats.Scale(perLoss*times/(probeLength*probeLength), products)
	n := len(b.move.directions)
	for d, direction := range b.move.directions {
		products[d*n+d] += perSquare * b.move.penalisedSquares(direction)
	}
}
