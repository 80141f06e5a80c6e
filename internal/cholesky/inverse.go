package cholesky

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// An Inverse is the inverse of a small [Factor] U. Multiplying by it is several times faster than solving with U.
type Inverse struct {
	backward, forward kernel.Matrix // U⁻¹ and its transpose
	rows, product     []float64
}

// Set inverts f, and reuses the memory of v.
func (v *Inverse) Set(f Factor) {
	n, stride, u := f.u.N, f.u.Stride, f.u.Data
	v.backward.Reset(n, n)
	v.forward.Reset(n, n)
	v.rows = numeric.Resize(v.rows, n*n)
	v.product = slices.Grow(v.product[:0], kernel.Padded(n))
	column := v.product[:n]
	for j := range n {
		clear(column)
		column[j] = 1
		for i := j; i >= 0; i-- {
			for k := i + 1; k <= j; k++ {
				column[i] -= u[i*stride+k] * column[k]
			}
			column[i] /= u[i*stride+i]
		}
		v.backward.SetColumn(j, column)
		for i, x := range column {
			v.rows[i*n+j] = x
		}
	}
	for i := range n {
		v.forward.SetColumn(i, v.rows[i*n:])
	}
}

// Forward replaces b with the solution of Uᵀx = b.
func (v *Inverse) Forward(b []float64) { copy(b, v.forward.MulVec(v.product, b)) }

// Backward replaces b with the solution of Ux = b.
func (v *Inverse) Backward(b []float64) { copy(b, v.backward.MulVec(v.product, b)) }
