// Package nn defines multilayer perceptrons whose weights are one flat vector.
package nn

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxWidth keeps the count of parameters far from overflow.
const maxWidth = 1 << 20

// An MLP is the shape of a multilayer perceptron. Its parameter vector holds the
// layers in order, within a layer the neurons, and for each neuron its weights
// and then its bias.
type MLP struct {
	// Sizes holds the number of inputs, the width of each hidden layer, and the number of outputs.
	Sizes []int `json:"sizes"`
	// Hidden and Output are the activations of the hidden layers and of the last one.
	Hidden Activation `json:"hidden"`
	Output Activation `json:"output"`
}

// Validate reports whether the shape is usable. The other methods assume that it is.
func (m MLP) Validate() error {
	if len(m.Sizes) < 2 {
		return errors.New("an MLP needs inputs and outputs")
	}
	if slices.Min(m.Sizes) < 1 || slices.Max(m.Sizes) > maxWidth {
		return fmt.Errorf("the layer sizes %v are not all between 1 and %d", m.Sizes, maxWidth)
	}
	if !m.Hidden.known() || !m.Output.known() {
		return fmt.Errorf("unknown activation among %v and %v", m.Hidden, m.Output)
	}
	return nil
}

// String returns a description such as "mlp 4-9-3 (tanh)".
func (m MLP) String() string {
	activation := m.Hidden
	if len(m.Sizes) == 2 {
		activation = m.Output
	}
	sizes := make([]string, len(m.Sizes))
	for l, size := range m.Sizes {
		sizes[l] = strconv.Itoa(size)
	}
	return fmt.Sprintf("mlp %s (%v)", strings.Join(sizes, "-"), activation)
}

// Dims returns the number of inputs and outputs.
func (m MLP) Dims() (inputs, outputs int) { return m.Sizes[0], m.Sizes[len(m.Sizes)-1] }

// NumParams returns the length of the parameter vector.
func (m MLP) NumParams() int {
	n := 0
	for l, width := range m.Sizes[1:] {
		n += width * (m.Sizes[l] + 1)
	}
	return n
}

// ScratchLen returns the length of the scratch space that Forward needs.
func (m MLP) ScratchLen() int {
	n := 0
	for _, width := range m.Sizes[1 : len(m.Sizes)-1] {
		n += width
	}
	return n
}

// Forward computes the outputs for one row of inputs, in plain float64. It
// leaves the hidden layers' values in scratch, one after the other.
func (m MLP) Forward(out, in, params, scratch []float64) {
	for l, width := range m.Sizes[1:] {
		next := out
		activation := m.Output
		isHidden := l < len(m.Sizes)-2
		if isHidden {
			next, scratch = scratch[:width], scratch[width:]
			activation = m.Hidden
		}
		params = weigh(next[:width], in, params)
		for j, sum := range next[:width] {
			next[j] = activation.Apply(sum)
		}
		in = next
	}
}

// weigh stores the weighted sum of each neuron of a layer, and returns the parameters after it.
func weigh(sums, in, params []float64) []float64 {
	n := len(in)
	// Four sums at a time need not wait for one another.
	for ; len(sums) >= 4; sums, params = sums[4:], params[4*(n+1):] {
		a, b, c, d := params[:n+1], params[n+1:][:n+1], params[2*(n+1):][:n+1], params[3*(n+1):][:n+1]
		sumA, sumB, sumC, sumD := a[n], b[n], c[n], d[n] // the biases
		for i, x := range in {
			sumA += a[i] * x
			sumB += b[i] * x
			sumC += c[i] * x
			sumD += d[i] * x
		}
		sums[0], sums[1], sums[2], sums[3] = sumA, sumB, sumC, sumD
	}
	for j := range sums {
		sum := params[n]
		for i, x := range in {
			sum += params[i] * x
		}
		sums[j] = sum
		params = params[n+1:]
	}
	return params
}

// A Layer is a copy of one layer's parameters.
type Layer struct {
	Inputs, Outputs int
	// Weights has a row of Inputs values for each neuron.
	Weights, Biases []float64
	Activation      Activation
}

// Layers splits a parameter vector into its layers.
func (m MLP) Layers(params []float64) []Layer {
	layers := make([]Layer, len(m.Sizes)-1)
	for l := range layers {
		layer := Layer{Inputs: m.Sizes[l], Outputs: m.Sizes[l+1], Activation: m.Hidden}
		for range layer.Outputs {
			layer.Weights = append(layer.Weights, params[:layer.Inputs]...)
			layer.Biases = append(layer.Biases, params[layer.Inputs])
			params = params[layer.Inputs+1:]
		}
		layers[l] = layer
	}
	layers[len(layers)-1].Activation = m.Output
	return layers
}
