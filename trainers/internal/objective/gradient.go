package objective

import (
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/nn"
)

// HasDerivative reports whether l has a derivative, so that backpropagation can start from it.
func HasDerivative(l Loss) bool {
	residual, ok := l.(*Residual)
	return ok && residual.derivative != nil
}

// HasGradient reports whether a [Backpropagator] can serve s: a differentiable loss,
// on dense layers that have no step units, with a head that is not solved for.
func (s *Spec) HasGradient() bool {
	for _, l := range s.Program.layers {
		if l.kind != dense || l.activation == nn.Step {
			return false
		}
	}
	return HasDerivative(s.Loss) && !s.Solve
}

// A Backpropagator computes the objective's gradient on one set of rows. It serves one goroutine.
type Backpropagator struct {
	spec *Spec
	rows *Rows
	pass backwardPass // made on the first call, since most searches make none
}

// A backwardPass is backpropagation in one precision.
type backwardPass interface {
	// add returns the loss, summed over the chosen rows, and adds the gradient of that sum to dst.
	add(dst, params []float64, rows *Rows, chosen selection) float64
}

// A selection is a list of rows, or nil for all of them.
type selection []int

func (s selection) len(rows *Rows) int {
	if s == nil {
		return rows.n
	}
	return len(s)
}

// row returns the index of the k-th row.
func (s selection) row(k int) int {
	if s == nil {
		return k
	}
	return s[k]
}

// NewBackpropagator returns one for s, which must have a gradient, on rows.
func (s *Spec) NewBackpropagator(rows *Rows) *Backpropagator {
	return &Backpropagator{spec: s, rows: rows}
}

// Gradient is [metaheur.Problem].Gradient. The loss is the mean over the chosen rows, or over all if that is nil.
func (b *Backpropagator) Gradient(dst, params []float64, chosen []int) {
	if b.pass == nil {
		b.pass = b.spec.newBackwardPass()
	}
	clear(dst)
	n := float64(selection(chosen).len(b.rows))
	loss := b.pass.add(dst, params, b.rows, chosen) / n

	// The objective is (1 + Prior·Σw²)·loss + L2·Σw².
	factor, _ := b.spec.Penalty(params)
	floats.Scale(factor/n, dst)
	floats.AddScaled(dst, 2*(b.spec.Prior*loss+b.spec.L2), params)
}

func (s *Spec) newBackwardPass() backwardPass {
	loss := s.Loss.(*Residual)
	if s.Float64 {
		return newReferencePass(&s.Program, loss)
	}
	return newTiledPass(&s.Program, loss)
}
