// Package cholesky solves small symmetric systems in place, without allocating.
package cholesky

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A Factor is the upper triangular U of a matrix A = UᵀU.
type Factor struct{ u blas64.Triangular }

// Factorise overwrites the upper triangle of an n×n matrix, whose rows are stride
// apart, with its factor. It reports false if the matrix is not positive definite.
func Factorise(a []float64, n, stride int) (f Factor, ok bool) {
	for i := range n {
		fromDiagonal := a[i*stride+i : i*stride+n]
		if floats.HasNaN(fromDiagonal) {
			return Factor{}, false
		}
	}
	f.u, ok = lapack64.Potrf(blas64.Symmetric{N: n, Stride: stride, Uplo: blas.Upper, Data: a})
	return f, ok
}

// Solve replaces each run of n values in b with the solution of A·x = b.
func (f Factor) Solve(b []float64) {
	// Potrs is many times slower than this for a few columns.
	for column := range slices.Chunk(b, f.u.N) {
		x := blas64.Vector{N: f.u.N, Inc: 1, Data: column}
		blas64.Trsv(blas.Trans, f.u, x)
		blas64.Trsv(blas.NoTrans, f.u, x)
	}
}

// Solve is [Factorise] and then [Factor.Solve]. If it reports false, it leaves b as it was.
func Solve(a []float64, n, stride int, b []float64) bool {
	factor, ok := Factorise(a, n, stride)
	if ok {
		factor.Solve(b)
	}
	return ok
}
