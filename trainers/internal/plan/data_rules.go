package plan

import (
	"context"
	"sync"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/rules"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// WithRules returns d with the sums of a model's rules as its last inputs.
// The test rows of each fold are trained on with the sums of that fold's rules, which have not seen them.
func (d *Data) WithRules(model *rules.Set, folds []datasets.Fold, byFold []*rules.Set) *Data {
	enc := copyEncoder(d.Encoder)
	enc.Derived.Rules = model
	other := d.withEncoder(enc)
	other.ruleSums = make([]float64, TableRows(d.Table)*d.Outputs)
	for k, fold := range folds {
		d.sumRules(other.ruleSums, byFold[k], fold.Test)
	}
	return other
}

// sumRules stores the sums for some rows at their places in dst.
func (d *Data) sumRules(dst []float64, set *rules.Set, rows *datasets.Dataset) {
	encoder := d.newRowEncoder()
	var mu sync.Mutex // a row may be there twice
	parallel.Rows(rows.Len(), d.Inputs+len(set.Rules), func(from, to int) {
		batch := transform.NewBatch(transform.Derived{Rules: set}, d.Inputs)
		width := d.Inputs + d.Outputs
		raw, inputs := make([]float64, len(d.Encoder.Inputs)), make([]float64, batch.Rows()*width)
		for first := from; first < to; first += batch.Rows() {
			n := min(batch.Rows(), to-first)
			for r := range n {
				encoder.encode(inputs[r*width:][:d.Inputs], raw, rows, first+r)
			}
			transform.Limit(inputs)
			batch.Derive(inputs[:n*width])
			mu.Lock()
			for r := range n {
				sums := inputs[r*width+d.Inputs:][:d.Outputs]
				copy(dst[rows.TableRow(first+r)*d.Outputs:], sums)
			}
			mu.Unlock()
		}
	})
}

// EncodedColumns returns the number of inputs that rules can have conditions on. They come first.
func (d *Data) EncodedColumns() int { return transform.Width(transform.View(d.Encoder.Inputs)) }

// WithData returns p for data with other inputs, and so with a new network.
func (p Plan) WithData(ctx context.Context, d *Data) (other Plan, err error) {
	p.Data = d
	p.Network, p.Initial, err = p.newNetwork(ctx, d.Task)
	return p, err
}
