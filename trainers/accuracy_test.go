package trainers_test

import (
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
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
