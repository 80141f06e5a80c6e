package onnx

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// translate returns the graph that predicts as m does.
func translate(m *trainers.Model) (*graph, error) {
	enc := m.Encoder()
	g := newGraph()
	raw := g.input("input", len(enc.Inputs))
	x := g.encode(g.lessBases(raw, enc), enc)
	switch net := m.Network().(type) {
	case nn.MLP:
		x = g.mlp(x, net, m.Params())
	case rbf.Network:
		x = g.rbf(x, net, m.Params())
	case fuzzy.System:
		x = g.tsk(x, net, m.Params())
	default:
		return nil, fmt.Errorf("cannot export a %T", net)
	}
	if enc.Task == datasets.Classify {
		g.classify(x, len(enc.Classes), m.Probabilistic())
	} else {
		g.unscale(x, raw, enc)
	}
	return g, g.err
}

func (g *graph) mlp(x string, net nn.MLP, params []float64) string {
	for _, layer := range net.Layers(params) {
		x = g.dense(x, layer.Weights, layer.Biases)
		x = g.activate(x, layer.Activation)
	}
	return x
}

func (g *graph) activate(x string, activation nn.Activation) string {
	switch activation {
	case nn.Sigmoid:
		return g.op("Sigmoid", x)
	case nn.Tanh:
		return g.op("Tanh", x)
	case nn.ReLU:
		return g.op("Relu", x)
	case nn.Step:
		positive := g.op("Greater", x, g.vector(0))
		return g.asFloat(positive)
	default:
		return x
	}
}

// logGaussians returns −Σ ((x − centre)/width)² for each unit. A unit has one width, or one for each input.
func (g *graph) logGaussians(x string, units int, centres, widths []float64) string {
	d := g.op("Unsqueeze", x, g.ints(1)) // rows × 1 × inputs, so that each unit meets each row
	d = g.op("Sub", d, g.matrix(units, centres))
	d = g.op("Div", d, g.matrix(units, widths))
	squares := g.op("Mul", d, d)
	return g.op("Neg", g.sum(squares, 2))
}

func (g *graph) rbf(x string, net rbf.Network, params []float64) string {
	var centres, widths, weights, biases []float64
	for j := range net.Units {
		centre, width := net.Unit(params, j)
		centres = append(centres, centre...)
		widths = append(widths, math.Sqrt2*width)
	}
	for k := range net.Outputs {
		w := net.Weights(params, k)
		weights = append(weights, w[:net.Units]...)
		biases = append(biases, w[net.Units])
	}
	answers := g.op("Exp", g.logGaussians(x, net.Units, centres, widths))
	return g.dense(answers, weights, biases)
}

func (g *graph) tsk(x string, s fuzzy.System, params []float64) string {
	var centres, widths, weights, biases []float64
	for j := range s.Rules {
		rule := s.Rule(params, j)
		for i, centre := range rule.Centres {
			centres = append(centres, centre)
			widths = append(widths, rule.Width(i))
		}
		for line := range slices.Chunk(rule.Consequents, s.Inputs+1) {
			weights = append(weights, line[:s.Inputs]...)
			biases = append(biases, line[s.Inputs])
		}
	}
	strengths := g.op("Softmax", g.logGaussians(x, s.Rules, centres, widths))
	strengths = g.op("Unsqueeze", strengths, g.ints(2)) // rows × rules × 1
	proposals := g.dense(x, weights, biases)
	proposals = g.op("Reshape", proposals, g.ints(-1, s.Rules, s.Outputs))
	weighted := g.op("Mul", strengths, proposals)
	return g.sum(weighted, 1)
}

func (g *graph) classify(x string, classes int, logits bool) {
	// A network for two classes has one output, which becomes two.
	switch {
	case classes == 2 && logits:
		x = g.dense(x, []float64{0, 1}, []float64{0, 0}) // 0 and x
	case classes == 2:
		x = g.dense(x, []float64{-1, 1}, []float64{1, 0}) // 1 − x and x
	}
	var scores string
	if logits {
		scores = g.op("Softmax", x)
	} else {
		scores = g.op("Clip", x, g.scalar(0), g.scalar(1))
	}
	g.output("scores", scores, float32Type, classes)
	class := g.opWith("ArgMax", []message{attribute("axis", 1), attribute("keepdims", 0)}, x)
	g.output("class", class, int64Type)
}

func (g *graph) unscale(x, raw string, enc *datasets.Encoder) {
	targets := enc.Targets
	var offset, scale []float64
	for _, f := range targets {
		offset = append(offset, f.Offset)
		scale = append(scale, f.Scale)
	}
	x = g.op("Mul", x, g.vector(scale...))
	x = g.op("Add", x, g.vector(offset...))
	if slices.ContainsFunc(targets, hasBase) {
		x = g.op("Add", x, g.bases(raw, enc, targets))
	}
	g.output("values", x, float32Type, len(targets))
}
