// Package rbf defines networks of Gaussian radial basis functions whose parameters are one flat vector.
package rbf

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/internal/cluster"
)

const (
	maxSize = 1 << 20 // keeps the count of parameters far from overflow
	// MinWidth replaces any width that is nearer to zero.
	MinWidth = 1e-6
)

// A Network is the shape of an RBF network. Unit j answers exp(−‖x − c_j‖²/(2b_j²)),
// and each output is a weighted sum of the units plus a bias.
//
// Its parameter vector holds for each unit the centre and then the width, and
// after those, for each output, the weights and then the bias.
type Network struct {
	Inputs  int `json:"inputs"`
	Units   int `json:"units"`
	Outputs int `json:"outputs"`
}

// Validate reports whether the shape is usable. The other methods assume that it is.
func (n Network) Validate() error {
	if min(n.Inputs, n.Units, n.Outputs) < 1 || max(n.Inputs, n.Units, n.Outputs) > maxSize {
		return fmt.Errorf("the sizes of %v are not all between 1 and %d", n, maxSize)
	}
	return nil
}

// String returns a description such as "rbf 2-5-1".
func (n Network) String() string { return fmt.Sprintf("rbf %d-%d-%d", n.Inputs, n.Units, n.Outputs) }

// Dims returns the number of inputs and outputs.
func (n Network) Dims() (inputs, outputs int) { return n.Inputs, n.Outputs }

// NumParams returns the length of the parameter vector.
func (n Network) NumParams() int { return n.Units*(n.Inputs+1) + n.Outputs*(n.Units+1) }

// ScratchLen returns the length of the scratch space that Forward needs.
func (n Network) ScratchLen() int { return n.Units }

// Unit returns the centre of unit j, as a part of params, and its width.
func (n Network) Unit(params []float64, j int) (centre []float64, width float64) {
	unit := params[j*(n.Inputs+1):][:n.Inputs+1]
	return unit[:n.Inputs], max(math.Abs(unit[n.Inputs]), MinWidth)
}

// Weights returns the part of params with the weights of output k, followed by its bias.
func (n Network) Weights(params []float64, k int) []float64 {
	return params[n.Units*(n.Inputs+1)+k*(n.Units+1):][:n.Units+1]
}

// Forward computes the outputs for one row of inputs, in plain float64. It leaves the units' answers in scratch.
func (n Network) Forward(out, in, params, scratch []float64) {
	for j := range n.Units {
		centre, width := n.Unit(params, j)
		squaredDistance := 0.0
		for i, c := range centre {
			squaredDistance += (in[i] - c) * (in[i] - c)
		}
		scratch[j] = math.Exp(-squaredDistance / (2 * width * width))
	}
	for k := range n.Outputs {
		weights := n.Weights(params, k)
		out[k] = weights[n.Units] // the bias
		for j, h := range scratch[:n.Units] {
			out[k] += weights[j] * h
		}
	}
}

// Start returns parameters for at least one row of inputs: centres by k-means++,
// widths that reach the neighbouring centres, and weights of 0.
func (n Network) Start(rows [][]float64, rnd *rand.Rand) []float64 {
	params := make([]float64, 0, n.NumParams())
	units, _ := cluster.Place(context.Background(), rows, n.Units, rnd) // nothing cancels it
	for _, u := range units {
		params = append(params, u.Centre...)
		params = append(params, u.Width)
	}
	return params[:n.NumParams()] // the rest of the capacity is the weights
}
