package equations

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

// This file describes the Forward method of each network. Each returns the formulas of its outputs.

func (b *builder) mlp(net nn.MLP, params []float64) []formula.Expr {
	layers := net.Layers(params)
	values := b.layer(b.Inputs, layers[0])
	for l, layer := range layers[1:] {
		name := "h"
		if len(layers) > 2 {
			name = fmt.Sprintf("h%d_", l+1)
		}
		hidden := b.Step(name, fmt.Sprint("hidden layer ", l+1), values...)
		values = b.layer(hidden, layer)
	}
	return values
}

func (b *builder) layer(from *formula.Block, layer nn.Layer) []formula.Expr {
	var values []formula.Expr
	for j, bias := range layer.Biases {
		sum := b.Line(from, layer.Weights[j*layer.Inputs:][:layer.Inputs], bias)
		values = append(values, activate(sum, layer.Activation))
	}
	return values
}

func activate(sum formula.Expr, activation nn.Activation) formula.Expr {
	switch activation {
	case nn.Sigmoid:
		return formula.Apply(formula.Sigmoid, sum)
	case nn.Tanh:
		return formula.Apply(formula.Tanh, sum)
	case nn.ReLU:
		return formula.Apply(formula.Max, formula.Number(0), sum)
	case nn.Step:
		return formula.Apply(formula.IfAbove, sum, formula.Number(0), formula.Number(1), formula.Number(0))
	default:
		return sum
	}
}

func (b *builder) rbf(net rbf.Network, params []float64) []formula.Expr {
	units := b.Step("h", "the Gaussian units")
	for j := range net.Units {
		centre, width := net.Unit(params, j)
		widths := slices.Repeat([]float64{math.Sqrt2 * width}, net.Inputs)
		units.Values = append(units.Values, formula.Apply(formula.Exp, b.LogGaussian(centre, widths)))
	}
	var outputs []formula.Expr
	for k := range net.Outputs {
		weights := net.Weights(params, k)
		outputs = append(outputs, b.Line(units, weights[:net.Units], weights[net.Units]))
	}
	return outputs
}

func (b *builder) tsk(s fuzzy.System, params []float64) []formula.Expr {
	logs := b.Step("fit", "the logarithm of the strength of each rule")
	for j := range s.Rules {
		rule := s.Rule(params, j)
		widths := make([]float64, s.Inputs)
		for i := range widths {
			widths[i] = rule.Width(i)
		}
		logs.Values = append(logs.Values, b.LogGaussian(rule.Centres, widths))
	}
	shares := b.Step("share", "each rule's share of the answer", b.Softmax(logs)...)
	var outputs []formula.Expr
	for k := range s.Outputs {
		proposals := b.Step(fmt.Sprintf("then%d_", k+1), fmt.Sprint("what each rule proposes for output ", k+1))
		for j := range s.Rules {
			line := s.Rule(params, j).Consequents[k*(s.Inputs+1):]
			proposals.Values = append(proposals.Values, b.Line(b.Inputs, line[:s.Inputs], line[s.Inputs]))
		}
		outputs = append(outputs, formula.Expr{Op: formula.Inner, Block: shares, Other: proposals})
	}
	return outputs
}
