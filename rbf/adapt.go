package rbf

import (
	"fmt"
	"math"
)

// An Adapter lets the output weights follow a plant, one sample at a time, by the
// delta rule with momentum (Zhang and Ming 2017, Eq. 15). Centres and widths stay as they are.
type Adapter struct {
	// Rate and Momentum start at the paper's 0.15 and 0.05. The weights diverge
	// when Rate times the sum of the squared answers, with 1 for the bias, stays above about 2.
	Rate, Momentum float64

	net                   Network
	params, moves, hidden []float64
}

// NewAdapter returns an adapter that changes params in place.
func (n Network) NewAdapter(params []float64) (*Adapter, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if len(params) != n.NumParams() {
		return nil, fmt.Errorf("%v has %d parameters, not %d", n, n.NumParams(), len(params))
	}
	return &Adapter{Rate: 0.15, Momentum: 0.05, net: n, params: params, moves: make([]float64, len(params)), hidden: make([]float64, n.Units+1)}, nil
}

// Update sets out to the prediction for in, and then moves the weights toward target.
func (a *Adapter) Update(out, in, target []float64) error {
	n := a.net
	if len(in) != n.Inputs || len(out) != n.Outputs || len(target) != n.Outputs {
		return fmt.Errorf("%v was given %d inputs, %d outputs and %d targets", n, len(in), len(out), len(target))
	}
	n.Forward(out, in, a.params, a.hidden)
	a.hidden[n.Units] = 1
	for k, y := range target {
		if miss := y - out[k]; math.IsNaN(miss) || math.IsInf(miss, 0) {
			return fmt.Errorf("output %d is %v for the target %v; the weights are unchanged", k, out[k], y)
		}
	}
	for k, y := range target {
		weights, moves := n.Weights(a.params, k), n.Weights(a.moves, k)
		for j, h := range a.hidden {
			moves[j] = a.Rate*(y-out[k])*h + a.Momentum*moves[j]
			weights[j] += moves[j]
		}
	}
	return nil
}
