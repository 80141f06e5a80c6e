package objective

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Unit is a neuron, an RBF unit or a TSK rule. Its parameters are one block of the block-coordinate descent.
type Unit struct {
	// Params holds the indices of the unit's own parameters, and then of the weights on its output if those are searched too.
	Params []int
	// Layer is the same for units that read the same inputs.
	Layer int

	index       int // in its layer
	own         int // the number of its own parameters
	firstWeight int // the first parameter that is penalised: centres and widths are not
}

// Gather returns the unit's entries of a vector with one for each of the network's parameters. It reuses dst.
func (u Unit) Gather(dst, all []float64) []float64 {
	dst = numeric.Resize(dst, len(u.Params))
	for j, i := range u.Params {
		dst[j] = all[i]
	}
	return dst
}

// FreeHead lifts the bounds on the head, given those on all the parameters.
func (p *Program) FreeHead(lower, upper []float64) {
	const far = 1e30 // finite in float32 too
	for _, i := range p.Head {
		if i != absent {
			lower[i], upper[i] = -far, far
		}
	}
}

// head returns the index of the last layer.
func (p *Program) head() int { return len(p.layers) - 1 }

// Units lists the units from the inputs on. Unless solveHead is set, they hold the head's weights too.
func (p *Program) Units(solveHead bool) []Unit {
	var units []Unit
	inputs, first := p.Inputs, 0
	for l, layer := range p.layers[:p.head()] {
		own, stride := layer.paramsPerUnit(inputs, p.Outputs)
		next := first + layer.units*stride
		for j := range layer.units {
			u := Unit{Params: lastOf(first+j*stride+own, own), Layer: l, index: j, own: own}
			if layer.kind != dense {
				u.firstWeight = own
			}
			switch {
			case l < p.head()-1:
				// The next layer's weights are searched with their own neurons.
			case solveHead:
			case layer.kind == rules:
				u.Params = lastOf(first+(j+1)*stride, stride)
			default:
				for k := range p.Outputs {
					u.Params = append(u.Params, p.headIndex(k, j))
				}
			}
			units = append(units, u)
		}
		inputs, first = layer.outputs(inputs), next
	}
	if solveHead || !p.hasBias() {
		return units
	}
	for k, neuron := range slices.Collect(slices.Chunk(p.Head, p.features+1)) {
		units = append(units, Unit{Params: neuron, Layer: p.head(), index: k, own: len(neuron)})
	}
	return units
}

// headIndex returns the index of the weight from a feature to an output. The bias is the weight of feature p.features.
func (p *Program) headIndex(output, feature int) int { return p.Head[output*(p.features+1)+feature] }

func (p *Program) hasBias() bool { return p.Head[p.features] != absent }

// paramsPerUnit returns the number of a unit's own parameters, and how far apart the units lie in the vector.
func (l layer) paramsPerUnit(inputs, outputs int) (own, stride int) {
	if l.kind == rules {
		return 2 * inputs, 2*inputs + outputs*(inputs+1)
	}
	return inputs + 1, inputs + 1
}

// unitWeights returns the number of the kernel's weights for a unit with so many parameters of its own.
func (l layer) unitWeights(own int) int {
	if l.kind == gaussians {
		return 2 * (own - 1)
	}
	return own
}

// loadUnit writes the kernel's weights for one unit's own parameters.
func (l layer) loadUnit(weights []float32, own []float64) {
	switch l.kind {
	case dense:
		kernel.Narrow(weights, own)
	case gaussians:
		loadGaussian(weights, own)
	case rules:
		loadRule(weights, own)
	}
}

// forward computes as many units as dst has lines. For a rule, it gives the logarithm of the firing strength.
func (l layer) forward(dst, in []kernel.Line, weights []float32) {
	switch l.kind {
	case dense:
		kernel.Dense(dst, in, weights)
		activate(l.activation, dst)
	case gaussians:
		kernel.Distance(dst, in, weights)
		kernel.Exp(dst)
	case rules:
		kernel.Distance(dst, in, weights)
	}
}
