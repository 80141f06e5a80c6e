package transform

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// differencing subtracts the last value of a series from an earlier one, or from the target.
// The network then sees and predicts changes, and so can follow a trend beyond the values that it was trained on.
// Package datasets decides on it with [ShouldDifference], since that takes several columns.
var differencing = mapping{
	step:  step{since: 2, usedBy: func(f *Feature) bool { return f.From > 0 }},
	apply: func(_ *Feature, x, base float64) float64 { return x - base },
	formula: func(c column, x term) term {
		return x.with(formula.Apply(formula.Subtract, x.Expr, BaseFormula(c.builder, c.inputs, c.From)))
	},
	rename: func(inputs []Feature, f *Feature, x label) label {
		return label{name: "(" + x.name + " - " + inputs[f.From-1].Name + ")"}
	},
}

// ShouldDifference reports whether the changes of a series vary less than its values,
// so that the last value is a better guess than the mean.
func ShouldDifference(values, lastValues []float64) bool {
	changes := floats.SubTo(make([]float64, len(values)), values, lastValues)
	return stat.Variance(changes, nil) < stat.Variance(values, nil)
}

// BaseFormula is the formula of [Base], for a differenced column.
func BaseFormula(b *formula.Builder, inputs []Feature, from int) formula.Expr {
	last := column{builder: b, raw: b.Columns.At(from - 1)}
	return last.orElse(last.raw, inputs[from-1].Fill)
}
