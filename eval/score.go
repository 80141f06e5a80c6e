// Package eval measures models and compares trainers.
//
// [Score] and [CrossValidate] measure one model or configuration, and a [Campaign] runs many
// algorithms on many problems. A field that cannot be used gives a [*trainers.OptionError].
package eval

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var errNilDataset = errors.New("the data set is nil")

// Score measures m on the rows of d that have a target.
func Score(m *trainers.Model, d *datasets.Dataset) (Scores, error) {
	d, p, err := predict(m, d)
	if err != nil {
		return nil, err
	}
	if d.Task() == datasets.Regress {
		return regressionScores(d, p.Values), nil
	}
	return classScores(trueClasses(d), p, m.Training().Positive), nil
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

// Baseline scores on d a constant prediction, as scikit-learn's dummy estimators make: the most frequent class of train, or its mean.
func Baseline(train, d *datasets.Dataset) (Scores, error) {
	enc, err := columnsOf(train)
	if err != nil {
		return nil, err
	}
	d, err = crossval.Labelled(enc, d)
	if err != nil {
		return nil, err
	}
	if enc.Task == datasets.Regress {
		return regressionScores(d, repeatRow(train.TargetMeans(), d.Len())), nil
	}
	train, err = crossval.Labelled(enc, train)
	if err != nil {
		return nil, err
	}
	shares := make([]float64, len(enc.Classes))
	for _, class := range trueClasses(train) {
		shares[class] += 1 / float64(train.Len())
	}
	commonest := floats.MaxIdx(shares)
	p := &trainers.Predictions{Values: repeatRow(shares, d.Len()), Classes: slices.Repeat([]int{commonest}, d.Len())}
	rarer := 1 - commonest // it matters only if there are two
	return classScores(trueClasses(d), p, rarer), nil
}

// columnsOf returns an encoder that has the columns and the classes of d, and has learnt next to nothing.
func columnsOf(d *datasets.Dataset) (*datasets.Encoder, error) {
	if d != nil && d.Len() > 0 {
		d, _ = d.Subset([]int{0}) // which is in range
	}
	return datasets.NewEncoder(d, datasets.Standard)
}

// LastValue scores on d the naive forecast: each target is the same as in the row before. D must have lags.
func LastValue(m *trainers.Model, d *datasets.Dataset) (Scores, error) {
	if _, err := m.Forecaster(); err != nil {
		return nil, err
	}
	enc := m.Encoder()
	d, err := crossval.Labelled(enc, d)
	if err != nil {
		return nil, err
	}
	firstLag := len(enc.Inputs) - enc.Lags()*len(enc.Targets)
	last := mat.NewDense(d.Len(), len(enc.Targets), nil)
	raw := make([]float64, len(enc.Inputs))
	for i := range d.Len() {
		d.Row(raw, i)
		for k := range enc.Targets {
			v := raw[firstLag+k]
			switch { // new data may have gaps
			case math.IsNaN(v) && i > 0:
				v = d.Target(i-1, k)
			case math.IsNaN(v):
				v = enc.Inputs[firstLag+k].Fill
			}
			last.Set(i, k, v)
		}
	}
	if enc.Task == datasets.Regress {
		return regressionScores(d, last), nil
	}
	p := &trainers.Predictions{Values: mat.NewDense(d.Len(), len(d.Classes()), nil)}
	for i := range d.Len() {
		class := int(last.At(i, 0))
		p.Classes = append(p.Classes, class)
		p.Values.Set(i, class, 1)
	}
	return classScores(trueClasses(d), p, m.Training().Positive), nil
}

func repeatRow(row []float64, n int) *mat.Dense {
	return mat.NewDense(n, len(row), slices.Repeat(row, n))
}

func checkModel(m *trainers.Model) error {
	if m == nil || m.Encoder() == nil {
		return errors.New("the model is empty: it was neither fitted nor loaded")
	}
	return nil
}

func predict(m *trainers.Model, d *datasets.Dataset) (*datasets.Dataset, *trainers.Predictions, error) {
	if err := checkModel(m); err != nil {
		return nil, nil, err
	}
	p, err := crossval.Predict(m, d)
	return p.Rows, p.Predictions, err
}

func trueClasses(d *datasets.Dataset) []int {
	truth := make([]int, d.Len())
	for i := range truth {
		truth[i] = int(d.Target(i, 0))
	}
	return truth
}

func regressionScores(d *datasets.Dataset, values *mat.Dense) Scores {
	s := Scores{}
	targets := float64(len(d.Targets()))
	truth := make([]float64, d.Len())
	predicted := make([]float64, d.Len())
	for k := range d.Targets() {
		for i := range truth {
			truth[i] = d.Target(i, k)
			predicted[i] = values.At(i, k)
		}
		s[MSE] += metrics.MSE(truth, predicted) / targets
		// MSE itself can overflow or vanish where its root does not.
		s[RMSE] = math.Hypot(s[RMSE], metrics.RMSE(truth, predicted)/math.Sqrt(targets))
		s[MAE] += metrics.MAE(truth, predicted) / targets
		s[R2] += metrics.R2(truth, predicted) / targets
		s[MAPE] += metrics.MAPE(truth, predicted) / targets
		s[Correlation] += metrics.Correlation(truth, predicted) / targets
	}
	if math.IsNaN(s[MAPE]) {
		delete(s, MAPE) // it does not suit a target that can be 0
	}
	return s
}

func classScores(truth []int, p *trainers.Predictions, positive int) Scores {
	_, classes := p.Values.Dims()
	rows := make([][]float64, len(truth))
	squares := 0.0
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
		Accuracy:         metrics.Accuracy(truth, p.Classes),
		BalancedAccuracy: metrics.BalancedAccuracy(truth, p.Classes),
		AUC:              metrics.MacroAUC(truth, rows),
		MSE:              squares / float64(len(truth)),
		MCC:              metrics.MCC(truth, p.Classes),
		LogLoss:          metrics.LogLoss(truth, rows),
	}
	if classes == 2 {
		s[F1] = metrics.F1(truth, p.Classes, positive)
		s[Precision] = metrics.Precision(truth, p.Classes, positive)
		s[Recall] = metrics.Recall(truth, p.Classes, positive)
		s[MSE] /= 2 // the two scores have the same error, which counts once
	} else {
		s[F1] = metrics.MacroF1(truth, p.Classes)
		s[Precision] = metrics.MacroPrecision(truth, p.Classes)
		s[Recall] = metrics.MacroRecall(truth, p.Classes)
	}
	return s
}
