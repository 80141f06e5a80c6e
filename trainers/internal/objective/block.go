package objective

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A BlockState is the state of a block-coordinate descent: a network that is improved one unit at a time. Its objective never
// rises. It serves one run.
type BlockState interface {
	// Load sets the parameters, and scores them on the current rows. It costs one evaluation.
	Load(params []float64)
	// Params returns the present parameters, which must not be changed.
	Params() []float64
	// Value returns the objective there.
	Value() float64
	// Residuals is [Evaluator.Residuals] for any parameters. An open subproblem stays valid.
	Residuals(params []float64) []float64
	// FitOutput takes one step of iteratively reweighted least squares for the head's weights of output k. For squared
	// error that solves for them. A step that does not gain is tried again at half its length.
	// It returns the evaluations that it made, which are at most tries.
	FitOutput(k, tries int) int
	// Subproblem opens the search of one unit, along orthonormal directions in its parameters. The previous one becomes invalid.
	Subproblem(u Unit, directions [][]float64, rnd *rand.Rand) Subproblem
}

// A Subproblem is the objective as a function of a step of one unit. A step holds the distance to go in each direction.
type Subproblem interface {
	// Curvature returns the matrix C for which a short step s adds about sᵀCs to the objective, besides what is linear in s.
	// It costs an evaluation for each direction.
	// The result is the upper triangle of a matrix stored by rows, and the caller's until the next subproblem.
	Curvature() []float64
	// Evaluate returns the objective after each step. Where the head is refitted after a step, that is an estimate: it is exact for
	// squared error with an additive penalty, and otherwise for short steps.
	Evaluate(steps [][]float64, values []float64)
	// Params returns the network's parameters after a step. They are valid until the next call of a method.
	Params(step []float64) []float64
	// Take makes a step if the true objective falls, which ends the subproblem. It costs one evaluation.
	Take(step []float64) bool
}

// probeLength is the finite-difference step for the curvature. It is long enough to change the output of a step or ReLU unit on
// some rows where its derivative is 0.
const probeLength = 0.1

// NewBlockState returns a state for s on rows, whose units stay within the given bounds on each parameter.
// The head is solved for if s.Solve is set, but is a part of the parameter vectors all the same.
func (s *Spec) NewBlockState(rows *Rows, lower, upper []float64, team metaheur.Team) BlockState {
	whole := *s
	whole.Solve = false
	b := baseState{
		spec: &whole, rows: rows, evaluator: whole.NewEvaluator(rows), solveHead: s.Solve,
		subspace: subspace{lower: lower, upper: upper},
	}
	if s.Float64 {
		return &referenceState{baseState: b}
	}
	return &cachedState{baseState: b, team: team, workers: make([]*stateWorker, team.Size())}
}

// A baseState is what the two implementations of [BlockState] have in common.
type baseState struct {
	spec      *Spec // without Solve
	rows      *Rows
	evaluator *Evaluator
	solveHead bool

	params []float64
	loss   float64 // summed over the rows
	// trial holds the parameters after a proposed change. It is swapped with params if it lowers the objective.
	trial []float64

	subspace subspace   // of the open subproblem
	update   headUpdate // of that subproblem, or of the last FitOutput
	probes   [][]float64
}

func (b *baseState) Params() []float64 { return b.params }

func (b *baseState) Value() float64 { return b.objective(b.params, b.loss) }

func (b *baseState) Residuals(params []float64) []float64 { return b.evaluator.Residuals(params) }

// objective returns the value of parameters whose loss sums to the given number.
func (b *baseState) objective(params []float64, loss float64) float64 {
	factor, term := b.spec.Penalty(params)
	return factor*loss/float64(b.rows.n) + term
}

// derivatives returns the derivatives of the objective by the summed loss, and by the sum of the squared weights.
func (b *baseState) derivatives() (perLoss, perSquare float64) {
	rows := float64(b.rows.n)
	factor, _ := b.spec.Penalty(b.params)
	return factor / rows, b.spec.L2 + b.spec.Prior*b.loss/rows
}

// refitsHead reports whether the head is fitted again after each step of u.
func (b *baseState) refitsHead(u Unit) bool {
	p := &b.spec.Program
	isFeature := u.Layer == p.head()-1 && p.layers[u.Layer].kind != rules
	return b.solveHead && isFeature && HasResiduals(b.spec.Loss)
}

// beginTrial returns a copy of the parameters for the caller to change.
func (b *baseState) beginTrial() []float64 {
	b.trial = append(b.trial[:0], b.params...)
	return b.trial
}

// beginStep is beginTrial with the subproblem's unit moved by a step.
func (b *baseState) beginStep(step []float64) []float64 {
	trial := b.beginTrial()
	moved := b.subspace.apply(step)
	for j, i := range b.subspace.unit.Params {
		trial[i] = moved[j]
	}
	return trial
}

// keepIfBetter moves to the trial, whose loss is given, if that lowers the objective.
func (b *baseState) keepIfBetter(loss float64) bool {
	better := b.objective(b.trial, loss) < b.Value()
	if better {
		b.loss = loss
		b.params, b.trial = b.trial, b.params
	}
	return better
}

// probeSteps returns the finite-difference steps for the curvature of the open subproblem.
func (b *baseState) probeSteps() [][]float64 {
	b.probes = AxisSteps(b.probes, len(b.subspace.directions), probeLength)
	return b.probes
}

// AxisSteps returns a step of the given length along each of n axes, and last a step of zero.
// Last is nil or an earlier result for the same length, which is reused if it fits.
func AxisSteps(last [][]float64, n int, length float64) [][]float64 {
	if len(last) == n+1 {
		return last
	}
	steps := slices.Collect(slices.Chunk(make([]float64, (n+1)*n), n))
	for d := range n {
		steps[d][d] = length
	}
	return steps
}

// finishCurvature turns the products of the finite differences into the curvature of the objective. Each product counts so many
// times in the summed loss.
func (b *baseState) finishCurvature(products []float64, times float64) {
	perLoss, perSquare := b.derivatives()
	floats.Scale(perLoss*times/(probeLength*probeLength), products)
	n := len(b.subspace.directions)
	for d, direction := range b.subspace.directions {
		products[d*n+d] += perSquare * b.subspace.penalisedSquares(direction)
	}
}
