// Package onnx exports a model for ONNX runtimes (IR version 8, opset 13).
//
// The graph's one input, "input", is a float32 matrix with a column for each of the
// model's input columns, unscaled: a number, the index of a category, or NaN if it is
// missing. A regression has the output "values". A classifier has "scores" and "class",
// an index. The metadata holds the JSON lists "columns", "categories" (one list for
// each column, empty for numbers), "targets" and "classes", and the word "task".
package onnx

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Write writes m as an ONNX model, with its imputing, scaling and one-hot encoding in the graph.
func Write(w io.Writer, m *trainers.Model) error {
	g, enc := &graph{message: message(nil).text(2, "wolfnet")}, m.Encoder()
	x := g.encode(g.input("input", len(enc.Inputs)), enc)
	switch net := m.Network().(type) {
	case nn.MLP:
		x = g.mlp(x, net, m.Params())
	case rbf.Network:
		x = g.rbf(x, net, m.Params())
	case fuzzy.System:
		x = g.tsk(x, net, m.Params())
	default:
		return fmt.Errorf("cannot export a %T", net)
	}
	if enc.Task == datasets.Classify {
		g.classify(x, len(enc.Classes), m.Probabilistic())
	} else {
		g.unscale(x, enc.Targets)
	}
	if g.err != nil {
		return g.err
	}
	model := message(nil).number(1, 8).text(2, "wolfnet").bytes(7, g.message).bytes(8, message(nil).number(2, 13))
	for _, entry := range metadata(enc) {
		model = model.bytes(14, message(nil).text(1, entry[0]).text(2, entry[1]))
	}
	_, err := w.Write(model)
	return err
}

func metadata(enc *datasets.Encoder) [][2]string {
	columns, targets, categories := []string{}, []string{}, [][]string{}
	for _, f := range enc.Inputs {
		columns, categories = append(columns, f.Name), append(categories, append([]string{}, f.Categories...))
	}
	for _, f := range enc.Targets {
		targets = append(targets, f.Name)
	}
	return [][2]string{
		{"task", enc.Task.String()}, {"columns", list(columns)}, {"categories", list(categories)},
		{"targets", list(targets)}, {"classes", list(append([]string{}, enc.Classes...))},
	}
}

func list[T string | []string](items []T) string {
	data, _ := json.Marshal(items) // strings always encode
	return string(data)
}

// encode repeats each column once for each input that it becomes, and then treats all of them alike.
func (g *graph) encode(raw string, enc *datasets.Encoder) string {
	var source []int
	var fill, offset, scale []float64
	var categorical []byte
	for j, f := range enc.Inputs {
		if len(f.Categories) == 0 {
			source, categorical = append(source, j), append(categorical, 0)
			fill, offset, scale = append(fill, f.Fill), append(offset, f.Offset), append(scale, f.Scale)
		}
		for index := range f.Categories {
			source, categorical = append(source, j), append(categorical, 1)
			fill, offset, scale = append(fill, -1), append(offset, float64(index)), append(scale, 1)
		}
	}
	if slices.ContainsFunc(scale, func(s float64) bool { return math.Abs(s) < 1e-37 }) {
		g.err = fmt.Errorf("a column's spread of %g does not fit ONNX's float32", slices.Min(scale))
	}
	x := g.opWith("Gather", []message{attribute("axis", 1)}, raw, g.ints(source...))
	x = g.op("Where", g.op("IsNaN", x), g.vector(fill...), x)
	x = g.op("Div", g.op("Sub", x, g.vector(offset...)), g.vector(scale...))
	return g.op("Where", g.constant(boolType, categorical, len(categorical)), g.asFloat(g.op("Equal", x, g.vector(0))), x)
}

func (g *graph) mlp(x string, net nn.MLP, params []float64) string {
	for _, l := range net.Layers(params) {
		x = g.dense(x, l.Weights, l.Biases)
		if kind, ok := map[nn.Activation]string{nn.Sigmoid: "Sigmoid", nn.Tanh: "Tanh", nn.ReLU: "Relu"}[l.Activation]; ok {
			x = g.op(kind, x)
		} else if l.Activation == nn.Step {
			x = g.asFloat(g.op("Greater", x, g.vector(0)))
		}
	}
	return x
}

// logGaussians returns −Σ ((x − centre)/width)² for each unit.
func (g *graph) logGaussians(x string, units int, centres, widths []float64) string {
	d := g.op("Sub", g.op("Unsqueeze", x, g.ints(1)), g.floats(centres, units, len(centres)/units))
	d = g.op("Div", d, g.floats(widths, units, len(widths)/units))
	return g.op("Neg", g.sum(g.op("Mul", d, d), 2))
}

func (g *graph) rbf(x string, net rbf.Network, params []float64) string {
	var centres, widths, weights, biases []float64
	for j := range net.Units {
		centre, width := net.Unit(params, j)
		centres, widths = append(centres, centre...), append(widths, math.Sqrt2*width)
	}
	for k := range net.Outputs {
		w := net.Weights(params, k)
		weights, biases = append(weights, w[:net.Units]...), append(biases, w[net.Units])
	}
	return g.dense(g.op("Exp", g.logGaussians(x, net.Units, centres, widths)), weights, biases)
}

func (g *graph) tsk(x string, s fuzzy.System, params []float64) string {
	var centres, widths, weights, biases []float64
	for j := range s.Rules {
		rule := s.Rule(params, j)
		for i, centre := range rule.Centres {
			centres, widths = append(centres, centre), append(widths, rule.Width(i))
		}
		for line := range slices.Chunk(rule.Consequents, s.Inputs+1) {
			weights, biases = append(weights, line[:s.Inputs]...), append(biases, line[s.Inputs])
		}
	}
	strengths := g.op("Unsqueeze", g.op("Softmax", g.logGaussians(x, s.Rules, centres, widths)), g.ints(2))
	proposals := g.op("Reshape", g.dense(x, weights, biases), g.ints(-1, s.Rules, s.Outputs))
	return g.sum(g.op("Mul", strengths, proposals), 1)
}

func (g *graph) classify(x string, classes int, logits bool) {
	switch {
	case classes == 2 && logits:
		x = g.dense(x, []float64{0, 1}, []float64{0, 0})
	case classes == 2:
		x = g.dense(x, []float64{-1, 1}, []float64{1, 0})
	}
	if logits {
		g.output("scores", g.op("Softmax", x), float32Type, classes)
	} else {
		g.output("scores", g.op("Clip", x, g.floats([]float64{0}), g.floats([]float64{1})), float32Type, classes)
	}
	g.output("class", g.opWith("ArgMax", []message{attribute("axis", 1), attribute("keepdims", 0)}, x), int64Type)
}

func (g *graph) unscale(x string, targets []datasets.Feature) {
	var offset, scale []float64
	for _, f := range targets {
		offset, scale = append(offset, f.Offset), append(scale, f.Scale)
	}
	g.output("values", g.op("Add", g.op("Mul", x, g.vector(scale...)), g.vector(offset...)), float32Type, len(targets))
}
