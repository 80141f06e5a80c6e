package eval_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// must returns v. Its panic fails the test with the caller in the trace.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestBaselineByHand(t *testing.T) {
	x := [][]float64{{0.1}, {0.7}, {0.2}, {0.5}}
	for task, want := range map[datasets.Task]eval.Scores{
		// The guess is class 0 with scores (¾, ¼), or the mean 1.
		datasets.Classify: {eval.Accuracy: 0.5, eval.BalancedAccuracy: 0.5, eval.F1: 0, eval.AUC: 0.5, eval.MSE: 5. / 16},
		datasets.Regress:  {eval.MSE: 5, eval.RMSE: math.Sqrt(5), eval.MAE: 2, eval.R2: -0.25},
	} {
		train := must(datasets.FromRows(x, []float64{0, 0, 0, 4}, task))
		got := must(eval.Baseline(train, must(datasets.FromRows(x, []float64{4, 0, 0, 4}, task))))
		for m, v := range want {
			if !(math.Abs(got[m]-v) < 1e-12) || len(got) != len(want) {
				t.Errorf("%v: got %v, want %v", task, got, want)
			}
		}
	}
}

func TestUndefinedScoresAreNullInJSON(t *testing.T) {
	if got := string(must(json.Marshal(eval.Scores{eval.AUC: math.NaN(), eval.F1: 0.5}))); got != `{"auc":null,"f1":0.5}` {
		t.Error(got)
	}
}

func TestCrossValidate(t *testing.T) {
	iris := must(datasets.Load("iris", datasets.Options{}))
	var scores []eval.Scores
	for _, trial := range must(eval.CrossValidate(t.Context(), iris, 5, trainers.Config{Algorithm: metaheur.GWO{}})) {
		if rows := trial.Model.Training().Rows; rows != 120 || trial.Baseline[eval.Accuracy] != 1./3 {
			t.Errorf("trained on %d rows, with baseline %v", rows, trial.Baseline)
		}
		scores = append(scores, trial.Test)
	}
	if mean, sd := eval.Average(scores); len(scores) != 5 || mean[eval.Accuracy] < 0.9 || !(sd[eval.MSE] > 0) {
		t.Errorf("%d folds score %v ± %v", len(scores), mean, sd)
	}
}

func TestRMSEOfExtremeTargets(t *testing.T) {
	for _, size := range []float64{1e300, 1e-300} {
		d := must(datasets.FromRows([][]float64{{0.5}, {1.5}}, []float64{size, -size}, datasets.Regress))
		if got := must(eval.Baseline(d, d))[eval.RMSE]; !(math.Abs(got/size-1) < 1e-12) {
			t.Errorf("got %v, want %v", got, size)
		}
	}
}
