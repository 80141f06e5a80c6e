package formula

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

// This file describes the Forward method of each network. Each returns the formulas of its outputs.

func (b *builder) mlp(net nn.MLP, params []float64) []Expr {
	layers := net.Layers(params)
	values := b.layer(b.inputs, layers[0])
	for l, layer := range layers[1:] {
		name := "h"
		if len(layers) > 2 {
			name = fmt.Sprintf("h%d_", l+1)
		}
		hidden := b.step(name, fmt.Sprint("hidden layer ", l+1), values...)
		values = b.layer(hidden, layer)
	}
	return values
}

func (b *builder) layer(from *Block, layer nn.Layer) []Expr {
	var values []Expr
	for j, bias := range layer.Biases {
		sum := b.line(from, layer.Weights[j*layer.Inputs:][:layer.Inputs], bias)
		values = append(values, activate(sum, layer.Activation))
	}
	return values
}

func activate(sum Expr, activation nn.Activation) Expr {
	switch activation {
	case nn.Sigmoid:
		return apply(Sigmoid, sum)
	case nn.Tanh:
		return apply(Tanh, sum)
	case nn.ReLU:
		return apply(Max, number(0), sum)
	case nn.Step:
		return apply(IfAbove, sum, number(0), number(1), number(0))
	default:
		return sum
	}
}

func (b *builder) rbf(net rbf.Network, params []float64) []Expr {
	units := b.step("h", "the Gaussian units")
	for j := range net.Units {
		centre, width := net.Unit(params, j)
		widths := slices.Repeat([]float64{math.Sqrt2 * width}, net.Inputs)
		units.Values = append(units.Values, apply(Exp, b.logGaussian(centre, widths)))
	}
	var outputs []Expr
	for k := range net.Outputs {
		weights := net.Weights(params, k)
		outputs = append(outputs, b.line(units, weights[:net.Units], weights[net.Units]))
	}
	return outputs
}

func (b *builder) tsk(s fuzzy.System, params []float64) []Expr {
	logs := b.step("fit", "the logarithm of the strength of each rule")
	for j := range s.Rules {
		rule := s.Rule(params, j)
		widths := make([]float64, s.Inputs)
		for i := range widths {
			widths[i] = rule.Width(i)
		}
		logs.Values = append(logs.Values, b.logGaussian(rule.Centres, widths))
	}
	shares := b.step("share", "each rule's share of the answer", b.softmax(logs)...)
	var outputs []Expr
	for k := range s.Outputs {
		proposals := b.step(fmt.Sprintf("then%d_", k+1), fmt.Sprint("what each rule proposes for output ", k+1))
		for j := range s.Rules {
			line := s.Rule(params, j).Consequents[k*(s.Inputs+1):]
			proposals.Values = append(proposals.Values, b.line(b.inputs, line[:s.Inputs], line[s.Inputs]))
		}
		outputs = append(outputs, Expr{Op: Inner, Block: shares, Other: proposals})
	}
	return outputs
}

// line returns a weighted sum of a block.
func (b *builder) line(from *Block, weights []float64, bias float64) Expr {
	e := Expr{Op: Line, Block: from, Numbers: slices.Clone(weights), Number: bias}
	if from != b.inputs {
		return e
	}
	for i, s := range b.unscaled {
		e.Numbers[i] /= s.scale
		e.Number -= e.Numbers[i] * s.offset
	}
	return e
}

// logGaussian returns −Σ ((x − centre)/width)² over the inputs.
func (b *builder) logGaussian(centres, widths []float64) Expr {
	e := Expr{Op: Distance, Block: b.inputs}
	for i, s := range b.unscaled {
		e.Numbers = append(e.Numbers, s.offset+s.scale*centres[i])
		e.Widths = append(e.Widths, s.scale*widths[i])
	}
	return apply(Negate, e)
}

// softmax returns each value's share of the sum of their exponentials. Measured from the largest, those cannot overflow.
func (b *builder) softmax(logs *Block) []Expr {
	top := b.step(logs.Name+"_top", "", Expr{Op: Largest, Block: logs})
	powers := b.step(logs.Name+"_exp", "")
	for k := range logs.Values {
		powers.Values = append(powers.Values, apply(Exp, apply(Subtract, logs.at(k), top.at(0))))
	}
	ones := slices.Repeat([]float64{1}, len(logs.Values))
	total := b.step(logs.Name+"_sum", "", b.line(powers, ones, 0))
	var shares []Expr
	for k := range logs.Values {
		shares = append(shares, apply(Divide, powers.at(k), total.at(0)))
	}
	return shares
}
