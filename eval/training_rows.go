package eval

import (
	"errors"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// predictTrainingRows is predict, but takes those of a long regression table through the float32 kernel, as their search did.
// In float64 they would take longer than reading the table.
func predictTrainingRows(m *trainers.Model, d *datasets.Dataset) (outcome, error) {
	const manyRows, rowsAtOnce = 100_000, 64
	if d == nil || d.Len() <= manyRows {
		return predict(m, d)
	}
	enc := m.Encoder()
	if enc.Task != datasets.Regress || enc.Series != nil || m.Training().Kernel == "float64" {
		return predict(m, d)
	}
	d, err := crossval.Labelled(enc, d)
	if err != nil {
		return outcome{}, err
	}
	inputs, outputs := len(enc.Inputs), m.Outputs()
	values := make([]float64, d.Len()*outputs)
	var mu sync.Mutex
	parallel.Rows(d.Len(), inputs, func(from, to int) {
		raw := make([]float64, rowsAtOnce*inputs)
		for first := from; first < to; first += rowsAtOnce {
			n := min(rowsAtOnce, to-first)
			for i := range n {
				d.Row(raw[i*inputs:], first+i)
			}
			if batchErr := m.PredictBatch(values[first*outputs:][:n*outputs], raw[:n*inputs]); batchErr != nil {
				mu.Lock()
				err = errors.Join(err, batchErr)
				mu.Unlock()
			}
		}
	})
	return newOutcome(d, &trainers.Predictions{Values: mat.NewDense(d.Len(), outputs, values)}, 0, nil), err
}
