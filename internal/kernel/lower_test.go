package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

func TestLowerSolvesAsTrsvDoes(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	var l Lower
	for _, n := range []int{50, 1, 15, 16, 17, 33} {
		rows := make([]float64, n*n) // the upper triangle is not 0, and must be ignored
		for k := range rows {
			rows[k] = rnd.Float64()
		}
		for i := range n {
			rows[i*n+i] += 2
		}
		l.Set(n, rows)
		for first := range n {
			got := make([]float64, n)
			for i := first; i < n; i++ {
				got[i] = rnd.NormFloat64()
			}
			want := slices.Clone(got)
			triangle := blas64.Triangular{N: n, Stride: n, Uplo: blas.Lower, Diag: blas.NonUnit, Data: rows}
			blas64.Trsv(blas.NoTrans, triangle, blas64.Vector{N: n, Inc: 1, Data: want})
			l.Solve(got, first)
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("%d rows, from %d: got %v, want %v", n, first, got, want)
			}
		}
	}
}
