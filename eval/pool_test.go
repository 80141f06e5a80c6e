package eval_test

import (
	"math"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var leastSquares = trainers.Config{Hidden: []int{0}, L2: new(0.0), Validation: new(0.0)}

func tableOf(text string, o datasets.Options) *datasets.Dataset {
	return must(datasets.New(must(datasets.Read(strings.NewReader(text), "table", o)), o))
}

func twoTargets() *datasets.Dataset {
	const text = "x,y,z\n1,1.5,400\n2,2.5,100\n3,2.0,300\n4,5.5,900\n5,4.0,200\n7,9.0,600\n"
	return tableOf(text, datasets.Options{Targets: []string{"y", "z"}})
}

func wantScores(t *testing.T, name string, got, want eval.Scores) {
	t.Helper()
	for m, v := range want {
		if !(math.Abs(got[m]-v) <= 1e-3*math.Abs(v)+1e-9) {
			t.Errorf("%s: the %v is %v, want %v", name, m, got[m], v)
		}
	}
}

// The values are from scikit-learn's cross_val_predict, with LeaveOneOut and LinearRegression or DummyRegressor.
func TestPooledScoresOfEachTarget(t *testing.T) {
	trials := must(eval.CrossValidate(t.Context(), twoTargets(), 6, leastSquares))
	pooled := must(eval.Pool(trials))
	y, z := pooled.ByTarget[0], pooled.ByTarget[1]
	wantScores(t, "y", y.Test, eval.Scores{eval.RMSE: 1.7158, eval.MAE: 1.5605, eval.R2: 0.55518})
	wantScores(t, "z", z.Test, eval.Scores{eval.RMSE: 322.7, eval.MAE: 273.75, eval.R2: -0.45873})
	wantScores(t, "both", pooled.Test, eval.Scores{eval.RMSE: 228.19, eval.MAE: 137.66, eval.R2: 0.048225})
	wantScores(t, "guess", z.Baseline, eval.Scores{eval.RMSE: 320.62, eval.MAE: 266.67, eval.R2: -0.44, eval.Correlation: 0})
	if trials[0].ByTarget[1].Train[eval.RMSE] < 100 || trials[0].ByTarget[0].Train[eval.RMSE] > 2 {
		t.Errorf("the training scores mix the targets: %v", trials[0].ByTarget)
	}
}

// Left out of level classes, a row's own class is always the rarer one in training.
func TestPoolingDoesNotLetTheLeftOutRowChooseTheGuessOrThePositiveClass(t *testing.T) {
	d := tableOf("x,c\n0.1,a\n0.2,a\n0.3,a\n0.4,a\n9.1,b\n9.2,b\n9.3,b\n0.25,b\n", datasets.Options{})
	for seed := range uint64(4) {
		c := trainers.Config{Hidden: []int{0}, Search: metaheur.Settings{Seed: seed}}
		pooled := must(eval.Pool(must(eval.CrossValidate(t.Context(), d, 8, c))))
		// Only the last row is missed.
		wantScores(t, "model", pooled.Test, eval.Scores{
			eval.Accuracy: 7. / 8, eval.BalancedAccuracy: 7. / 8, eval.Precision: 1, eval.Recall: 3. / 4, eval.F1: 6. / 7,
		})
		wantScores(t, "guess", pooled.Baseline, eval.Scores{eval.Accuracy: 0.5, eval.BalancedAccuracy: 0.5, eval.AUC: 0.5, eval.MSE: 0.25})
	}
}

// The periods are 1 2, 4 8 and 16 32, after a row for the lag. So the guesses are 1.5 and 3.75, and never see the future.
func TestPooledBaselinesInTime(t *testing.T) {
	d := tableOf("y\n0.5\n1\n2\n4\n8\n16\n32\n", datasets.Options{Lags: 1})
	pooled := must(eval.Pool(must(eval.CrossValidate(t.Context(), d, 2, leastSquares))))
	wantScores(t, "guess", pooled.Baseline, eval.Scores{eval.MAE: (2.5 + 6.5 + 12.25 + 28.25) / 4})
	wantScores(t, "last value", pooled.LastValue, eval.Scores{eval.MSE: 85, eval.R2: 1 - 85./115})
}

func TestPoolRefusesWhatIsNoCrossValidation(t *testing.T) {
	trials := must(eval.CrossValidate(t.Context(), twoTargets(), 2, leastSquares))
	other := must(eval.CrossValidate(t.Context(), must(datasets.Load("sine", datasets.Options{})), 2, leastSquares))
	untested := must(eval.Assess(trials[0].Model, datasets.Fold{Train: twoTargets()}))
	for name, bad := range map[string][]eval.Trial{"none": nil, "empty": {{}}, "untested": {untested}, "mixed": {trials[0], other[0]}} {
		if _, err := eval.Pool(bad); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestOnlyANewCampaignPoolsSmallFolds(t *testing.T) {
	run := func(dir string, defaults, runs int) (isPooled bool) {
		c := trainers.Config{Hidden: []int{2}, Defaults: defaults, Search: metaheur.Settings{Evaluations: 60}}
		problem := must(eval.DataProblem("p", twoTargets(), eval.Protocol{Config: c, Folds: 6}))
		campaign := eval.Campaign{Problems: []eval.Problem{problem}, Algorithms: []metaheur.Algorithm{metaheur.DE{}}, Runs: runs, Dir: dir}
		results := must(campaign.Run(t.Context()))
		last := results.Records[runs-1]
		isPooled = math.Abs(last.Score/math.Sqrt(last.Test[eval.MSE])-1) < 1e-9
		if note := results.Problems[0].Note; strings.Contains(note, "pooled") != isPooled {
			t.Errorf("the note is %q for the scores %v", note, last.Test)
		}
		return isPooled
	}
	fresh, stored := t.TempDir(), t.TempDir()
	if !run(fresh, 0, 1) || !run(fresh, 0, 2) {
		t.Error("a new campaign has the mean of one-row folds")
	}
	if run(stored, 2, 1) || run(stored, 0, 2) {
		t.Error("a campaign of version 2 changed its scores")
	}
}
