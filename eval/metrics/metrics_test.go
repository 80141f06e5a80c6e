package metrics_test

import (
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1, math.Abs(b)) }

// The expected values were computed with scikit-learn 1.2.1.
func TestAgainstScikitLearn(t *testing.T) {
	y, fit := []float64{3, -.5, 2, 7, 4.2}, []float64{2.5, 0, 2, 8, 3.1}
	truth, pred := []int{0, 0, 0, 0, 1, 1, 2, 2, 2}, []int{0, 0, 1, 3, 1, 0, 2, 2, 1}
	classes := []int{0, 1, 2, 2, 1, 0}
	scores := [][]float64{{.6, .3, .1}, {.3, .4, .3}, {.2, .4, .4}, {.5, .2, .3}, {.1, .8, .1}, {.3, .3, .4}}
	for name, c := range map[string]struct{ got, want float64 }{
		"MSE":                   {metrics.MSE(y, fit), 0.542},
		"RMSE":                  {metrics.RMSE(y, fit), math.Sqrt(0.542)},
		"MAE":                   {metrics.MAE(y, fit), 0.62},
		"R2":                    {metrics.R2(y, fit), 0.9114147489539749},
		"MAPE":                  {metrics.MAPE(y, fit), 0.3142857142857143},
		"Correlation":           {metrics.Correlation(y, fit), 0.9611814484427684},
		"Correlation, constant": {metrics.Correlation([]float64{1, 2, 4}, []float64{.1, .1, .1}), 0},
		"Precision":             {metrics.Precision(truth, pred, 1), 0.3333333333333333},
		"Recall":                {metrics.Recall(truth, pred, 2), 0.6666666666666666},
		"MacroPrecision":        {metrics.MacroPrecision(truth, pred), 0.5},
		"MacroRecall":           {metrics.MacroRecall(truth, pred), 0.41666666666666663},
		"MCC":                   {metrics.MCC(truth, pred), 0.3823874463828456},
		"MCC of a constant":     {metrics.MCC(truth, make([]int, 9)), 0},
		"LogLoss":               {metrics.LogLoss(classes, scores), 0.829082707913397},
		"LogLoss of 0 and 1":    {metrics.LogLoss([]int{0, 1}, [][]float64{{0, 1}, {.2, .4}}), 18.22455924861266},
		"R2 constant, right":    {metrics.R2([]float64{1, 1}, []float64{1, 1}), 1},
		"R2 constant, wrong":    {metrics.R2([]float64{1, 1}, []float64{1, 2}), 0},
		"Accuracy":              {metrics.Accuracy(truth, pred), 0.5555555555555556},
		"BalancedAccuracy":      {metrics.BalancedAccuracy(truth, pred), 0.5555555555555555},
		"F1":                    {metrics.F1(truth, pred, 2), 0.8},
		"F1 never right":        {metrics.F1(truth, pred, 3), 0},
		"MacroF1":               {metrics.MacroF1(truth, pred), 0.4428571428571429},
		"AUC with ties":         {metrics.AUC([]bool{false, false, true, true, false, true, false}, []float64{.1, .4, .4, .8, .8, .35, .2}), 2.0 / 3},
		"MacroAUC":              {metrics.MacroAUC(classes, scores), 0.8333333333333334},
	} {
		if !near(c.got, c.want) {
			t.Errorf("%s = %v, want %v", name, c.got, c.want)
		}
	}
	want := [][]int{{2, 1, 0, 1}, {1, 1, 0, 0}, {0, 1, 2, 0}, {0, 0, 0, 0}}
	if got := metrics.Confusion(truth, pred, 4); !reflect.DeepEqual(got, want) {
		t.Errorf("Confusion = %v, want %v", got, want)
	}
}

func TestBalancedAccuracyIgnoresClassSizes(t *testing.T) {
	if got := metrics.BalancedAccuracy([]int{0, 0, 0, 1}, []int{0, 0, 0, 0}); got != 0.5 {
		t.Errorf("a constant guess scores %v, want 0.5", got)
	}
}

func TestUndefinedIsNaN(t *testing.T) {
	one, label, nan := []float64{1}, []int{0}, math.NaN()
	for i, got := range []float64{
		metrics.MSE(nil, nil), metrics.RMSE(one, nil), metrics.MAE(nil, one), metrics.MSE(one, []float64{nan}),
		metrics.R2(one, one), metrics.R2([]float64{1, 2}, one), metrics.R2([]float64{1, 1}, []float64{1, nan}),
		metrics.Accuracy(nil, nil), metrics.BalancedAccuracy(label, nil), metrics.F1(nil, label, 0), metrics.MacroF1(nil, nil),
		metrics.MAPE([]float64{0}, one), metrics.MAPE(nil, nil), metrics.Correlation(nil, nil),
		metrics.Precision(nil, nil, 0), metrics.MacroRecall(label, nil), metrics.MCC(nil, nil), metrics.LogLoss(nil, nil),
		metrics.AUC(nil, one), metrics.AUC([]bool{true}, one), metrics.AUC([]bool{true, false}, []float64{1, nan}),
		metrics.MacroAUC(label, [][]float64{{1, 0}}), metrics.MacroAUC([]int{0, 1}, [][]float64{{1}, {0, 1}}),
	} {
		if !math.IsNaN(got) {
			t.Errorf("case %d = %v, want NaN", i, got)
		}
	}
	if got := metrics.Confusion(label, nil, 2); got != nil {
		t.Errorf("Confusion of unpaired slices = %v", got)
	}
	if got := metrics.Confusion([]int{0, -1, 0}, []int{0, 0, 1}, 1); !reflect.DeepEqual(got, [][]int{{1}}) {
		t.Errorf("Confusion with classes out of range = %v", got)
	}
}

func TestAUCCountsPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		positive := append(rapid.SliceOf(rapid.Bool()).Draw(t, "positive"), true, false)
		scores := make([]float64, len(positive))
		for i := range scores {
			scores[i] = float64(rapid.IntRange(0, 4).Draw(t, "score"))
		}
		var wins, pairs float64
		for i, a := range scores {
			for j, b := range scores {
				if positive[i] && !positive[j] {
					wins += min(max(a-b+0.5, 0), 1)
					pairs++
				}
			}
		}
		if got := metrics.AUC(positive, scores); !near(got, wins/pairs) {
			t.Fatalf("AUC = %v, want %v", got, wins/pairs)
		}
	})
}

func TestRegressionScoresFollowTheUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := math.Ldexp(1, rapid.IntRange(-990, 990).Draw(t, "exponent"))
		var y, fit, scaledY, scaledFit []float64
		for range rapid.IntRange(2, 20).Draw(t, "n") {
			a, b := float64(rapid.IntRange(-9, 9).Draw(t, "y")), float64(rapid.IntRange(-9, 9).Draw(t, "fit"))
			y, fit = append(y, a), append(fit, b)
			scaledY, scaledFit = append(scaledY, a*unit), append(scaledFit, b*unit)
		}
		if got, want := metrics.RMSE(scaledY, scaledFit)/unit, metrics.RMSE(y, fit); !near(got, want) {
			t.Fatalf("RMSE = %v units, want %v", got, want)
		}
		if got, want := metrics.R2(scaledY, scaledFit), metrics.R2(y, fit); !near(got, want) {
			t.Fatalf("R2 = %v, want %v", got, want)
		}
		if got, want := metrics.Correlation(scaledY, fit), metrics.Correlation(y, fit); !near(got, want) {
			t.Fatalf("Correlation = %v, want %v", got, want)
		}
	})
}
