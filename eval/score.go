// Package eval measures models and compares trainers.
package eval

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Metric is one measure of a model's predictions.
type Metric int

// The metrics. For classes, MSE is the squared error of the scores, summed over
// the classes, or that of the second class alone if there are two. With two classes
// F1 is that of the class that was rarer in training; with more, F1 and AUC are
// means over the classes. Regression errors are in the targets' units, and averaged over them;
// RMSE is the root of that mean MSE.
const (
	Accuracy Metric = iota
	BalancedAccuracy
	F1
	AUC
	MSE
	RMSE
	MAE
	R2
)

var metricNames = []string{"accuracy", "balanced_accuracy", "f1", "auc", "mse", "rmse", "mae", "r2"}

func (m Metric) String() string { return suggest.Name(m, metricNames) }

// MarshalText returns the metric's name.
func (m Metric) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a metric's name.
func (m *Metric) UnmarshalText(text []byte) error {
	return suggest.Parse(m, "metric", text, metricNames)
}

// HigherIsBetter is false for the errors, and true for the other metrics.
func (m Metric) HigherIsBetter() bool { return m != MSE && m != RMSE && m != MAE }

// Scores holds the metrics that suit a task. One that the rows leave undefined is NaN, and null in JSON.
type Scores map[Metric]float64

// Metrics returns the keys of s in order.
func (s Scores) Metrics() []Metric { return slices.Sorted(maps.Keys(s)) }

// MarshalJSON writes an object with the metrics' names as keys.
func (s Scores) MarshalJSON() ([]byte, error) {
	finite := make(map[Metric]*float64, len(s))
	for m, v := range s {
		if finite[m] = &v; math.IsNaN(v) || math.IsInf(v, 0) {
			finite[m] = nil
		}
	}
	return json.Marshal(finite)
}

// Score measures m on the rows of d that have a target.
func Score(m *trainers.Model, d *datasets.Dataset) (Scores, error) {
	d, p, err := predict(m, d)
	if err != nil {
		return nil, err
	}
	return score(d, p, m.Training().Positive), nil
}

// Confusion counts the rows of d by true class and then predicted class, in the order of labels.
func Confusion(m *trainers.Model, d *datasets.Dataset) (counts [][]int, labels []string, err error) {
	d, p, err := predict(m, d)
	if err != nil {
		return nil, nil, err
	}
	if d.Task() != datasets.Classify {
		return nil, nil, fmt.Errorf("%s has no classes", d.Name())
	}
	return metrics.Confusion(trueClasses(d), p.Classes, len(d.Classes())), d.Classes(), nil
}

// Baseline scores on d the constant guess that train suggests: its commonest class or its mean.
func Baseline(train, d *datasets.Dataset) (Scores, error) {
	enc, err := datasets.NewEncoder(train, datasets.Standard)
	if err != nil {
		return nil, err
	}
	if d, err = labelled(enc, d); err != nil {
		return nil, err
	}
	var guess []float64
	p, positive := &trainers.Predictions{}, 0
	if enc.Task == datasets.Regress {
		for _, f := range enc.Targets {
			guess = append(guess, f.Offset)
		}
	} else {
		if train, err = labelled(enc, train); err != nil {
			return nil, err
		}
		guess = make([]float64, len(enc.Classes))
		for _, class := range trueClasses(train) {
			guess[class] += 1 / float64(train.Len())
		}
		p.Classes, positive = slices.Repeat([]int{floats.MaxIdx(guess)}, d.Len()), 1-floats.MaxIdx(guess)
	}
	p.Values = mat.NewDense(d.Len(), len(guess), slices.Repeat(guess, d.Len()))
	return score(d, p, positive), nil
}

func labelled(enc *datasets.Encoder, d *datasets.Dataset) (*datasets.Dataset, error) {
	d, err := enc.Align(d)
	if err != nil {
		return nil, err
	}
	if len(d.Targets()) == 0 {
		return nil, fmt.Errorf("%s: cannot score without the target column %q", d.Name(), enc.Targets[0].Name)
	}
	if d = d.Labelled(); d.Len() == 0 {
		return nil, fmt.Errorf("%s: no row with a target to score", d.Name())
	}
	return d, nil
}

func predict(m *trainers.Model, d *datasets.Dataset) (*datasets.Dataset, *trainers.Predictions, error) {
	d, err := labelled(m.Encoder(), d)
	if err != nil {
		return nil, nil, err
	}
	p, err := m.Predict(d)
	return d, p, err
}

func trueClasses(d *datasets.Dataset) []int {
	truth := make([]int, d.Len())
	for i := range truth {
		truth[i] = int(d.Target(i, 0))
	}
	return truth
}

func score(d *datasets.Dataset, p *trainers.Predictions, positive int) Scores {
	if d.Task() == datasets.Classify {
		return classScores(trueClasses(d), p, positive)
	}
	s, targets := Scores{}, float64(len(d.Targets()))
	truth, predicted := make([]float64, d.Len()), make([]float64, d.Len())
	for k := range d.Targets() {
		for i := range truth {
			truth[i], predicted[i] = d.Target(i, k), p.Values.At(i, k)
		}
		s[MSE] += metrics.MSE(truth, predicted) / targets
		// MSE itself can overflow or vanish where its root does not.
		s[RMSE] = math.Hypot(s[RMSE], metrics.RMSE(truth, predicted)/math.Sqrt(targets))
		s[MAE] += metrics.MAE(truth, predicted) / targets
		s[R2] += metrics.R2(truth, predicted) / targets
	}
	return s
}

func classScores(truth []int, p *trainers.Predictions, positive int) Scores {
	_, classes := p.Values.Dims()
	rows, squares := make([][]float64, len(truth)), 0.0
	for i, class := range truth {
		rows[i] = p.Values.RawRowView(i)
		if class >= classes { // unseen in training, so its score is 0
			squares++
		}
		for k, v := range rows[i] {
			if k == class {
				v--
			}
			squares += v * v
		}
	}
	s := Scores{
		Accuracy: metrics.Accuracy(truth, p.Classes), BalancedAccuracy: metrics.BalancedAccuracy(truth, p.Classes),
		F1: metrics.MacroF1(truth, p.Classes), AUC: metrics.MacroAUC(truth, rows), MSE: squares / float64(len(truth)),
	}
	if classes == 2 {
		s[F1], s[MSE] = metrics.F1(truth, p.Classes, positive), s[MSE]/2
	}
	return s
}
