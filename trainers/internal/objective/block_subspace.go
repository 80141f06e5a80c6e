package objective

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A subspace turns a step along some directions into the parameters of a unit.
type subspace struct {
	lower, upper []float64 // of all the parameters
	unit         Unit
	directions   [][]float64

	matrix                   kernel.Matrix // whose columns are the directions
	from, least, most, moved []float64     // the unit's parameters, their bounds, and room for the result
}

func (m *subspace) open(u Unit, directions [][]float64, params []float64) {
	m.unit, m.directions = u, directions
	m.matrix.Reset(len(u.Params), len(directions))
	for d, direction := range directions {
		m.matrix.SetColumn(d, direction)
	}
	m.from = u.Gather(m.from, params)
	m.least = u.Gather(m.least, m.lower)
	m.most = u.Gather(m.most, m.upper)
	m.moved = numeric.Resize(m.moved, kernel.Padded(len(u.Params)))
}

// apply returns the unit's parameters after a step, within their bounds. They are valid until the next call.
func (m *subspace) apply(step []float64) []float64 {
	moved := m.matrix.MulVec(m.moved, step)
	floats.Add(moved, m.from)
	kernel.Clip(moved, m.least, m.most)
	return moved
}

// slack returns the distance to the nearest bound.
func (m *subspace) slack() float64 {
	slack := math.Inf(1)
	for j, v := range m.from {
		slack = min(slack, v-m.least[j], m.most[j]-v)
	}
	return max(slack, 0)
}

// penalisedSquares sums the squares of the weights among some parameters of the unit.
func (m *subspace) penalisedSquares(params []float64) float64 {
	weights := params[m.unit.firstWeight:]
	return floats.Dot(weights, weights)
}
