// Package objective computes the training objective of a network: its mean loss on some rows, plus L2 regularisation.
//
// Every network is treated as hidden layers that compute features, followed by a head, which is the dense output layer. A unit
// is a neuron, an RBF unit or a TSK rule.
//
// Everything is computed in two ways. The reference is plain float64 code that takes one row at a time. The kernel is float32
// vector code that takes a tile of 32 rows at a time, with one [kernel.Line] for each column of the tile.
//
// An [Evaluator] gives the objective's value, a [Backpropagator] its gradient, and a [Prober] its finite differences. A
// [BlockState] scores changes to one unit, for block-coordinate descent.
package objective

// A Spec says what to compute.
type Spec struct {
	Program Program
	Loss    Loss
	// Classes is 0 for regression. Two classes have one output, for the second of them.
	Classes int
	// Positive is the one of two classes that F1 is about.
	Positive int
	// Logits says that the outputs are the classes' logits, not their scores.
	Logits bool
	// L2 is the strength of the additive L2 penalty: the objective gains L2·Σw².
	L2 float64
	// Prior is the strength of a multiplicative L2 penalty: the loss is multiplied by 1 + Prior·Σw². So a noisy fit is regularised
	// strongly, and one that is nearly exact hardly at all.
	Prior float64
	// Solve takes the head's weights out of the search, and fits them by ridge regression for each candidate.
	Solve bool
	// Float64 uses the reference in place of the kernel.
	Float64 bool
}

// HasResiduals reports whether l is a [*Residual].
func HasResiduals(l Loss) bool {
	_, ok := l.(*Residual)
	return ok
}

// Penalty returns the regularisation at a parameter vector. The objective is factor·loss + term.
func (s *Spec) Penalty(params []float64) (factor, term float64) {
	if s.L2 == 0 && s.Prior == 0 {
		return 1, 0
	}
	return s.penaltyOf(s.Program.squaredWeights(params))
}

// penaltyOf is Penalty for the sum of the squared weights.
func (s *Spec) penaltyOf(squares float64) (factor, term float64) {
	return 1 + s.Prior*squares, s.L2 * squares
}
