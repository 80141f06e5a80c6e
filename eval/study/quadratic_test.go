package study

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var crudeFit = trainers.Config{Algorithm: metaheur.Random{}, Search: metaheur.Settings{Evaluations: 1}}

// The reference is the PRESS statistic, from the hat matrix.
func TestTheQuadraticIsLeastSquares(t *testing.T) {
	const rows = 14
	d := generate(rows, 2, datasets.Regress, func(x []float64, rnd *rand.Rand) float64 { return 9*x[0]*x[1] + rnd.NormFloat64() })
	terms, y, x := mat.NewDense(rows, 6, nil), mat.NewVecDense(rows, nil), make([]float64, 2)
	for i := range rows {
		d.Row(x, i)
		terms.SetRow(i, []float64{1, x[0], x[1], x[0] * x[0], x[0] * x[1], x[1] * x[1]})
		y.SetVec(i, d.Target(i, 0))
	}
	var inverse, hat mat.Dense
	must(0, inverse.Solve(terms, mat.NewDiagDense(rows, slices.Repeat([]float64{1}, rows))))
	hat.Mul(terms, &inverse)
	want := 0.0
	for i := range rows {
		want += math.Pow((y.AtVec(i)-mat.Dot(hat.RowView(i), y))/(1-hat.At(i, i)), 2) / rows
	}

	f := must(Run(t.Context(), Plan{Train: d, Folds: rows, Config: crudeFit}))
	if got := must(f.assessQuadratic(t.Context())).Test[eval.MSE]; math.Abs(got/want-1) > 0.01 {
		t.Errorf("its squared error is %v, want %v", got, want)
	}
}

func TestThePageHasAQuadraticOnlyWhereTheRowsDetermineOne(t *testing.T) {
	for _, c := range []struct {
		rows, inputs int
		want         bool
	}{{15, 3, true}, {15, 4, false}, {200, 12, false}} {
		d := generate(c.rows, c.inputs, datasets.Regress, func(x []float64, _ *rand.Rand) float64 { return x[0] * x[1] })
		page := pageOf(t, must(Run(t.Context(), Plan{Train: d, Config: crudeFit})))
		if strings.Contains(page, ">quadratic<") != c.want || strings.Contains(page, "A plain quadratic has") != c.want {
			t.Errorf("%+v: the page says otherwise", c)
		}
	}
}
