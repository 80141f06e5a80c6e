package trainers

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// A buffer is the scratch space of one prediction.
type buffer struct {
	in, out, scratch []float64
	tile             *tileBuffer // nil until PredictBatch needs it
	batch            *transform.Batch
}

func (b *buffer) batchFor(m *Model) *transform.Batch {
	if b.batch == nil {
		b.batch = m.pipeline.NewBatch()
	}
	return b.batch
}

func newBuffer(net Network) *buffer {
	inputs, outputs := net.Dims()
	all := make([]float64, inputs+outputs+net.ScratchLen())
	return &buffer{in: all[:inputs], out: all[inputs : inputs+outputs], scratch: all[inputs+outputs:]}
}

// PredictRow answers for one row without allocating. Raw holds one number for each
// of the encoder's inputs: a value, a date in days since 1970-01-01 00:00 UTC, the index of a category, or NaN if it is missing.
// Dst, of length Outputs, receives the class scores or the targets' values. The result
// is the index of the predicted class, which follows [Model.Costs], or −1 for regression.
func (m *Model) PredictRow(dst, raw []float64) (class int, err error) {
	likeliest, err := m.scoreRow(dst, raw)
	if err != nil {
		return -1, err
	}
	return m.decide(dst, likeliest), nil
}

// scoreRow is PredictRow without the costs.
func (m *Model) scoreRow(dst, raw []float64) (class int, err error) {
	if err := m.checkSizes(raw, dst); err != nil {
		return -1, err
	}
	b := m.borrowBuffer()
	if err := m.encodeColumns(b.in, raw); err != nil {
		return -1, err
	}
	b.batchFor(m).Derive(b.in)
	m.net.Forward(b.out, b.in, m.params, b.scratch)
	class = m.decodeScores(dst, b.out, raw)
	m.buffers.Put(b)
	return class, nil
}

func (m *Model) borrowBuffer() *buffer {
	if b, ok := m.buffers.Get().(*buffer); ok {
		return b
	}
	return newBuffer(m.net)
}

// encodeColumns turns a raw row into the network's inputs, but for the derived ones.
func (m *Model) encodeColumns(in, raw []float64) error {
	if checked := m.pipeline.EncodeColumns(in, raw); checked {
		return nil
	}
	transform.Limit(in)
	return m.checkFinite(raw)
}

// decode turns the network's outputs for a raw row into its answer, and returns the class or −1.
func (m *Model) decode(dst, out, raw []float64) (class int) {
	likeliest := m.decodeScores(dst, out, raw)
	return m.decide(dst, likeliest)
}

// decodeScores is decode without the costs.
func (m *Model) decodeScores(dst, out, raw []float64) (class int) {
	class = output.Decode(dst, out, m.encoder, m.link == logistic)
	if m.encoder.Series != nil && class < 0 {
		for k := range dst {
			dst[k] += output.Base(m.encoder, raw, k)
		}
	}
	return class
}

func (m *Model) checkSizes(raw, outputs []float64) error {
	if err := m.checkFitted(); err != nil {
		return err
	}
	if len(raw) != len(m.encoder.Inputs) || len(outputs) != m.Outputs() {
		return fmt.Errorf("the model has %d inputs and %d outputs, not %d and %d",
			len(m.encoder.Inputs), m.Outputs(), len(raw), len(outputs))
	}
	return nil
}

func (m *Model) checkRow(raw, outputs []float64) error {
	if err := m.checkSizes(raw, outputs); err != nil {
		return err
	}
	return m.checkFinite(raw)
}

func (m *Model) checkFinite(raw []float64) error {
	for j, v := range raw {
		if math.IsInf(v, 0) {
			reason := fmt.Errorf("%v is not a finite number", v)
			return &datasets.CellError{Row: 1, Column: m.encoder.Inputs[j].Name, Text: fmt.Sprint(v), Err: reason}
		}
	}
	return nil
}
