package blockwise

import (
	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// longestStep is how far a point at distance 1 moves a unit's parameters, where the objective is flat.
const longestStep = 0.3

// A preconditioner turns the points that the algorithm tries into steps of a subproblem. It rescales them so that the objective
// curves about equally in all directions.
type preconditioner struct {
	subproblem objective.Subproblem
	inverse    cholesky.Inverse
	// What it was opened with.
	dim       int
	rise      float64
	curvature []float64

	metric        []float64
	steps, probes [][]float64
}

// open measures the curvature of a subproblem with dim directions.
// The curvature then adds at most rise to the objective, at a distance of 1.
func (p *preconditioner) open(subproblem objective.Subproblem, dim int, rise float64) {
	p.subproblem = subproblem
	p.dim, p.rise = dim, rise
	p.curvature = subproblem.Curvature()
	p.metric = numeric.Resize(p.metric, dim*dim)
	// Rounding may leave the curvature indefinite, or an objective of 0 make it infinite. Then it counts for less, and at last nothing.
	for _, weight := range [...]float64{1, 1e-2, 1e-4, 0} {
		clear(p.metric)
		if weight > 0 {
			for i, c := range p.curvature {
				p.metric[i] = weight * c / rise
			}
		}
		for d := range dim {
			p.metric[d*dim+d] += 1 / (longestStep * longestStep)
		}
		factor, ok := cholesky.Factorise(p.metric, dim, dim)
		if ok {
			p.inverse.Set(factor)
			return
		}
	}
}

// stepsOf returns the step of each point. They are valid until the next call.
func (p *preconditioner) stepsOf(points [][]float64) [][]float64 {
	for len(p.steps) < len(points) {
		p.steps = append(p.steps, nil)
	}
	for c, point := range points {
		p.steps[c] = append(p.steps[c][:0], point...)
		p.inverse.Backward(p.steps[c])
	}
	return p.steps[:len(points)]
}

func (p *preconditioner) step(point []float64) []float64 { return p.stepsOf([][]float64{point})[0] }

func (p *preconditioner) evaluate(points [][]float64, values []float64) {
	p.subproblem.Evaluate(p.stepsOf(points), values)
}
