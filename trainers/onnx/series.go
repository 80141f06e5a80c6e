package onnx

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
)

func hasBase(f datasets.Feature) bool { return f.From > 0 }

// bases returns what each of the features is measured from, as [datasets.Encoder.Base] does.
func (g *graph) bases(raw string, enc *datasets.Encoder, features []datasets.Feature) string {
	var columns []int
	var fills []float64
	var based []byte
	for _, f := range features {
		column := max(f.From-1, 0)
		columns = append(columns, column)
		fills = append(fills, enc.Inputs[column].Fill)
		based = append(based, boolean(hasBase(f)))
	}
	x := g.columns(raw, columns...)
	x = g.op("Where", g.op("IsNaN", x), g.vector(fills...), x)
	return g.op("Where", g.constant(boolType, based, len(based)), x, g.vector(0))
}

// lessBases returns the raw inputs, less what each is measured from.
func (g *graph) lessBases(raw string, enc *datasets.Encoder) string {
	if !slices.ContainsFunc(enc.Inputs, hasBase) {
		return raw
	}
	return g.op("Sub", raw, g.bases(raw, enc, enc.Inputs))
}
