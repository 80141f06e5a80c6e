package eval

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/eval/internal/weighted"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Baseline scores on d a constant prediction, as scikit-learn's dummy estimators make: the most frequent class of train, or its mean.
// Both follow the rows' weights. It knows no costs; [Assess] guesses the class of least expected cost for a model that has them.
func Baseline(train, d *datasets.Dataset) (Scores, error) {
	o, err := guessConstant(train, d, nil)
	return o.scores(), err
}

func guessConstant(train, d *datasets.Dataset, costs map[string]float64) (outcome, error) {
	enc, err := columnsOf(train)
	if err != nil {
		return outcome{}, err
	}
	d, err = crossval.Labelled(enc, d)
	if err != nil {
		return outcome{}, err
	}
	if enc.Task == datasets.Regress {
		return newOutcome(d, &trainers.Predictions{Values: repeatRow(train.TargetMeans(), d.Len())}, 0, nil), nil
	}
	train, err = crossval.Labelled(enc, train)
	if err != nil {
		return outcome{}, err
	}
	shares := weighted.Shares(len(enc.Classes), trueClasses(train), rowWeights(train))
	return guessClass(shares, d, costs), nil
}

// guessClass gives every row of d the shares of the classes as its scores, and the class of least expected cost.
func guessClass(shares []float64, d *datasets.Dataset, costs map[string]float64) outcome {
	class := leastCostly(shares, costsInOrder(costs, d.Classes()))
	p := &trainers.Predictions{Values: repeatRow(shares, d.Len()), Classes: slices.Repeat([]int{class}, d.Len())}
	rarer := 1 - floats.MaxIdx(shares) // it matters only if there are two
	return newOutcome(d, p, rarer, costs)
}

// leastCostly returns the class with the largest cost × share. A tie, which balanced costs make, goes to the commonest.
func leastCostly(shares, costs []float64) int {
	const rounding = 1e-9
	saved := floats.MulTo(make([]float64, len(shares)), shares, costs[:len(shares)])
	best := floats.MaxIdx(saved)
	enough := saved[best] * (1 - rounding)
	for k, share := range shares {
		if saved[k] >= enough && share > shares[best] {
			best = k
		}
	}
	return best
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
		return newOutcome(d, &trainers.Predictions{Values: last}, 0, nil), nil
	}
	p := &trainers.Predictions{Values: mat.NewDense(d.Len(), len(d.Classes()), nil)}
	for i := range d.Len() {
		class := int(last.At(i, 0))
		p.Classes = append(p.Classes, class)
		p.Values.Set(i, class, 1)
	}
	return newOutcome(d, p, m.Training().Positive, crossval.Costs(m)), nil
}

func repeatRow(row []float64, n int) *mat.Dense {
	return mat.NewDense(n, len(row), slices.Repeat(row, n))
}
