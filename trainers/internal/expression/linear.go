package expression

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Linear is Weights·inputs + Constant. The weight of a fixed input is 0.
type Linear struct {
	Weights  []float64
	Constant float64
}

func (c *compiler) linearConstant(v float64) *Linear {
	return &Linear{Weights: make([]float64, len(c.names.Inputs)), Constant: v}
}

func (l *Linear) isConstant() bool {
	return l != nil && !slices.ContainsFunc(l.Weights, func(w float64) bool { return w != 0 })
}

// mapped returns l with f applied to each weight and the constant.
func (l *Linear) mapped(f func(float64) float64) *Linear {
	other := &Linear{Weights: make([]float64, len(l.Weights)), Constant: f(l.Constant)}
	for j, w := range l.Weights {
		other.Weights[j] = f(w)
	}
	return other
}

// plus returns l + factor·other.
func (l *Linear) plus(factor float64, other *Linear) *Linear {
	weights := floats.AddScaledTo(make([]float64, len(l.Weights)), l.Weights, factor, other.Weights)
	return &Linear{Weights: weights, Constant: l.Constant + factor*other.Constant}
}

// combine returns the result of an operator, whose function is f, or nil if that is not linear.
func combine(operator string, f func(a, b float64) float64, a, b *Linear) *Linear {
	switch {
	case a == nil || b == nil:
		return nil
	case a.isConstant() && b.isConstant():
		return &Linear{Weights: a.Weights, Constant: f(a.Constant, b.Constant)}
	case operator == "+":
		return a.plus(1, b)
	case operator == "-":
		return a.plus(-1, b)
	case operator == "*" && a.isConstant():
		return b.mapped(func(w float64) float64 { return a.Constant * w })
	case (operator == "*" || operator == "/") && b.isConstant():
		return a.mapped(func(w float64) float64 { return f(w, b.Constant) })
	}
	return nil
}
