package study

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/relerror"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// An evalSet holds a model and some rows, ready to be predicted many times with changed inputs.
type evalSet struct {
	model  *trainers.Model
	rows   [][]float64 // raw inputs
	truths [][]float64 // the targets, or a 1 for the class among zeros
}

// newEvalSet takes at most so many evenly spaced rows of d.
func newEvalSet(m *trainers.Model, d *datasets.Dataset, most int) (evalSet, error) {
	d, err := crossval.Labelled(m.Encoder(), d)
	if err != nil {
		return evalSet{}, err
	}
	set := evalSet{model: m}
	for _, i := range numeric.Spaced(d.Len(), most) {
		raw := make([]float64, len(m.Encoder().Inputs))
		d.Row(raw, i)
		set.rows = append(set.rows, raw)
		set.truths = append(set.truths, truthOf(d, i, m.Outputs()))
	}
	return set, nil
}

func truthOf(d *datasets.Dataset, i, outputs int) []float64 {
	truth := make([]float64, outputs)
	for k := range truth {
		switch {
		case d.Task() == datasets.Regress:
			truth[k] = d.Target(i, k)
		case d.Target(i, 0) == float64(k):
			truth[k] = 1
		}
	}
	return truth
}

// columnOf returns the place of an input in the raw rows of m, or −1 if m does not use it.
func columnOf(m *trainers.Model, name string) int {
	return slices.IndexFunc(m.Encoder().Inputs, func(f datasets.Feature) bool { return f.Name == name })
}

// errorKind returns the relative error that m is measured in.
func errorKind(m *trainers.Model) relerror.Kind { return relerror.For(m.Training().Loss) }

// scaleOf returns the scale of the relative error over all the sets together.
func scaleOf(sets []evalSet) relerror.Scale {
	var truths [][]float64
	for _, set := range sets {
		truths = append(truths, set.truths...)
	}
	model := sets[0].model
	return relerror.NewScale(errorKind(model), truths, model.Encoder().Task == datasets.Classify)
}

// relativeError returns the set's part of the error. If change is not nil, it may alter a copy of each row first.
func (set evalSet) relativeError(scale relerror.Scale, change func(raw []float64, i int)) (float64, error) {
	sum := 0.0
	err := set.eachTerm(scale, change, func(_ int, term float64) { sum += term })
	return sum, err
}

// eachTerm hands add the terms of relativeError, each with its row.
func (set evalSet) eachTerm(scale relerror.Scale, change func(raw []float64, i int), add func(i int, term float64)) error {
	raw := make([]float64, len(set.model.Encoder().Inputs))
	predicted := make([]float64, set.model.Outputs())
	for i, row := range set.rows {
		copy(raw, row)
		if change != nil {
			change(raw, i)
		}
		if _, err := set.model.PredictRow(predicted, raw); err != nil {
			return err
		}
		for k, truth := range set.truths[i] {
			add(i, scale.Term(k, predicted[k]-truth))
		}
	}
	return nil
}
