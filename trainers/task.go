package trainers

import (
	"fmt"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// Limits on the sample that centres and rules are started from.
const (
	sampleRows  = 10_000
	sampleCells = 1_000_000
)

// A task is what a network has to learn, in encoded terms. It holds facts, and no choices.
type task struct {
	encoder *datasets.Encoder
	data    *datasets.Dataset // nil for an objective of the caller's own
	noisy   bool              // whether such an objective depends on a seed
	// byPart holds, if the encoder's codes were learnt from the data, the encoder to train with on each of its parts.
	byPart []*datasets.Encoder
	partOf []uint8 // for each row of the table
	// For a member of an ensemble: the rows of its own fold, and nil or a factor for each encoded input.
	held         *datasets.Dataset
	inputWeights []float64

	inputs, outputs int
	classes         int   // 0 for regression
	counts          []int // of the rows in each class
	rows            int
	// sample returns the encoded inputs of some or all of the rows.
	sample func() [][]float64
	// fingerprint tells the task from others in a checkpoint. It reads every cell, so it waits to be asked.
	fingerprint func() string
}

// newTableTask returns the task of learning those rows of a table that have a target.
func newTableTask(c Config, table *datasets.Dataset) (*task, error) {
	d := table.Labelled()
	if d.Len() == 0 {
		return nil, fmt.Errorf("%s: there are no rows to train on", d.Name())
	}
	enc, err := encoderFor(c, d)
	if err != nil {
		return nil, err
	}
	d, err = enc.Align(d)
	if err != nil {
		return nil, err
	}
	if d.Labelled().Len() < d.Len() {
		return nil, option.Errorf("Options.Targets",
			"%s: the model predicts %q, which is not this table's target", d.Name(), enc.Targets[0].Name)
	}
	if classes := d.Classes(); len(classes) > len(enc.Classes) {
		return nil, fmt.Errorf("%s: the model has no output for the class %q", d.Name(), classes[len(enc.Classes)])
	}
	t := &task{
		encoder:     enc,
		data:        d,
		outputs:     numOutputs(enc),
		classes:     len(enc.Classes),
		counts:      countClasses(d),
		rows:        d.Len(),
		fingerprint: table.Fingerprint,
	}
	if encodesRobustly(c) {
		t.learnCodes()
	}
	t.inputs = t.encoder.Width()
	t.sample = sync.OnceValue(t.sampleInputs)
	return t, nil
}

// rowEncoder returns a function that stores in dst the inputs to train on for row i of d, which is a part
// of the task's data. That returns the raw row, which is valid until the next call.
func (t *task) rowEncoder(d *datasets.Dataset) func(dst []float64, i int) (raw []float64) {
	raw := make([]float64, len(t.encoder.Inputs))
	quick := newQuickEncoder(t.encoder)
	return func(dst []float64, i int) []float64 {
		d.Row(raw, i)
		switch {
		case t.byPart != nil:
			t.byPart[t.partOf[d.TableRow(i)]].Encode(dst, raw)
		case !quick.encode(dst, raw):
			t.encoder.Encode(dst, raw)
		}
		if t.inputWeights != nil {
			floats.Mul(dst, t.inputWeights)
		}
		return raw
	}
}

// onFold returns the task of one member of an ensemble. It keeps the encoding, which all the members share.
func (t *task) onFold(fold datasets.Fold) *task {
	part := *t
	part.data = fold.Train
	part.held = fold.Test
	part.rows = fold.Train.Len()
	part.counts = countClasses(fold.Train)
	part.sample = sync.OnceValue(part.sampleInputs)
	return &part
}

// encoderFor returns the encoder of c.Init, or else learns one from d.
func encoderFor(c Config, d *datasets.Dataset) (*datasets.Encoder, error) {
	if c.Init == nil {
		return datasets.NewEncoder(d, defaultScaling(c))
	}
	if c.Init.encoder.Series == nil {
		return c.Init.encoder, nil
	}
	return c.Init.encoder.Continued(d)
}

func countClasses(d *datasets.Dataset) []int {
	if d.Task() != datasets.Classify {
		return nil
	}
	counts := make([]int, len(d.Classes()))
	for i := range d.Len() {
		counts[int(d.Target(i, 0))]++
	}
	return counts
}

// sampleInputs encodes evenly spaced rows.
func (t *task) sampleInputs() [][]float64 {
	encode := t.rowEncoder(t.data)
	rows := numeric.Spaced(t.rows, min(sampleRows, 1+sampleCells/t.inputs))
	sample := make([][]float64, len(rows))
	for i, row := range rows {
		sample[i] = make([]float64, t.inputs)
		encode(sample[i], row)
	}
	return sample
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
