package eval

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Baseline scores on d a constant prediction, as scikit-learn's dummy estimators make: the most frequent class of train, or its mean.
func Baseline(train, d *datasets.Dataset) (Scores, error) {
	o, err := guessConstant(train, d)
	return o.scores(), err
}

func guessConstant(train, d *datasets.Dataset) (outcome, error) {
	enc, err := columnsOf(train)
	if err != nil {
		return outcome{}, err
	}
	d, err = crossval.Labelled(enc, d)
	if err != nil {
		return outcome{}, err
	}
	if enc.Task == datasets.Regress {
		return newOutcome(d, &trainers.Predictions{Values: repeatRow(train.TargetMeans(), d.Len())}, 0), nil
	}
	train, err = crossval.Labelled(enc, train)
	if err != nil {
		return outcome{}, err
	}
	return guessCommonest(classShares(len(enc.Classes), trueClasses(train)), d), nil
}

func classShares(classes int, truth []int) []float64 {
	shares := make([]float64, classes)
	for _, class := range truth {
		shares[class] += 1 / float64(len(truth))
	}
	return shares
}

// guessCommonest gives every row of d the shares of the classes as its scores.
func guessCommonest(shares []float64, d *datasets.Dataset) outcome {
	commonest := floats.MaxIdx(shares)
	p := &trainers.Predictions{Values: repeatRow(shares, d.Len()), Classes: slices.Repeat([]int{commonest}, d.Len())}
	rarer := 1 - commonest // it matters only if there are two
	return newOutcome(d, p, rarer)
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
	o, err := guessLastValue(m, d)
	return o.scores(), err
}

func guessLastValue(m *trainers.Model, d *datasets.Dataset) (outcome, error) {
	if _, err := m.Forecaster(); err != nil {
		return outcome{}, err
	}
	enc := m.Encoder()
	d, err := crossval.Labelled(enc, d)
	if err != nil {
		return outcome{}, err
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
		return newOutcome(d, &trainers.Predictions{Values: last}, 0), nil
	}
	p := &trainers.Predictions{Values: mat.NewDense(d.Len(), len(d.Classes()), nil)}
	for i := range d.Len() {
		class := int(last.At(i, 0))
		p.Classes = append(p.Classes, class)
		p.Values.Set(i, class, 1)
	}
	return newOutcome(d, p, m.Training().Positive), nil
}

func repeatRow(row []float64, n int) *mat.Dense {
	return mat.NewDense(n, len(row), slices.Repeat(row, n))
}
