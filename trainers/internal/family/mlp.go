package family

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// MLP is the family of multilayer perceptrons.
var MLP = withShape(Family{Name: "mlp", New: newMLP}, func(m nn.MLP) Network { return mlp{m} })

type mlp struct{ shape nn.MLP }

func newMLP(_ context.Context, o Options, t Task, _ *rand.Rand) (Network, []float64, error) {
	if err := o.refuseRules(); err != nil {
		return nil, nil, err
	}
	width, activation, output := defaultMLP(o, t)
	if o.Activation != nil {
		activation = *o.Activation
		// A shape that has nothing else wrong with it tells whether the activation exists.
		if err := CheckSizeOf("Config.Activation", nn.MLP{Sizes: []int{1, 1}, Hidden: activation}); err != nil {
			return nil, nil, err
		}
	}
	hidden := o.Hidden
	if len(hidden) == 0 {
		hidden = []int{width}
	} else if hidden[0] == 0 {
		hidden = nil
	}
	shape := nn.MLP{Sizes: slices.Concat([]int{t.Inputs}, hidden, []int{t.Outputs}), Hidden: activation, Output: output}
	return mlp{shape}, nil, CheckSizeOf("Config.Hidden", shape)
}

// defaultMLP returns the width of the one hidden layer, and the activations.
func defaultMLP(o Options, t Task) (width int, hidden, output nn.Activation) {
	switch {
	case o.Paper && o.LinearOutput:
		return paperWidth(t), nn.Sigmoid, nn.Identity
	case o.Paper:
		return paperWidth(t), nn.Sigmoid, nn.Sigmoid
	case o.Blockwise:
		return blockwiseWidth(o, t), blockwiseActivation(o, t), nn.Identity
	}
	return versions.HiddenUnits.In(o.Defaults), nn.Tanh, nn.Identity
}

func paperWidth(t Task) int {
	if t.Inputs == 1 {
		return 15
	}
	return 2*t.Inputs + 1
}

// blockwiseWidth grows with the outputs, as far as there are rows to fit the further units.
func blockwiseWidth(o Options, t Task) int {
	const widest = 256
	perOutput := math.Pow(float64(t.Rows)/1000, 0.4)
	width := versions.HiddenUnits.In(o.Defaults) + int(perOutput*float64(t.Outputs-1))
	return min(max(width, t.Outputs), widest)
}

// blockwiseActivation is ReLU for most classifiers. One with few rows for its inputs is regularised
// until it is nearly linear, which suits tanh. In a deep one, too many ReLU units die.
func blockwiseActivation(o Options, t Task) nn.Activation {
	if t.Classes > 0 && t.CoefficientsPerRow() <= 1 && len(o.Hidden) <= 1 {
		return nn.ReLU
	}
	return nn.Tanh
}

func (mlp) Family() *Family              { return MLP }
func (m mlp) Shape() Shape               { return m.shape }
func (m mlp) Program() objective.Program { return objective.MLP(m.shape) }

func (m mlp) hiddenSizes() []int { return m.shape.Sizes[1 : len(m.shape.Sizes)-1] }

func (m mlp) Traits() Traits {
	t := Traits{
		HiddenLayers: len(m.hiddenSizes()),
		LinearOutput: m.shape.Output == nn.Identity,
		StepUnits:    m.shape.Hidden == nn.Step,
		Steepness:    1,
	}
	if t.HiddenLayers > 0 {
		// Few inputs call for steep units, each with a narrow part of the range (Nguyen and Widrow 1990).
		t.Steepness = math.Pow(float64(m.shape.Sizes[1]), 1/float64(m.shape.Sizes[0]))
	}
	return t
}

func (mlp) Initial(context.Context, Task, *rand.Rand) ([]float64, error) { return nil, nil }

func (m mlp) Space(_ []float64, t Task, bound float64) *Space {
	gain := m.Traits().Steepness / 4
	if t.Noisy {
		// With less, a controller hardly acts. With more, it saturates. A noisy search rarely recovers from either.
		gain = 2
	}
	s := new(Space)
	for l, width := range m.shape.Sizes[1:] {
		for range width {
			s.addWeights(m.shape.Sizes[l]+1, gain, bound)
			s.endUnit()
		}
	}
	return s
}

func (m mlp) Glorot(params []float64, rnd *metaheur.Rand) {
	for l, units := range m.shape.Sizes[1:] {
		inputs := m.shape.Sizes[l]
		limit := math.Sqrt(6 / float64(inputs+units))
		layer := params[:units*(inputs+1)]
		for i := range layer {
			layer[i] = limit * (2*rnd.Float64() - 1)
		}
		params = params[len(layer):]
	}
}

func (m mlp) Describe() string {
	var widths []string
	for _, width := range m.hiddenSizes() {
		widths = append(widths, strconv.Itoa(width))
	}
	if len(widths) == 0 {
		return "linear: a perceptron without a hidden layer"
	}
	layers := plural.Count(len(widths), "hidden layer")
	return fmt.Sprintf("a multilayer perceptron of %s %v units in %s", plural.And(widths), m.shape.Hidden, layers)
}

func (m mlp) Formulas(b *formula.Builder, params []float64) []formula.Expr {
	layers := m.shape.Layers(params)
	values := layerFormulas(b, b.Inputs, layers[0])
	for l, layer := range layers[1:] {
		name := "h"
		if len(layers) > 2 {
			name = fmt.Sprintf("h%d_", l+1)
		}
		hidden := b.Step(name, fmt.Sprint("hidden layer ", l+1), values...)
		values = layerFormulas(b, hidden, layer)
	}
	return values
}

func layerFormulas(b *formula.Builder, from *formula.Block, layer nn.Layer) []formula.Expr {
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
