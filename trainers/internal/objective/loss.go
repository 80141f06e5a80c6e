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

// A Residual is a loss that adds up a function of each row's misses.
// The kernel fuses it with the forward pass, and a [Prober] can model it.
type Residual struct {
	// misses says what a miss is.
	misses misses
	// add is the reference. It returns sum plus the loss of one miss, in a row of weight root².
	add func(sum, miss, root float64) float64
	// addTile is add on the kernel, for the misses got − want of a tile. It may overwrite got and spare.
	addTile func(sum *kernel.Line, got, want []kernel.Line, root *kernel.Line, spare []kernel.Line)

	// slopes are where backpropagation starts. A loss without them has no gradient.
	slopes slopes

	// reweight returns √(loss′(miss) / 2·miss), the factor that gives a squared miss
	// the slope of this loss. It is nil if the loss is that square already.
	reweight func(miss float64) float64
	// perSquare is the usual ratio of the loss to that reweighted square.
	perSquare float64
}

// The losses that are made of residuals. They must not be changed.
var (
	Squared      = &Residual{misses: differences{}, add: addSquare, addTile: addSquares, slopes: doubledMisses{}, perSquare: 1}
	CrossEntropy = &Residual{misses: deviances{}, add: addSquare, addTile: addSquares, slopes: excessChances{}, perSquare: 1}
	Absolute     = &Residual{
		misses: differences{}, add: addAbsolute, addTile: addAbsolutes, slopes: signsOfMisses{}, reweight: reweightAbsolute, perSquare: 2,
	}
)

// smoothLoss returns the loss if it is made of residuals, and otherwise one that is, to stand in for it.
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
	e.scratch.misses = numeric.Resize(e.scratch.misses, n)
	sum := 0.0
	for i := range e.rows.n {
		root := e.rows.root(i)
		for _, miss := range l.misses.ofRow(e.scratch.misses, outputs[i*n:][:n], e.rows, i) {
			sum = l.add(sum, miss, root)
		}
	}
	return sum
}

func addSquare(sum, miss, root float64) float64 {
	r := miss * root
	return sum + r*r
}

func addSquares(sum *kernel.Line, got, want []kernel.Line, root *kernel.Line, _ []kernel.Line) {
	kernel.SquaredError(sum, got, want, root)
}

func addAbsolute(sum, miss, root float64) float64 { return sum + math.Abs(miss*root)*root }

func addAbsolutes(sum *kernel.Line, got, want []kernel.Line, root *kernel.Line, weight []kernel.Line) {
	weight[0] = *root
	kernel.Multiply(weight, weight, root)
	kernel.AbsoluteError(sum, got, want, &weight[0])
}

func reweightAbsolute(miss float64) float64 {
	const leastMiss = 0.01 // or a row that is nearly exact would outweigh all the others
	return 1 / math.Sqrt(2*max(math.Abs(miss), leastMiss))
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
