// Package objective scores a network's parameter vector on rows of data, on the
// vector kernel or with the network's float64 reference.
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
	// L2 weighs the sum of the squared weights.
	L2 float64
	// Prior weighs them too, times the loss. A fit that leaves much noise unexplained
	// is then held back more, and one that is nearly exact hardly at all.
	Prior float64
	// Solve leaves the head out of the points, and fits it to each by ridge least squares.
	Solve bool
	// Float64 uses the reference in place of the kernel.
	Float64 bool
}

// HasResiduals reports whether l is a [*Residual].
func HasResiduals(l Loss) bool {
	_, ok := l.(*Residual)
	return ok
}

// Penalty returns what turns the loss at a parameter vector into the objective: factor·loss + term.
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
