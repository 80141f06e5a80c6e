package objective

import (
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/nn"
)

// MLP returns the program of a multilayer perceptron.
func MLP(m nn.MLP) Program {
	p := Program{Load: kernel.Narrow, Reference: m}
	p.Inputs, p.Outputs = m.Dims()
	for _, width := range m.Sizes[1:] {
		p.Layers = append(p.Layers, Layer{Units: width, Activation: m.Hidden})
	}
	p.Layers[len(p.Layers)-1].Activation = m.Output
	return p
}
