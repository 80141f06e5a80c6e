package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

// MLP returns the program of a multilayer perceptron.
func MLP(m nn.MLP) Program {
	p := Program{Reference: m, load: kernel.Narrow, direct: true}
	p.Inputs, p.Outputs = m.Dims()
	for _, width := range m.Sizes[1:] {
		p.layers = append(p.layers, layer{units: width, activation: m.Hidden})
	}
	p.layers[len(p.layers)-1].activation = m.Output
	p.features = m.Sizes[len(m.Sizes)-2]
	p.Head = lastOf(m.NumParams(), p.Outputs*(p.features+1))
	p.referenceFeatures = func(dst, in, scratch []float64) {
		if len(scratch) == 0 { // no hidden layer
			scratch = in
		}
		copy(dst, scratch[len(scratch)-len(dst):])
	}
	return p
}

// RBF returns the program of an RBF network.
func RBF(n rbf.Network) Program {
	return Program{
		Inputs:    n.Inputs,
		Outputs:   n.Outputs,
		Reference: n,
		Head:      lastOf(n.NumParams(), n.Outputs*(n.Units+1)),
		layers:    []layer{{kind: gaussians, units: n.Units}, {kind: dense, units: n.Outputs}},
		features:  n.Units,
		load: func(weights []float32, params []float64) {
			for j := range n.Units {
				loadGaussian(weights, params[j*(n.Inputs+1):][:n.Inputs+1])
				weights = weights[2*n.Inputs:]
			}
			kernel.Narrow(weights, params[n.Units*(n.Inputs+1):])
		},
		referenceFeatures: func(dst, _, scratch []float64) { copy(dst, scratch) },
	}
}

// loadGaussian writes the kernel's weights for the parameters of one RBF unit.
func loadGaussian(weights []float32, own []float64) {
	centre, width := rbf.Network{Inputs: len(own) - 1}.Unit(own, 0)
	scale := float32(1 / (math.Sqrt2 * width))
	for i, c := range centre {
		weights[2*i], weights[2*i+1] = float32(c), scale
	}
}

// loadRule writes the kernel's weights for the centres and widths of one TSK rule.
func loadRule(weights []float32, own []float64) {
	rule := fuzzy.Rule{Centres: own[:len(own)/2], Widths: own[len(own)/2:]}
	for i, c := range rule.Centres {
		weights[2*i], weights[2*i+1] = float32(c), float32(1/rule.Width(i))
	}
}

// TSK returns the program of a TSK system. Its features are each rule's normalised
// strength times each input and times 1, which makes the consequents a dense layer without bias.
func TSK(s fuzzy.System) Program {
	p := Program{
		Inputs:    s.Inputs,
		Outputs:   s.Outputs,
		Reference: s,
		layers:    []layer{{kind: rules, units: s.Rules}, {kind: dense, units: s.Outputs}},
		features:  s.Rules * (s.Inputs + 1),
	}
	perRule := s.NumParams() / s.Rules
	perLine := s.Inputs + 1 // the coefficients of one rule for one output, which follow its centres and widths
	for k := range s.Outputs {
		for j := range s.Rules {
			end := j*perRule + 2*s.Inputs + (k+1)*perLine
			p.Head = append(p.Head, lastOf(end, perLine)...)
		}
		p.Head = append(p.Head, absent)
	}
	p.load = func(weights []float32, params []float64) {
		head := weights[2*s.Rules*s.Inputs:]
		for j := range s.Rules {
			rule := s.Rule(params, j)
			loadRule(weights[2*j*s.Inputs:], params[j*perRule:][:2*s.Inputs])
			for k := range s.Outputs {
				kernel.Narrow(head[k*(p.features+1)+j*perLine:], rule.Consequents[k*perLine:][:perLine])
			}
		}
	}
	p.referenceFeatures = func(dst, in, strengths []float64) {
		for _, strength := range strengths {
			for i, x := range in {
				dst[i] = strength * x
			}
			dst[len(in)] = strength
			dst = dst[perLine:]
		}
	}
	return p
}

// lastOf returns the last n of the indices below end.
func lastOf(end, n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = end - n + i
	}
	return indices
}
