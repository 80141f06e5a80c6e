package blockwise

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// longestStep is how far a point at distance 1 moves a unit's parameters, where the objective is flat.
const longestStep = 0.3

// A frame turns the points that the algorithm tries into steps of a visit. It
// stretches them so that the objective curves about equally in all directions.
type frame struct {
	visit   objective.Visit
	stretch cholesky.Inverse
	// What it was opened with.
	dim       int
	rise      float64
	curvature []float64

	metric        []float64
	steps, probes [][]float64
}

// open measures a visit of dim directions. The curvature then adds at most rise to the objective, at a distance of 1.
func (f *frame) open(visit objective.Visit, dim int, rise float64) {
	f.visit = visit
	f.dim, f.rise = dim, rise
	f.curvature = visit.Curvature()
	f.metric = slices.Grow(f.metric[:0], dim*dim)[:dim*dim]
	// Rounding may leave the curvature indefinite, or an objective of 0 make it infinite. Then it counts for less, and at last nothing.
	for _, weight := range [...]float64{1, 1e-2, 1e-4, 0} {
		clear(f.metric)
		if weight > 0 {
			for i, c := range f.curvature {
				f.metric[i] = weight * c / rise
			}
		}
		for d := range dim {
			f.metric[d*dim+d] += 1 / (longestStep * longestStep)
		}
		factor, ok := cholesky.Factorise(f.metric, dim, dim)
		if ok {
			f.stretch.Set(factor)
			return
		}
	}
}

// stepsOf returns the step of each point. They are valid until the next call.
func (f *frame) stepsOf(points [][]float64) [][]float64 {
	for len(f.steps) < len(points) {
		f.steps = append(f.steps, nil)
	}
	for c, point := range points {
		f.steps[c] = append(f.steps[c][:0], point...)
		f.stretch.Backward(f.steps[c])
	}
	return f.steps[:len(points)]
}

func (f *frame) step(point []float64) []float64 { return f.stepsOf([][]float64{point})[0] }

func (f *frame) evaluate(points [][]float64, values []float64) {
	f.visit.Evaluate(f.stepsOf(points), values)
}
