package family

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/nn"
)

// This file holds what an ensemble and its model selection do to an MLP.

// Merged widens every hidden layer.
func (m mlp) Merged(members int) Network {
	m.shape.Sizes = slices.Clone(m.shape.Sizes)
	for l := range m.hiddenSizes() {
		m.hiddenSizes()[l] *= members
	}
	return m
}

// Average sets the members' layers side by side, with no weights across. The output neurons take the mean of the members' sums.
func (m mlp) Average(members [][]float64) []float64 {
	var layers [][]nn.Layer // by member
	for _, params := range members {
		layers = append(layers, m.shape.Layers(params))
	}
	// placed returns the weights of a neuron of one member, among zeros for the other members' part of the layer before.
	placed := func(member, l, neuron int) []float64 {
		layer := layers[member][l]
		row := make([]float64, layer.Inputs+1)
		first := 0
		if l > 0 {
			row = make([]float64, len(members)*layer.Inputs+1)
			first = member * layer.Inputs
		}
		copy(row[first:], layer.Weights[neuron*layer.Inputs:][:layer.Inputs])
		row[len(row)-1] = layer.Biases[neuron]
		return row
	}
	var merged []float64
	last := len(m.shape.Sizes) - 2
	for l := range last {
		for member := range members {
			for neuron := range m.shape.Sizes[l+1] {
				merged = append(merged, placed(member, l, neuron)...)
			}
		}
	}
	for neuron := range m.shape.Sizes[last+1] {
		sum := placed(0, last, neuron)
		for member := 1; member < len(members); member++ {
			floats.Add(sum, placed(member, last, neuron))
		}
		floats.Scale(1/float64(len(members)), sum)
		merged = append(merged, sum...)
	}
	return merged
}

func (m mlp) Width() int {
	if len(m.hiddenSizes()) == 0 {
		return 0
	}
	return m.hiddenSizes()[0]
}

func (m mlp) Resized(width int) Network {
	inputs, outputs := m.shape.Dims()
	m.shape.Sizes = []int{inputs, width, outputs}
	if width == 0 {
		m.shape.Sizes = []int{inputs, outputs}
	}
	return m
}

func (m mlp) InputWeights(params []float64) [][]float64 {
	inputs := m.shape.Sizes[0]
	units := make([][]float64, m.shape.Sizes[1])
	for j := range units {
		units[j] = params[j*(inputs+1):][:inputs]
	}
	return units
}

// Widen gives the further units random weights on the inputs, and weights of 0 in the output layer.
func (m mlp) Widen(params []float64, width int, rnd *rand.Rand) []float64 {
	units, perUnit := m.Width(), m.shape.Sizes[0]+1
	wider := slices.Clone(params[:units*perUnit])
	added := width - units
	deviation := 0.5 / math.Sqrt(float64(perUnit))
	for range added * perUnit {
		wider = append(wider, deviation*rnd.NormFloat64())
	}
	for output := range slices.Chunk(params[units*perUnit:], units+1) {
		weights, bias := output[:units], output[units:]
		wider = slices.Concat(wider, weights, make([]float64, added), bias)
	}
	return wider
}

// PassingOn needs a pair of units for each output, with opposite weights. For ReLU units their difference is the input.
// Tanh units get so small a weight that they are linear, to 1% within 8 standard deviations of a target.
func (m mlp) PassingOn(params []float64, own, passed float64) (Network, []float64) {
	inputs, outputs := m.shape.Dims()
	// alone returns weights on the further inputs, or on their pairs of units, that are 0 but for those of output k.
	alone := func(k int, weights ...float64) []float64 {
		all := make([]float64, outputs*len(weights))
		copy(all[k*len(weights):], weights)
		return all
	}
	units := m.Width()
	var wider []float64
	further := []float64{passed}
	if units > 0 {
		in, gain := 1.0, 1.0
		if m.shape.Hidden == nn.Tanh {
			in, gain = 0.02, 0.04
		}
		for unit := range slices.Chunk(params[:units*(inputs+1)], inputs+1) {
			wider = append(wider, slices.Concat(unit[:inputs], make([]float64, outputs), unit[inputs:])...)
		}
		for k := range outputs {
			for _, weight := range []float64{in, -in} {
				wider = append(wider, slices.Concat(make([]float64, inputs), alone(k, weight), []float64{0})...)
			}
		}
		params = params[units*(inputs+1):]
		further = []float64{passed / gain, -passed / gain}
	}
	sources := len(params)/outputs - 1
	for k := range outputs {
		neuron := floats.ScaleTo(make([]float64, sources+1), own, params[k*(sources+1):][:sources+1])
		wider = append(wider, slices.Concat(neuron[:sources], alone(k, further...), neuron[sources:])...)
	}
	m.shape.Sizes = []int{inputs + outputs, outputs}
	if units > 0 {
		m.shape.Sizes = []int{inputs + outputs, units + 2*outputs, outputs}
	}
	return m, wider
}
