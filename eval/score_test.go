package eval_test

import (
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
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
		datasets.Classify: {
			eval.Accuracy: 0.5, eval.BalancedAccuracy: 0.5, eval.F1: 0, eval.AUC: 0.5, eval.MSE: 5. / 16,
			eval.Precision: 0, eval.Recall: 0, eval.MCC: 0, eval.LogLoss: -math.Log(3./16) / 2,
		},
		datasets.Regress: {eval.MSE: 5, eval.RMSE: math.Sqrt(5), eval.MAE: 2, eval.R2: -0.25, eval.Correlation: 0},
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

// A linear model with more weights than rows learns noise by heart, and can only lose on other rows.
func TestTestScoresComeFromUnseenRows(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	x, y := make([][]float64, 36), make([]float64, 36)
	for i := range x {
		for range 40 {
			x[i] = append(x[i], rnd.NormFloat64())
		}
		y[i] = rnd.NormFloat64()
	}
	noise := must(datasets.FromRows(x, y, datasets.Regress))
	c := trainers.Config{Hidden: []int{0}, L2: new(0.0), Algorithm: metaheur.DFGN{}, Search: metaheur.Settings{Evaluations: 600}}
	check := func(what string, train, test eval.Scores) {
		if train[eval.R2] < 0.999 || !(test[eval.R2] < 0.5) {
			t.Errorf("%s: R² is %v on the training rows, and %v on the test rows", what, train[eval.R2], test[eval.R2])
		}
	}
	folds := must(noise.Folds(3, c.Search.Seed))
	for i, trial := range must(eval.CrossValidate(t.Context(), noise, 3, c)) {
		check("a fold", trial.Train, trial.Test)
		if want := must(eval.Baseline(folds[i].Train, folds[i].Test)); !maps.Equal(trial.Baseline, want) {
			t.Errorf("fold %d: the baseline is %v, want %v", i, trial.Baseline, want)
		}
	}
	for _, k := range []int{0, 3} {
		problem := must(eval.DataProblem("noise", noise, eval.Protocol{Config: c, Folds: k}))
		campaign := eval.Campaign{Problems: []eval.Problem{problem}, Algorithms: []metaheur.Algorithm{c.Algorithm}, Runs: 1}
		run := must(campaign.Run(t.Context())).Records[0]
		check("a campaign", run.Train, run.Test)
		if run.Score != run.Test[eval.RMSE] {
			t.Errorf("the score is %v, and the test RMSE %v", run.Score, run.Test[eval.RMSE])
		}
	}
}

func errOf[T any](_ T, err error) error { return err }

func TestNilIsAnError(t *testing.T) {
	iris := must(datasets.Load("iris", datasets.Options{}))
	m := must(trainers.Fit(t.Context(), iris, trainers.Config{Search: metaheur.Settings{Evaluations: 1}}))
	_, _, confusionErr := eval.Confusion(nil, iris)
	campaign := smallCampaign("")
	campaign.Algorithms[1] = nil
	for i, err := range []error{
		errOf(eval.Score(nil, iris)), errOf(eval.Score(new(trainers.Model), iris)), errOf(eval.Score(m, nil)), confusionErr,
		errOf(eval.Baseline(nil, iris)), errOf(eval.Baseline(iris, nil)),
		errOf(eval.CrossValidate(t.Context(), nil, 3, trainers.Config{})), errOf(eval.DataProblem("none", nil, eval.Protocol{})),
		errOf(campaign.Run(t.Context())),
	} {
		if err == nil {
			t.Errorf("call %d accepted nil", i)
		}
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

func TestAverageLeavesOutAScoreThatAnyFoldLacks(t *testing.T) {
	with, without := eval.Scores{eval.MAE: 1, eval.MAPE: 0.5}, eval.Scores{eval.MAE: 3}
	for _, all := range [][]eval.Scores{{with, without}, {without, with}} {
		if mean, deviation := eval.Average(all); len(mean) != 1 || len(deviation) != 1 || mean[eval.MAE] != 2 {
			t.Errorf("%v gives %v ± %v", all, mean, deviation)
		}
	}
}
