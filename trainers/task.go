package trainers

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/objective"
)

// Limits on the sample that centres and rules are started from.
const (
	sampleRows  = 10_000
	sampleCells = 1_000_000
)

// A task is what a network has to learn, in encoded terms.
type task struct {
	encoder *datasets.Encoder
	data    *datasets.Dataset // nil for an objective of the user's own

	inputs, outputs, classes int
	counts                   []int     // of the rows in each class
	weights                  []float64 // of a row of each class
	// rows counts the training rows, and sample holds the encoded inputs of some or all of them.
	rows   int
	sample [][]float64
	link   link
}

func (c *Config) newTask(d *datasets.Dataset) (*task, error) {
	scaling := datasets.Standard
	if c.Paper {
		scaling = datasets.MinMax
	}
	enc, err := datasets.NewEncoder(d, scaling)
	if err == nil && c.Init != nil {
		enc = c.Init.encoder
	}
	if err == nil {
		d, err = enc.Align(d)
	}
	if err != nil {
		return nil, err
	}
	if len(d.Targets()) == 0 || d.Labelled().Len() < d.Len() {
		return nil, fmt.Errorf("%s: the model predicts %q, which is not this table's target (-target)", d.Name(), enc.Targets[0].Name)
	}
	t := &task{encoder: enc, data: d, inputs: enc.Width(), outputs: numOutputs(enc), classes: len(enc.Classes)}
	t.counts = make([]int, len(d.Classes()))
	for i := 0; i < d.Len() && t.classes > 0; i++ {
		t.counts[int(d.Target(i, 0))]++
	}
	if len(t.counts) > t.classes {
		return nil, fmt.Errorf("%s: the model has no output for the class %q", d.Name(), d.Classes()[t.classes])
	}
	t.rows = d.Len()
	raw := make([]float64, len(enc.Inputs))
	t.sample = make([][]float64, min(t.rows, sampleRows, 1+sampleCells/t.inputs))
	for i := range t.sample {
		t.sample[i] = make([]float64, t.inputs)
		d.Row(raw, i*t.rows/len(t.sample))
		enc.Encode(t.sample[i], raw)
	}
	return t, nil
}

// positive returns the rarer of two classes.
func (t *task) positive() int {
	if t.classes == 2 && t.counts[1] <= t.counts[0] {
		return 1
	}
	return 0
}

// numOutputs is one for each target or class, except that two classes share one.
func numOutputs(enc *datasets.Encoder) int {
	if len(enc.Classes) > 2 {
		return len(enc.Classes)
	}
	return len(enc.Targets)
}

// layOut encodes a part of the task's data.
func (t *task) layOut(spec *objective.Spec, d *datasets.Dataset) *objective.Rows {
	raw := make([]float64, len(t.encoder.Inputs))
	return spec.NewRows(d.Len(), func(i int, in, target []float64) float64 {
		d.Row(raw, i)
		t.encoder.Encode(in, raw)
		if t.classes > 0 {
			class := int(d.Target(i, 0))
			clear(target)
			target[class] = 1
			return t.weights[class]
		}
		for k, f := range t.encoder.Targets {
			target[k] = scale(d.Target(i, k), f)
		}
		return 1
	})
}

// scale encodes a regression target. Halving first keeps the difference from overflowing.
func scale(y float64, f datasets.Feature) float64 { return (y/2 - f.Offset/2) / f.Scale * 2 }
