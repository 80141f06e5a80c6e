package study

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/relerror"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// An evalSet holds a model and some rows, ready to be predicted many times with changed inputs.
type evalSet struct {
	model   *trainers.Model
	rows    [][]float64 // raw inputs
	truths  [][]float64 // the targets, or a 1 for the class among zeros
	weights []float64
	unit    float64 // the weight in the table that a 1 among those stands for
}

// newEvalSet takes at most so many evenly spaced rows of d.
func newEvalSet(m *trainers.Model, d *datasets.Dataset, most int) (evalSet, error) {
	d, err := crossval.Labelled(m.Encoder(), d)
	if err != nil {
		return evalSet{}, err
	}
	all, unit := crossval.Weights(d)
	picked, weights := spacedRows(all, d.Weighted(), most)
	set := evalSet{model: m, weights: weights, unit: unit}
	for _, i := range picked {
		raw := make([]float64, len(m.Encoder().Inputs))
		d.Row(raw, i)
		set.rows = append(set.rows, raw)
		set.truths = append(set.truths, truthOf(d, i, m.Outputs()))
	}
	return set, nil
}

// shareUnit makes the weights of the sets comparable.
func shareUnit(sets []evalSet) {
	unit := 0.0
	for _, set := range sets {
		unit = max(unit, set.unit)
	}
	for i := range sets {
		floats.Scale(sets[i].unit/unit, sets[i].weights)
		sets[i].unit = unit
	}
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
	var weights []float64
	for _, set := range sets {
		truths = append(truths, set.truths...)
		weights = append(weights, set.weights...)
	}
	model := sets[0].model
	return relerror.NewScale(errorKind(model), truths, weights, model.Encoder().Task == datasets.Classify)
}

// shuffled returns a row for each of the set's, to take a value from. That is a permutation if their weights are equal.
// Otherwise a row comes about as often as its weight says, as it would if the heavy rows were repeated.
func (set evalSet) shuffled(rnd *rand.Rand) []int {
	order := rnd.Perm(len(set.rows))
	if len(order) == 0 || slices.Min(set.weights) == slices.Max(set.weights) {
		return order
	}
	sample := systematicSample(set.weights, len(order), rnd.Float64())
	for i, place := range order {
		order[i] = sample[place]
	}
	return order
}

// relativeError returns the set's part of the error. If change is not nil, it may alter a copy of each row first.
func (set evalSet) relativeError(scale relerror.Scale, change func(raw []float64, i int)) (float64, error) {
	sum := 0.0
	err := set.eachTerm(scale, change, func(_ int, term float64) { sum += term })
	return sum, err
}

// eachTerm hands add the terms of relativeError, each with its row.
func (set evalSet) eachTerm(scale relerror.Scale, change func(raw []float64, i int), add func(i int, term float64)) error {
	return set.eachPrediction(change, func(i int, predicted []float64) {
		for k, truth := range set.truths[i] {
			add(i, scale.Term(k, predicted[k]-truth, set.weights[i]))
		}
	})
}

// eachPrediction hands use that for each row, in order. If change is not nil, it may alter a copy of the row first.
func (set evalSet) eachPrediction(change func(raw []float64, i int), use func(i int, predicted []float64)) error {
	const together = 256 // rows, since boosted rules are much quicker on many
	width := len(set.model.Encoder().Inputs)
	room := make([]float64, min(together, len(set.rows))*width)
	for first := 0; first < len(set.rows); first += together {
		rows := set.rows[first:min(first+together, len(set.rows))]
		x := mat.NewDense(len(rows), width, room[:len(rows)*width])
		for r, row := range rows {
			x.SetRow(r, row)
			if change != nil {
				change(x.RawRowView(r), first+r)
			}
		}
		p, err := set.model.PredictMatrix(x)
		if err != nil {
			return err
		}
		for r := range rows {
			use(first+r, p.Values.RawRowView(r))
		}
	}
	return nil
}
