package blockwise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// slopeProbe is the step by which the slope is measured. It is short, since the change of the slope along it is only estimated.
const slopeProbe = 0.01

// minimum is the Gauss-Newton step that stands in for DFGN: the frame already holds the damped curvature, so only the
// slope is measured. It returns the point at which that model of the objective is least.
// It costs an evaluation for each direction, and one more.
func (f *frame) minimum() []float64 {
	dim := f.dim
	if len(f.probes) != dim+1 {
		f.probes = slices.Collect(slices.Chunk(make([]float64, (dim+1)*dim), dim))
		for d := range dim {
			f.probes[d][d] = slopeProbe
		}
	}
	values := make([]float64, dim+1)
	f.visit.Evaluate(f.probes, values)
	point, centre := values[:dim], values[dim]
	for d, value := range point {
		slope := (value-centre)/slopeProbe - f.curvature[d*dim+d]*slopeProbe
		point[d] = -slope / (2 * f.rise)
	}
	f.stretch.Forward(point)
	if !(floats.Norm(point, 2) < math.MaxFloat32) { // as when the objective is already 0
		return nil
	}
	return point
}
