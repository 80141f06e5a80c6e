package trainers

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

// This file merges the members of an ensemble into one wider network, so that nothing that uses a model needs to know of them.

// An averager is a family in which the mean of several networks of one shape is again a network.
// That of TSK systems is none, since each system divides by the strengths of its own rules.
type averager interface {
	// averageShape returns the shape of the mean of so many members.
	averageShape(net Network, members int) Network
	// average returns its parameters, given theirs.
	average(net Network, members [][]float64) []float64
}

// averageShape widens every hidden layer.
func (mlpFamily) averageShape(net Network, members int) Network {
	merged := net.(nn.MLP)
	merged.Sizes = slices.Clone(merged.Sizes)
	for l := 1; l < len(merged.Sizes)-1; l++ {
		merged.Sizes[l] *= members
	}
	return merged
}

// average sets the members' layers side by side, with no weights across. The output neurons take the mean of the members' sums.
func (mlpFamily) average(net Network, members [][]float64) []float64 {
	m := net.(nn.MLP)
	var layers [][]nn.Layer // by member
	for _, params := range members {
		layers = append(layers, m.Layers(params))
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
	head := len(m.Sizes) - 2
	for l := range head {
		for member := range members {
			for neuron := range m.Sizes[l+1] {
				merged = append(merged, placed(member, l, neuron)...)
			}
		}
	}
	for neuron := range m.Sizes[head+1] {
		sum := placed(0, head, neuron)
		for member := 1; member < len(members); member++ {
			floats.Add(sum, placed(member, head, neuron))
		}
		floats.Scale(1/float64(len(members)), sum)
		merged = append(merged, sum...)
	}
	return merged
}

func (rbfFamily) averageShape(net Network, members int) Network {
	merged := net.(rbf.Network)
	merged.Units *= members
	return merged
}

func (rbfFamily) average(net Network, members [][]float64) []float64 {
	n := net.(rbf.Network)
	share := 1 / float64(len(members))
	var merged []float64
	for _, params := range members {
		merged = append(merged, params[:n.Units*(n.Inputs+1)]...)
	}
	for k := range n.Outputs {
		bias := 0.0
		for _, params := range members {
			weights := n.Weights(params, k)
			for _, w := range weights[:n.Units] {
				merged = append(merged, share*w)
			}
			bias += share * weights[n.Units]
		}
		merged = append(merged, bias)
	}
	return merged
}
