package output

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// Formulas adds the steps that [Decode] and [Base] make, given the formulas of the network's outputs.
// Costs is nil, or what it costs to miss each class.
func Formulas(b *formula.Builder, outputs []formula.Expr, enc *datasets.Encoder, logits bool, costs []float64) {
	if enc.Task == datasets.Classify {
		classify(b, outputs, logits, costs)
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
func classify(b *formula.Builder, outputs []formula.Expr, areLogits bool, costs []float64) {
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
	if costs != nil {
		b.Ranked.About = "one number for each class"
		b.Ranked = rankByCost(b, scores, areLogits, costs)
	}
	b.Step("out", "the score of each class", scores...)
}

// rankByCost adds a step whose values are in the order of cost × score.
func rankByCost(b *formula.Builder, scores []formula.Expr, areLogits bool, costs []float64) *formula.Block {
	ranks := b.Step("rank", "each class's score times its share of the largest cost; the largest wins")
	if areLogits { // float32 would round a small probability to 0, whatever its cost
		ranks.About = "each class's number plus the logarithm of its cost; the largest wins"
		for k, cost := range costs {
			ranks.Values = append(ranks.Values, formula.Plus(b.Ranked.At(k), math.Log(cost)))
		}
		return ranks
	}
	for k, cost := range costs {
		ranks.Values = append(ranks.Values, formula.Apply(formula.Multiply, formula.Number(cost/floats.Max(costs)), scores[k]))
	}
	return ranks
}

// bothClasses turns the one output that a network has for two classes into two.
func bothClasses(b *formula.Builder, output formula.Expr, isLogit bool) []formula.Expr {
	second := b.Step("u", "the network's output, which speaks for the second class", output)
	if isLogit {
		return []formula.Expr{b.Line(second, []float64{0}, 0), second.At(0)}
	}
	return []formula.Expr{b.Line(second, []float64{-1}, 1), second.At(0)}
}
