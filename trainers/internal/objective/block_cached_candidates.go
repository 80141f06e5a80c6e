package objective

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// candidates runs the subproblem's unit on the kernel, once for each of a batch of steps.
//
// A neuron's weighted sum is linear in the step. So for one with many inputs, the sum and its change in each direction are
// worked out once, and a step then costs a multiply-add for each direction. That holds for the steps that meet no bound.
type candidates struct {
	st    *cachedState
	layer layer

	sums     tileBuffer // the change of the sum in each direction, and then the sum
	slack    float64    // the length below which a step may be run from the sums
	outward  []float64  // each direction's product with the unit's parameters
	fromSums bool       // whether the batch is run so

	// These have a part for each step.
	weights  []float32 // of the unit
	outgoing []float32 // the parameters that are not the unit's own
	growth   []float64 // of the sum of the squared weights
}

func (c *candidates) open(st *cachedState) {
	m := &st.subspace
	own, n := m.unit.own, len(m.directions)
	c.st = st
	c.layer = st.spec.Program.layers[m.unit.Layer]
	c.slack = 0
	if c.layer.kind == dense {
		c.slack = m.slack()
	}
	if c.slack == 0 {
		return
	}
	c.outward = numeric.Resize(c.outward, n)
	c.weights = numeric.Resize(c.weights, (n+1)*own)
	for d, direction := range m.directions {
		c.outward[d] = floats.Dot(direction, m.from)
		kernel.Narrow(c.weights[d*own:], direction[:own])
	}
	kernel.Narrow(c.weights[n*own:], m.from[:own])
	c.sums.reset(st.rows.numTiles(), n+1)
	st.eachTile(func(_ *stateWorker, t int) {
		kernel.Dense(c.sums.tile(t), st.inputs(m.unit.Layer, t), c.weights)
	})
}

// load prepares a batch of steps.
func (c *candidates) load(steps [][]float64) {
	m := &c.st.subspace
	own := m.unit.own
	c.growth = numeric.Resize(c.growth, len(steps))
	c.outgoing = numeric.Resize(c.outgoing, len(steps)*(len(m.from)-own))
	c.fromSums = c.slack > 0 && c.loadShort(steps)
	if c.fromSums && len(c.outgoing) == 0 {
		return
	}
	before := m.penalisedSquares(m.from)
	if !c.fromSums {
		c.weights = numeric.Resize(c.weights, len(steps)*c.layer.unitWeights(own))
	}
	for i, step := range steps {
		params := m.apply(step)
		c.growth[i] = m.penalisedSquares(params) - before
		kernel.Narrow(c.outgoingOf(i), params[own:])
		if !c.fromSums {
			c.layer.loadUnit(c.weightsFrom(i), params[:own])
		}
	}
}

// loadShort sets the weights and the growth of a batch that can be run from the sums, and reports whether it can.
func (c *candidates) loadShort(steps [][]float64) bool {
	c.weights = c.weights[:0]
	for i, step := range steps {
		var square, outward float64
		for d, distance := range step {
			square += distance * distance
			outward += distance * c.outward[d]
			c.weights = append(c.weights, float32(distance))
		}
		if !(math.Sqrt(square) < c.slack) {
			return false
		}
		c.weights = append(c.weights, 1, 0) // the present sum, and no bias
		c.growth[i] = 2*outward + square
	}
	return true
}

// forward sets dst to the unit's activations on tile t, after each of the steps from first on.
func (c *candidates) forward(dst []kernel.Line, first, t int) {
	in := c.st.inputs(c.st.subspace.unit.Layer, t)
	if c.fromSums {
		in = c.sums.tile(t)
	}
	c.layer.forward(dst, in, c.weightsFrom(first))
}

// weightsFrom returns the weights of the steps from i on.
func (c *candidates) weightsFrom(i int) []float32 { return c.weights[i*len(c.weights)/len(c.growth):] }

func (c *candidates) outgoingOf(i int) []float32 {
	n := len(c.outgoing) / len(c.growth)
	return c.outgoing[i*n:][:n]
}
