package formula

import "gonum.org/v1/gonum/floats"

// This file describes how the outputs of a network become a prediction.

// unscale adds the step that gives the targets in their own units.
func (b *builder) unscale(outputs []Expr) {
	values := b.step("out", "the prediction")
	for k, f := range b.enc.Targets {
		e := outputs[k]
		if b.ForReading && e.Op == Line {
			floats.Scale(f.Scale, e.Numbers)
			e.Number = f.Scale*e.Number + f.Offset
		} else {
			e = plus(apply(Multiply, number(f.Scale), e), f.Offset)
		}
		if f.From > 0 {
			e = apply(Add, e, b.base(f))
		}
		values.Values = append(values.Values, e)
	}
}

// classify adds the steps that give the score of each class.
func (b *builder) classify(outputs []Expr, areLogits bool) {
	if len(outputs) == 1 {
		outputs = b.bothClasses(outputs[0], areLogits)
	}
	b.Ranked = b.step("z", "one number for each class, of which the largest wins", outputs...)
	var scores []Expr
	switch {
	case areLogits && len(outputs) == 2:
		scores = []Expr{apply(Sigmoid, apply(Negate, b.Ranked.at(1))), apply(Sigmoid, b.Ranked.at(1))}
	case areLogits:
		scores = b.softmax(b.Ranked)
	default:
		for k := range outputs {
			scores = append(scores, apply(Max, number(0), apply(Min, number(1), b.Ranked.at(k))))
		}
	}
	b.step("out", "the score of each class", scores...)
}

// bothClasses turns the one output that a network has for two classes into two.
func (b *builder) bothClasses(output Expr, isLogit bool) []Expr {
	second := b.step("u", "the network's output, which speaks for the second class", output)
	if isLogit {
		return []Expr{b.line(second, []float64{0}, 0), second.at(0)}
	}
	return []Expr{b.line(second, []float64{-1}, 1), second.at(0)}
}
