package cholesky

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestFactorAndInverseSolveTheSystem(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	normals := func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = rnd.NormFloat64()
		}
		return x
	}
	var inverse Inverse
	for range 50 {
		n := 1 + rnd.IntN(20)
		stride := n + rnd.IntN(3)
		var a mat.SymDense
		a.SymOuterK(1, mat.NewDense(stride, 2*stride, normals(2*stride*stride)))
		want := normals(n)
		var b mat.VecDense
		b.MulVec(a.SliceSym(0, n), mat.NewVecDense(n, want))

		factor, ok := Factorise(a.RawSymmetric().Data, n, stride)
		if !ok {
			t.Fatalf("size %d: no factor", n)
		}
		solved := slices.Clone(b.RawVector().Data)
		factor.Solve(solved)
		multiplied := b.RawVector().Data
		inverse.Set(factor)
		inverse.Forward(multiplied)
		inverse.Backward(multiplied)
		if !floats.EqualApprox(solved, want, 1e-9) || !floats.EqualApprox(multiplied, want, 1e-9) {
			t.Fatalf("got %v from the factor and %v from its inverse, want %v", solved, multiplied, want)
		}
	}
}

func TestOnlyPositiveDefiniteMatricesHaveAFactor(t *testing.T) {
	for _, a := range [][]float64{{1, 2, 2, 1}, {1, math.NaN(), 0, 1}} {
		b := []float64{3, 4}
		if Solve(slices.Clone(a), 2, 2, b) || !slices.Equal(b, []float64{3, 4}) {
			t.Errorf("%v was solved, or b changed to %v", a, b)
		}
	}
}
