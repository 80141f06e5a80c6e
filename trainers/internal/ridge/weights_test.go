package ridge

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// repeatRows returns m with each row so many times.
func repeatRows(m *mat.Dense, copies []int) *mat.Dense {
	var cells []float64
	for i, n := range copies {
		cells = append(cells, slices.Repeat(m.RawRowView(i), n)...)
	}
	_, columns := m.Dims()
	return mat.NewDense(len(cells)/columns, columns, cells)
}

func TestWeightsGiveTheFitOfRepeatedRows(t *testing.T) {
	const penalty, meanCopies = 0.7, 3
	for _, shape := range shapes {
		x, y := draw(shape[0], shape[1]), draw(shape[0], 1)
		copies := slices.Repeat([]int{1, 2, 6}, shape[0]/3)
		var weights []float64
		for _, n := range copies {
			weights = append(weights, float64(n)/meanCopies)
		}
		fitOn := func(copies []int) []float64 {
			return byLeastSquares(t, repeatRows(x, copies), repeatRows(y, copies), penalty*meanCopies, -1).RawMatrix().Data
		}
		p, _ := New(x, y, weights)
		if got, want := p.Solve(penalty), fitOn(copies); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%v: got the parameters %v, want %v", shape, got, want)
		}
		fitted, leftOut := p.Errors(penalty)
		for i := range copies {
			errorOf := func(params []float64) float64 {
				miss := floats.Dot(params, append(mat.Row(nil, i, x), 1)) - y.At(i, 0)
				return miss * miss
			}
			others := slices.Clone(copies)
			others[i] = 0
			got, want := []float64{fitted[i], leftOut[i]}, []float64{errorOf(fitOn(copies)), errorOf(fitOn(others))}
			if !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("%v, row %d: got the errors %v, want %v", shape, i, got, want)
			}
		}
	}
}
