package rbf

import (
	"errors"
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// The paper's values for an [Adapter].
const (
	defaultRate     = 0.15
	defaultMomentum = 0.05
)

// An Adapter lets the output weights follow a plant, one sample at a time, by the
// delta rule with momentum. Centres and widths stay as they are. The rule is Eq. 15 of:
//
// X. Zhang and Z. Ming (2017). An optimized grey wolf optimizer based on a mutation operator
// and eliminating-reconstructing mechanism and its application. Frontiers of Information
// Technology & Electronic Engineering. https://doi.org/10.1631/FITEE.1601555
type Adapter struct {
	// Rate and Momentum start at the paper's 0.15 and 0.05. The weights diverge
	// when Rate times the sum of the squared activations, with 1 for the bias, stays above about 2.
	Rate, Momentum float64

	net    Network
	params []float64
	moves  []float64 // the last change of each parameter
	hidden []float64 // the units' activations, and then 1 for the bias
}

// NewAdapter returns an adapter that changes params in place.
func (n Network) NewAdapter(params []float64) (*Adapter, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if len(params) != n.NumParams() {
		return nil, fmt.Errorf("%v has %d parameters, not %d", n, n.NumParams(), len(params))
	}
	return &Adapter{
		Rate:     defaultRate,
		Momentum: defaultMomentum,
		net:      n,
		params:   params,
		moves:    make([]float64, len(params)),
		hidden:   make([]float64, n.Units+1),
	}, nil
}

// Update sets out to the prediction for in, and then moves the weights toward target.
func (a *Adapter) Update(out, in, target []float64) error {
	if a == nil || a.hidden == nil {
		return errors.New("rbf: the adapter is nil, or was not made by Network.NewAdapter")
	}
	n := a.net
	fits := len(in) == n.Inputs && len(out) == n.Outputs && len(target) == n.Outputs
	if !fits {
		return fmt.Errorf("%v was given %d inputs, %d outputs and %d targets", n, len(in), len(out), len(target))
	}
	n.Forward(out, in, a.params, a.hidden)
	a.hidden[n.Units] = 1
	for k, y := range target {
		residual := y - out[k]
		if !numeric.IsFinite(residual) {
			return fmt.Errorf("output %d is %v for the target %v; the weights are unchanged", k, out[k], y)
		}
	}
	for k, y := range target {
		weights := n.Weights(a.params, k)
		moves := n.Weights(a.moves, k)
		for j, h := range a.hidden {
			moves[j] = a.Rate*(y-out[k])*h + a.Momentum*moves[j] // Eq. 15
			weights[j] += moves[j]
		}
	}
	return nil
}
