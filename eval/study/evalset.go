package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A probe holds rows that a model was kept from, ready to be predicted again and again with changed inputs.
type probe struct {
	model  *trainers.Model
	rows   [][]float64 // raw inputs
	truths [][]float64 // the targets, or a 1 for the class among zeros
}

// newProbe takes at most so many evenly spaced rows of d.
func newProbe(m *trainers.Model, d *datasets.Dataset, most int) (probe, error) {
	d, err := crossval.Labelled(m.Encoder(), d)
	if err != nil {
		return probe{}, err
	}
	p := probe{model: m}
	for _, i := range numeric.Spaced(d.Len(), most) {
		raw := make([]float64, len(m.Encoder().Inputs))
		d.Row(raw, i)
		p.rows = append(p.rows, raw)
		p.truths = append(p.truths, truthOf(d, i, m.Outputs()))
	}
	return p, nil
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

// A yardstick measures errors as a share of those of the mean. With squared errors that is 1 − R².
// Several targets count alike, whatever their units; the scores of classes are summed.
type yardstick struct {
	absolute bool
	units    []float64 // for each output
}

// judgesAbsolute is true of a model that was trained on absolute errors, whose outliers would swamp the squares.
func judgesAbsolute(m *trainers.Model) bool { return m.Training().Loss == trainers.MAE }

func newYardstick(probes []probe) yardstick {
	var truths [][]float64
	for _, p := range probes {
		truths = append(truths, p.truths...)
	}
	model := probes[0].model
	y := yardstick{absolute: judgesAbsolute(model)}
	power := 2.0
	if y.absolute {
		power = 1
	}
	deviations := make([]float64, len(truths))
	for k := range model.Outputs() {
		mean := 0.0
		for i, truth := range truths {
			deviations[i] = truth[k] - truths[0][k] // so that those of a constant are exactly 0
			mean += deviations[i] / float64(len(truths))
		}
		floats.AddConst(-mean, deviations)
		y.units = append(y.units, floats.Norm(deviations, power))
	}
	together := floats.Norm(y.units, power)
	for k := range y.units {
		y.units[k] *= math.Pow(float64(len(y.units)), 1/power)
		if model.Encoder().Task == datasets.Classify {
			y.units[k] = together
		}
		if y.units[k] == 0 {
			y.units[k] = 1
		}
	}
	return y
}

// largestMiss keeps the squares of absurd errors finite, and the spread of their sums too.
const largestMiss = 1e50

// measure returns the probe's part of the error. If change is not nil, it may alter a copy of each row first.
func (y yardstick) measure(p probe, change func(raw []float64, i int)) (float64, error) {
	raw := make([]float64, len(p.model.Encoder().Inputs))
	predicted := make([]float64, p.model.Outputs())
	sum := 0.0
	for i, row := range p.rows {
		copy(raw, row)
		if change != nil {
			change(raw, i)
		}
		if _, err := p.model.PredictRow(predicted, raw); err != nil {
			return 0, err
		}
		for k, truth := range p.truths[i] {
			miss := min(math.Abs(predicted[k]-truth)/y.units[k], largestMiss)
			if !y.absolute {
				miss *= miss
			}
			sum += miss
		}
	}
	return sum, nil
}
