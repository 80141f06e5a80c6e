package eval_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestALongTablesTrainingScoresAreThoseOfPredict(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	table := &datasets.Table{Columns: []datasets.Column{{Name: "x"}, {Name: "y"}, {Name: "z"}}}
	for range 100_003 {
		x := random.NormFloat64()
		for j, v := range []float64{x, math.Sin(x) + random.Float64(), 100 * x * x} {
			table.Columns[j].Values = append(table.Columns[j].Values, v)
		}
	}
	d := must(datasets.New(table, datasets.Options{Targets: []string{"y", "z"}}))
	c := trainers.Config{Hidden: []int{3}}
	c.Search.Evaluations = 50
	m := must(trainers.Fit(t.Context(), d, c))
	trial := must(eval.Assess(m, datasets.Fold{Train: d, Test: d}))
	for k, target := range trial.ByTarget {
		if got, want := target.Train[eval.RMSE], target.Test[eval.RMSE]; math.Abs(got/want-1) > 1e-6 {
			t.Errorf("target %d has the RMSE %v in training, and %v on the same rows as a test", k, got, want)
		}
	}
	if len(trial.ByTarget) != 2 {
		t.Errorf("got the scores of %d targets", len(trial.ByTarget))
	}
}
