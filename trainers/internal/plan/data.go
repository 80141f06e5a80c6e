package plan

import (
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// Limits on the sample that centres and rules start from.
const (
	sampleRows  = 10_000
	sampleCells = 1_000_000
)

// Data are the training rows with their fitted encoding.
type Data struct {
	family.Task
	// Table is nil for an objective of the caller's own.
	Table   *datasets.Dataset
	Encoder *datasets.Encoder
	// IsRobust says that the encoding may do more than scale numbers and one-hot encode categories.
	IsRobust bool
	// InputScales is nil, or multiplies each encoded input during training.
	InputScales []float64

	crossFit    *crossFit         // nil unless the encoding has learnt from the targets
	ruleSums    []float64         // nil, or the out-of-fold sums of the boosted rules, by row of the whole table
	ownFold     *datasets.Dataset // of a member of an ensemble: the rows that it is not trained on
	classCounts []float64         // by weight

	weights        rowWeights
	weightsInTable func() []float64
}

func newTableData(r Request, table *datasets.Dataset) (*Data, error) {
	rows := table.Labelled()
	if rows.Len() == 0 {
		return nil, fmt.Errorf("%s: there are no rows to train on", rows.Name())
	}
	enc, err := r.encoderFor(rows)
	if err != nil {
		return nil, err
	}
	rows, err = enc.Align(rows)
	if err != nil {
		return nil, err
	}
	if rows.Labelled().Len() < rows.Len() {
		return nil, option.Errorf("Options.Targets",
			"%s: the model predicts %q, which is not this table's target", rows.Name(), enc.Targets[0].Name)
	}
	if classes := rows.Classes(); len(classes) > len(enc.Classes) {
		return nil, fmt.Errorf("%s: the model has no output for the class %q", rows.Name(), classes[len(enc.Classes)])
	}
	d := &Data{Encoder: enc, IsRobust: r.encodesRobustly()}
	d.Outputs, d.Classes = output.Count(enc), len(enc.Classes)
	d.setRows(rows)
	if d.IsRobust {
		d.extendEncoding(r.encodingVersion())
	}
	d.Inputs = d.Encoder.Width()
	return d, nil
}

// encoderFor returns the encoder of r.Init, or else fits one to the rows.
func (r Request) encoderFor(rows *datasets.Dataset) (*datasets.Encoder, error) {
	if r.Init == nil {
		return datasets.NewEncoder(rows, r.defaultScaling())
	}
	return r.Init.Encoder.Continued(rows)
}

func (d *Data) setRows(rows *datasets.Dataset) {
	d.Table, d.Rows = rows, rows.Len()
	d.Sample = sync.OnceValue(d.sampleInputs)
	d.weights = weightsOf(rows)
	d.weightsInTable = sync.OnceValue(d.placeWeights)
	if d.Classes == 0 {
		return
	}
	d.classCounts = make([]float64, len(rows.Classes()))
	for i := range rows.Len() {
		d.classCounts[int(rows.Target(i, 0))] += d.weights.of(i)
	}
}

// OnFold returns the data of one member of an ensemble. The members share their encoding.
func (d *Data) OnFold(fold datasets.Fold) *Data {
	part := *d
	part.setRows(fold.Train)
	part.ownFold = fold.Test
	return &part
}

// WithColumns returns d with an edited encoding. Edit is given a copy of each input column, once for each of d's encoders.
func (d *Data) WithColumns(edit func(j int, f *datasets.Feature)) *Data {
	edited := func(enc *datasets.Encoder) *datasets.Encoder {
		enc = copyEncoder(enc)
		for j := range enc.Inputs {
			edit(j, &enc.Inputs[j])
		}
		return enc
	}
	other := d.withEncoder(edited(d.Encoder))
	if d.crossFit != nil {
		other.crossFit = &crossFit{foldOf: d.crossFit.foldOf}
		for _, enc := range d.crossFit.encoders {
			other.crossFit.encoders = append(other.crossFit.encoders, edited(enc))
		}
	}
	return other
}

// withEncoder returns a copy of d that has another encoder.
func (d *Data) withEncoder(enc *datasets.Encoder) *Data {
	other := *d
	other.Encoder, other.Inputs = enc, enc.Width()
	other.Sample = sync.OnceValue(other.sampleInputs)
	return &other
}

// copyEncoder returns a copy whose input columns can be changed.
func copyEncoder(enc *datasets.Encoder) *datasets.Encoder {
	other := *enc
	other.Inputs = slices.Clone(enc.Inputs)
	return &other
}

// Positive returns the rarer of two classes, by weight.
func (d *Data) Positive() int {
	const tie = 1e-6 // of a row, since the weights have been rounded
	if d.Classes == 2 && d.classCounts[1] <= d.classCounts[0]+tie {
		return 1
	}
	return 0
}

// A rowEncoder gives the inputs that a row is trained on with. It is safe for concurrent use.
type rowEncoder struct {
	data      *Data
	pipelines []*transform.Pipeline // one, or one for each fold of cross-fitting
}

func (d *Data) newRowEncoder() rowEncoder {
	encoders := []*datasets.Encoder{d.Encoder}
	if d.crossFit != nil {
		encoders = d.crossFit.encoders
	}
	e := rowEncoder{data: d}
	for _, enc := range encoders {
		encoding := transform.Of(enc.Inputs, enc.Derived)
		if d.ruleSums != nil {
			encoding.Rules = nil
		}
		e.pipelines = append(e.pipelines, transform.NewPipeline(encoding))
	}
	return e
}

// encode reads row i of some of the data's rows into raw, and stores its inputs in dst.
func (e rowEncoder) encode(dst, raw []float64, rows *datasets.Dataset, i int) {
	rows.Row(raw, i)
	pipeline := e.pipelines[0]
	if c := e.data.crossFit; c != nil {
		pipeline = e.pipelines[c.foldOf[rows.TableRow(i)]]
	}
	pipeline.Encode(dst, raw)
	if sums, n := e.data.ruleSums, e.data.Outputs; sums != nil {
		copy(dst[len(dst)-n:], sums[rows.TableRow(i)*n:])
	}
	if e.data.InputScales != nil {
		floats.Mul(dst, e.data.InputScales)
	}
}

// sampleInputs encodes evenly spaced rows.
func (d *Data) sampleInputs() [][]float64 {
	encoder := d.newRowEncoder()
	raw := make([]float64, len(d.Encoder.Inputs))
	rows := numeric.Spaced(d.Rows, min(sampleRows, 1+sampleCells/d.Inputs))
	sample := make([][]float64, len(rows))
	for i, row := range rows {
		sample[i] = make([]float64, d.Inputs)
		encoder.encode(sample[i], raw, d.Table, row)
	}
	return sample
}
