package plan

import (
	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// HeldOut holds rows of a regression, with the predictions of a network that was not trained on them.
type HeldOut struct {
	// Train is nil, or holds the rows that it was trained on.
	Rows, Train *datasets.Dataset
	// Predict stores those for row i in dst, in the targets' own units. It is for one goroutine.
	Predict func(dst []float64, i int)
}

// HeldOut returns the test rows of a fold with the predictions of p's network. What is cross-fitted has not seen them either.
func (p Plan) HeldOut(fold datasets.Fold, params []float64) HeldOut {
	rows := fold.Test
	net, enc := p.Network.Shape(), p.Data.Encoder
	encoder := p.Data.newRowEncoder()
	raw := make([]float64, len(enc.Inputs))
	in, out := make([]float64, p.Data.Inputs), make([]float64, p.Data.Outputs)
	scratch := make([]float64, net.ScratchLen())
	return HeldOut{Rows: rows, Train: fold.Train, Predict: func(dst []float64, i int) {
		encoder.encode(in, raw, rows, i)
		transform.Limit(in)
		net.Forward(out, in, params, scratch)
		output.Decode(dst, out, enc, false)
		for k := range dst {
			dst[k] += output.Base(enc, raw, k)
		}
	}}
}
