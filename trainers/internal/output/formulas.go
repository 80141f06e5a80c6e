package output

import (
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// Formulas adds the steps that [Decode] and [Base] make, given the formulas of the network's outputs.
func Formulas(b *formula.Builder, outputs []formula.Expr, enc *datasets.Encoder, logits bool) {
	if enc.Task == datasets.Classify {
		classify(b, outputs, logits)
	} else {
		unscale(b, outputs, enc)
	}
}

// unscale adds the step that gives the targets in their own units.
func unscale(b *formula.Builder, outputs []formula.Expr, enc *datasets.Encoder) {
	values := b.Step("out", "the prediction")
	for k, f := range enc.Targets {
		e := outputs[k]
		if b.ForReading && e.Op == formula.Line {
			floats.Scale(f.Scale, e.Numbers)
			e.Number = f.Scale*e.Number + f.Offset
		} else {
			e = formula.Plus(formula.Apply(formula.Multiply, formula.Number(f.Scale), e), f.Offset)
		}
		if f.From > 0 {
			e = formula.Apply(formula.Add, e, transform.BaseFormula(b, transform.View(enc.Inputs), f.From))
		}
		values.Values = append(values.Values, e)
	}
}

// classify adds the steps that give the score of each class.
func classify(b *formula.Builder, outputs []formula.Expr, areLogits bool) {
	if len(outputs) == 1 {
		outputs = bothClasses(b, outputs[0], areLogits)
	}
	b.Ranked = b.Step("z", "one number for each class, of which the largest wins", outputs...)
	var scores []formula.Expr
	switch {
	case areLogits && len(outputs) == 2:
		logit := b.Ranked.At(1)
		scores = []formula.Expr{formula.Apply(formula.Sigmoid, formula.Apply(formula.Negate, logit)), formula.Apply(formula.Sigmoid, logit)}
	case areLogits:
		scores = b.Softmax(b.Ranked)
	default:
		for k := range outputs {
			atMostOne := formula.Apply(formula.Min, formula.Number(1), b.Ranked.At(k))
			scores = append(scores, formula.Apply(formula.Max, formula.Number(0), atMostOne))
		}
	}
	b.Step("out", "the score of each class", scores...)
}

// bothClasses turns the one output that a network has for two classes into two.
func bothClasses(b *formula.Builder, output formula.Expr, isLogit bool) []formula.Expr {
	second := b.Step("u", "the network's output, which speaks for the second class", output)
	if isLogit {
		return []formula.Expr{b.Line(second, []float64{0}, 0), second.At(0)}
	}
	return []formula.Expr{b.Line(second, []float64{-1}, 1), second.At(0)}
}
