package blockwise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// gradientStep is the finite-difference step for the gradient. It is short, since the curvature along it is only estimated.
const gradientStep = 0.01

// minimum is the Gauss-Newton step that stands in for DFGN: the preconditioner already holds the damped curvature, so only the
// gradient is measured. It returns the point at which that quadratic model is least. It costs an evaluation for each direction,
// and one more.
func (p *preconditioner) minimum() []float64 {
	dim := p.dim
	p.probes = objective.AxisSteps(p.probes, dim, gradientStep)
	values := make([]float64, dim+1)
	p.subproblem.Evaluate(p.probes, values)
	point, centre := values[:dim], values[dim]
	for d, value := range point {
		gradient := (value-centre)/gradientStep - p.curvature[d*dim+d]*gradientStep
		point[d] = -gradient / (2 * p.rise)
	}
	p.inverse.Forward(point)
	if !(floats.Norm(point, 2) < math.MaxFloat32) { // as when the objective is already 0
		return nil
	}
	return point
}
