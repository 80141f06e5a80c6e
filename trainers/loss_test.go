package trainers_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// imbalanced has two overlapping classes, of which the first holds a tenth of the rows.
func imbalanced() *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	x, y := make([][]float64, 600), make([]float64, 600)
	for i := range x {
		y[i] = float64(min(i%10, 1))
		x[i] = []float64{rnd.NormFloat64() + y[i], rnd.NormFloat64() - y[i]/2}
	}
	return must(datasets.FromRows(x, y, datasets.Classify))
}

func TestEachLossWinsOnItsOwnMetric(t *testing.T) {
	d := imbalanced()
	fit := func(c trainers.Config) (*trainers.Model, eval.Scores) {
		c.Algorithm, c.Hidden, c.Search = metaheur.ClbGWO{}, []int{4}, budget(8000)
		m := must(trainers.Fit(t.Context(), d, c))
		return m, must(eval.Score(m, d))
	}
	_, usual := fit(trainers.Config{Loss: trainers.MSE})
	for loss, metric := range map[trainers.Loss]eval.Metric{
		trainers.F1: eval.F1, trainers.AUC: eval.AUC, trainers.ErrorRate: eval.Accuracy, trainers.BalancedErrorRate: eval.BalancedAccuracy,
	} {
		m, scores := fit(trainers.Config{Loss: loss})
		if scores[metric] <= usual[metric] || math.Abs(1-m.Training().Best-scores[metric]) > 0.01 {
			t.Errorf("%v: reached %v with a loss of %v, and mse gives %v", loss, scores[metric], m.Training().Best, usual[metric])
		}
	}
	_, balanced := fit(trainers.Config{BalanceClasses: true})
	_, weighted := fit(trainers.Config{ClassWeights: map[string]float64{"0": 9}})
	if got := balanced[eval.BalancedAccuracy]; got < usual[eval.BalancedAccuracy]+0.1 || math.Abs(weighted[eval.BalancedAccuracy]-got) > 0.02 {
		t.Errorf("balanced accuracy is %v, with weights %v, and balanced %v", usual[eval.BalancedAccuracy], weighted[eval.BalancedAccuracy], got)
	}
}

// With an input that says nothing, each loss has a known best constant.
func TestRegressionLossesFindTheirConstants(t *testing.T) {
	var x [][]float64
	var y []float64
	for i := range 20 {
		x, y = append(x, []float64{float64(i % 2)}), append(y, []float64{10, 20, 30, 40, 400}[i%5])
	}
	worst := func(truth, predicted []float64) (miss float64) {
		for i := range truth {
			miss = max(miss, math.Abs(truth[i]-predicted[i]))
		}
		return miss
	}
	for want, c := range map[float64]trainers.Config{100: {Loss: trainers.MSE}, 30: {Loss: trainers.MAE}, 205: {LossFunc: worst}} {
		c.Hidden, c.L2 = []int{0}, new(0.0)
		out := []float64{0}
		must(must(trainers.Fit(t.Context(), must(datasets.FromRows(x, y, datasets.Regress)), c)).PredictRow(out, []float64{1}))
		if math.Abs(out[0]-want) > 0.5 {
			t.Errorf("predicts %v, want %v", out[0], want)
		}
	}
}

func TestEarlyStoppingHoldsBackOverfitting(t *testing.T) {
	rnd := rand.New(rand.NewPCG(2, 2))
	x, y := make([][]float64, 200), make([]float64, 200)
	for i := range x {
		x[i] = []float64{rnd.NormFloat64(), rnd.NormFloat64(), rnd.NormFloat64()}
		y[i] = x[i][0] + rnd.NormFloat64()
	}
	d, c := must(datasets.FromRows(x, y, datasets.Regress)), trainers.Config{Hidden: []int{16}, L2: new(0.0)}
	stopped := overSeeds(t, d, c, 0.3, eval.R2, 3)
	c.Validation = new(0.0)
	if overfitted := overSeeds(t, d, c, 0.3, eval.R2, 3); stopped[0] < 0.2 || overfitted[2] > 0 {
		t.Errorf("test R² is %v with early stopping, and %v without", stopped, overfitted)
	}
}

// Each row's target is its number, so a LossFunc can tell which rows it is shown.
func TestEarlyStoppingJudgesOnRowsThatTheSearchNeverSees(t *testing.T) {
	const rows, held = 40, 10
	rnd := rand.New(rand.NewPCG(3, 3))
	x, y := make([][]float64, rows), make([]float64, rows)
	for i := range x {
		x[i], y[i] = []float64{rnd.NormFloat64(), rnd.NormFloat64()}, float64(i)
	}
	shown := map[int][]int{} // by their count
	leastHeld := math.Inf(1)
	spy := func(truth, predicted []float64) float64 {
		shown[len(truth)] = nil
		for _, v := range truth {
			shown[len(truth)] = append(shown[len(truth)], int(math.Round(v)))
		}
		loss := metrics.MSE(truth, predicted)
		if len(truth) == held {
			leastHeld = min(leastHeld, loss)
		}
		return loss
	}
	d := must(datasets.FromRows(x, y, datasets.Regress))
	c := trainers.Config{LossFunc: spy, Validation: new(0.25), Search: metaheur.Settings{Evaluations: 2000, Workers: 1}}
	m := must(trainers.Fit(t.Context(), d, c))

	both := slices.Concat(shown[held], shown[rows-held])
	slices.Sort(both)
	if len(shown) != 2 || len(slices.Compact(both)) != rows {
		t.Fatalf("the loss was shown %v, want two sets that share the rows out", shown)
	}
	if got := must(eval.Score(m, must(d.Subset(shown[held]))))[eval.MSE]; math.Abs(got/leastHeld-1) > 1e-5 {
		t.Errorf("the model scores %v on the held rows, and the best point scored %v", got, leastHeld)
	}
}

func TestBatchesLearnASortedTable(t *testing.T) {
	x, y := make([][]float64, 6000), make([]float64, 6000)
	for i := range x {
		x[i], y[i] = []float64{float64(i) / 1000}, math.Sin(float64(i)/1000)
	}
	d := must(datasets.FromRows(x, y, datasets.Regress))
	for _, c := range []trainers.Config{
		{Algorithm: metaheur.DFGN{}}, {Algorithm: metaheur.CMAES{}}, {Algorithm: metaheur.DFGN{}, Float64: true}, {Algorithm: metaheur.ClbGWO{}, Net: trainers.RBF},
	} {
		c.Hidden, c.Batch, c.L2, c.Validation, c.Search = []int{4}, new(100), new(0.0), new(0.0), budget(3000)
		m := must(trainers.Fit(t.Context(), d, c))
		r2, record := must(eval.Score(m, d))[eval.R2], m.Training()
		if r2 < 0.99 || record.Batch != 128 || math.Abs(1-r2-record.Best) > 1e-6 {
			t.Errorf("%s: R² is %v, with a loss of %v on batches of %d", record.Algorithm, r2, record.Best, record.Batch)
		}
		c.Search.Checkpoint.Path, c.Search.Time = filepath.Join(t.TempDir(), "run"), 5*time.Millisecond
		must(trainers.Fit(t.Context(), d, c))
		if c.Search.Time = 0; saved(must(trainers.Fit(t.Context(), d, c))) != saved(m) {
			t.Errorf("%s: the resumed run differs", record.Algorithm)
		}
	}
}
