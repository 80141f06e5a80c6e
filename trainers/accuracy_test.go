package trainers_test

import (
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestClbGWOLearnsIris(t *testing.T) {
	accuracies := overSeeds(t, builtin("iris"), trainers.Config{Algorithm: metaheur.ClbGWO{}}, 0.25, eval.Accuracy, 10)
	if mean := stat.Mean(accuracies, nil); mean < 0.93 {
		t.Errorf("mean test accuracy is %v", mean)
	}
}

func TestPaperProtocol(t *testing.T) {
	for _, c := range []struct {
		table  string
		metric eval.Metric
		bar    float64
	}{
		{"xor3", eval.Accuracy, 1}, {"balloon", eval.Accuracy, 1}, {"iris", eval.MSE, 0.025},
		{"cancer_train", eval.Accuracy, 0.98}, {"heart_train", eval.Accuracy, 0.875},
		{"sigmoid_train", eval.MSE, 1e-3}, {"cosine_train", eval.MSE, 1e-3},
	} {
		config := trainers.Config{Algorithm: metaheur.ClbGWO{}, Paper: true}
		if got := median(overSeeds(t, shared(t, c.table), config, 0, c.metric, 10)); got != c.bar && got > c.bar != c.metric.HigherIsBetter() {
			t.Errorf("%s: median %v is %v, against %v", c.table, c.metric, got, c.bar)
		}
	}
}

func TestLocalNetworks(t *testing.T) {
	plant := trainers.Config{Net: trainers.RBF, Hidden: []int{5}, Algorithm: metaheur.MRGWO{}}
	for _, c := range []trainers.Config{{Net: trainers.RBF, Algorithm: metaheur.MRGWO{}}, {Net: trainers.TSK, Algorithm: metaheur.GGWO{}}} {
		if got := median(overSeeds(t, builtin("iris"), c, 0.25, eval.Accuracy, 5)); got < 0.93 {
			t.Errorf("%v: median accuracy on iris is %v", c.Net, got)
		}
	}
	for linear, bar := range map[trainers.Linear]float64{trainers.SolveLinear: 0.005, trainers.SearchLinear: 0.04} {
		plant.Linear = linear
		if got := median(overSeeds(t, builtin("plant"), plant, 0.25, eval.RMSE, 5)); got > bar {
			t.Errorf("-linear %v: median RMSE on the plant is %v", plant.Linear, got)
		}
	}
}

func TestDFGNFitsTheSine(t *testing.T) {
	for _, precise := range []bool{false, true} {
		c := trainers.Config{Hidden: []int{15}, Float64: precise, Search: budget(5000)}
		if got := median(overSeeds(t, builtin("sine"), c, 0.25, eval.MSE, 5)); got > 1e-3 {
			t.Errorf("float64 %v: median MSE is %v", precise, got)
		}
	}
}

func TestWolvesBeatALinearModel(t *testing.T) {
	for _, a := range []metaheur.Algorithm{metaheur.ClbGWO{}, metaheur.MRGWO{}} {
		wolves := trainers.Config{Algorithm: a}
		for _, table := range []string{"airfoil", "power_plant"} {
			linear := trainers.Config{Hidden: []int{0}, L2: new(0.0), Validation: new(0.0)}
			got, bar := overSeeds(t, shared(t, table), wolves, 0.3, eval.R2, 5), overSeeds(t, shared(t, table), linear, 0.3, eval.R2, 5)
			if stat.Mean(got, nil) <= stat.Mean(bar, nil) {
				t.Errorf("%T on %s: R² is %v, and that of a linear model %v", a, table, got, bar)
			}
		}
		for _, table := range []string{"wine", "cancer_diagnostic"} {
			if got := stat.Mean(overSeeds(t, shared(t, table), wolves, 0.3, eval.Accuracy, 5), nil); got < 0.93 {
				t.Errorf("%T on %s: accuracy is %v", a, table, got)
			}
		}
	}
}

func TestStepNetworkLearnsIris(t *testing.T) {
	if got := stat.Mean(overSeeds(t, builtin("iris"), trainers.Config{Activation: new(nn.Step)}, 0.3, eval.Accuracy, 5), nil); got < 0.9 {
		t.Errorf("mean accuracy is %v", got)
	}
}
