package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Loss is a measure of error, averaged over the weighted rows.
type Loss interface {
	// sum returns the loss of the outputs for all of e's rows, times the number of rows.
	sum(e *Evaluator, outputs []float64) float64
}

// A Residual is a loss that adds up a function of each row's residuals.
// The kernel fuses it with the forward pass, and a [Prober] can model it.
type Residual struct {
	// kind defines the residuals.
	kind residualKind
	// add is the reference. It returns sum plus the loss of one residual, in a row of weight sqrtWeight².
	add func(sum, residual, sqrtWeight float64) float64
	// addTile is add on the kernel, for the residuals got − want of a tile. It may overwrite got and spare.
	addTile func(sum *kernel.Line, got, want []kernel.Line, sqrtWeight *kernel.Line, spare []kernel.Line)

	// derivative is where backpropagation starts. A loss without one has no gradient.
	derivative lossDerivative

	// reweight returns √(loss′(residual) / 2·residual), the factor that gives a squared residual
	// the derivative of this loss. It is nil if the loss is that square already.
	reweight func(residual float64) float64
	// perSquare is the usual ratio of the loss to that reweighted square.
	perSquare float64
}

// The losses that are made of residuals. They must not be changed.
var (
	Squared      = &Residual{kind: differences{}, add: addSquare, addTile: addSquares, derivative: squaredDerivative{}, perSquare: 1}
	CrossEntropy = &Residual{kind: deviances{}, add: addSquare, addTile: addSquares, derivative: crossEntropyDerivative{}, perSquare: 1}
	Absolute     = &Residual{
		kind: differences{}, add: addAbsolute, addTile: addAbsolutes, derivative: absoluteDerivative{},
		reweight: reweightAbsolute, perSquare: 2,
	}
)

// smoothLoss returns the loss if it is made of residuals, and otherwise a surrogate that is.
func (s *Spec) smoothLoss() *Residual {
	if loss, ok := s.Loss.(*Residual); ok {
		return loss
	}
	if s.Logits {
		return CrossEntropy
	}
	return Squared
}

func (l *Residual) sum(e *Evaluator, outputs []float64) float64 {
	n := e.spec.Program.Outputs
	e.scratch.residuals = numeric.Resize(e.scratch.residuals, n)
	sum := 0.0
	for i := range e.rows.n {
		sqrtWeight := e.rows.sqrtWeight(i)
		for _, residual := range l.kind.ofRow(e.scratch.residuals, outputs[i*n:][:n], e.rows, i) {
			sum = l.add(sum, residual, sqrtWeight)
		}
	}
	return sum
}

func addSquare(sum, residual, sqrtWeight float64) float64 {
	r := residual * sqrtWeight
	return sum + r*r
}

func addSquares(sum *kernel.Line, got, want []kernel.Line, sqrtWeight *kernel.Line, _ []kernel.Line) {
	kernel.SquaredError(sum, got, want, sqrtWeight)
}

func addAbsolute(sum, residual, sqrtWeight float64) float64 {
	return sum + math.Abs(residual*sqrtWeight)*sqrtWeight
}

func addAbsolutes(sum *kernel.Line, got, want []kernel.Line, sqrtWeight *kernel.Line, weight []kernel.Line) {
	weight[0] = *sqrtWeight
	kernel.Multiply(weight, weight, sqrtWeight)
	kernel.AbsoluteError(sum, got, want, &weight[0])
}

func reweightAbsolute(residual float64) float64 {
	const leastResidual = 0.01 // or a row that is nearly exact would outweigh all the others
	return 1 / math.Sqrt(2*max(math.Abs(residual), leastResidual))
}

// Custom is a loss of the user's own. It returns one goroutine's function, which
// is given the targets and the outputs of all rows, one row after the other.
type Custom func() func(targets, outputs []float64) float64

func (newFunc Custom) sum(e *Evaluator, outputs []float64) float64 {
	s, r := &e.scratch, e.rows
	if s.custom == nil {
		s.custom = newFunc()
	}
	s.targets = numeric.Resize(s.targets, r.n*r.targets)
	for i := range s.targets {
		s.targets[i] = r.target(i/r.targets, i%r.targets)
	}
	return float64(r.n) * s.custom(s.targets, outputs)
}
