package ridge

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
)

// shapes has a long table and a wide one, as rows and inputs.
var shapes = [][2]int{{12, 4}, {6, 9}}

// draw returns normal numbers that are not centred.
func draw(rows, columns int) *mat.Dense {
	rnd := rand.New(rand.NewPCG(uint64(rows), uint64(columns)))
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(int, int, float64) float64 { return 1 + rnd.NormFloat64() }, m)
	return m
}

// byLeastSquares solves a ridge regression as least squares with a further row for each weight. It leaves out one row, or none for -1.
func byLeastSquares(t *testing.T, x, y *mat.Dense, penalty float64, without int) *mat.Dense {
	rows, inputs := x.Dims()
	a, b := mat.NewDense(rows+inputs, inputs+1, nil), mat.NewDense(rows+inputs, y.RawMatrix().Cols, nil)
	for i := range rows {
		if i != without {
			a.SetRow(i, append(mat.Row(nil, i, x), 1))
			b.SetRow(i, y.RawRowView(i))
		}
	}
	for j := range inputs {
		a.Set(rows+j, j, math.Sqrt(penalty))
	}
	var params mat.Dense
	if err := params.Solve(a, b); err != nil {
		t.Fatal(err)
	}
	return mat.DenseCopyOf(params.T())
}

func TestSolveAndErrorsAgreeWithRefitting(t *testing.T) {
	const penalty = 0.7
	for _, shape := range shapes {
		x, y := draw(shape[0], shape[1]), draw(shape[0], 2)
		p, _ := New(x, y, nil)
		if got, want := p.Solve(penalty), byLeastSquares(t, x, y, penalty, -1).RawMatrix().Data; !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%v: got the weights %v, want %v", shape, got, want)
		}
		errorOn := func(i, without int) float64 {
			var miss mat.VecDense
			miss.MulVec(byLeastSquares(t, x, y, penalty, without), mat.NewVecDense(shape[1]+1, append(mat.Row(nil, i, x), 1)))
			miss.SubVec(&miss, y.RowView(i))
			return mat.Dot(&miss, &miss)
		}
		fitted, leftOut := p.Errors(penalty)
		for i := range shape[0] {
			if got, want := []float64{fitted[i], leftOut[i]}, []float64{errorOn(i, -1), errorOn(i, i)}; !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("%v, row %d: got the errors %v, want %v", shape, i, got, want)
			}
		}
	}
}

// The reference sums normal densities over a grid of log σ, with a very wide prior on the intercept.
func TestEvidenceIsTheMarginalLikelihood(t *testing.T) {
	for _, shape := range shapes {
		rows := shape[0]
		x, y := draw(rows, shape[1]), draw(rows, 1)
		integrated := func(penalty float64) float64 {
			var logs []float64
			for logSigma := -5.0; logSigma < 5; logSigma += 0.05 {
				covariance := mat.NewSymDense(rows, nil)
				for i := range rows {
					for j := range i + 1 {
						v := mat.Dot(x.RowView(i), x.RowView(j)) / penalty
						if i == j {
							v++
						}
						covariance.SetSym(i, j, 1e6+v*math.Exp(2*logSigma))
					}
				}
				normal, _ := distmv.NewNormal(make([]float64, rows), covariance, nil)
				logs = append(logs, normal.LogProb(y.RawMatrix().Data))
			}
			return floats.LogSumExp(logs)
		}
		p, _ := New(x, y, nil)
		if got, want := p.Evidence(0.1)-p.Evidence(20), integrated(0.1)-integrated(20); math.Abs(got-want) > 1e-3 {
			t.Errorf("%v: got a log Bayes factor of %v, want %v", shape, got, want)
		}
	}
}

func TestNewRefusesWhatIsNotFinite(t *testing.T) {
	x := draw(5, 2)
	x.Set(1, 1, math.Inf(1))
	if _, ok := New(x, draw(5, 1), nil); ok {
		t.Error("an infinite input was factorised")
	}
}
