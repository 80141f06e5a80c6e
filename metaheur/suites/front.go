package suites

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// A Front is the true Pareto front of a [Function] with several objectives. It is safe for concurrent use.
//
// Its indicators score a set of points, each given by its values. They return NaN if a point has the wrong number
// of values or one that is not finite, and so do those of a nil Front.
type Front struct {
	points func() [][]float64
}

// NewFront returns the front of a [Function] of your own, from the values of points that are spread evenly over it.
// They may be the best known ones. Those that another dominates are left out.
func NewFront(values [][]float64) (*Front, error) {
	if len(values) == 0 || len(values[0]) < 2 {
		return nil, errors.New("a front needs points with at least two values")
	}
	for i, p := range values {
		if !isPoint(p, len(values[0])) {
			return nil, fmt.Errorf("point %d of the front does not have %d finite values", i, len(values[0]))
		}
	}
	points := cloneAll(pareto.Pick(values, pareto.NonDominated(values)))
	ideal, nadir := pareto.Bounds(points)
	for k := range ideal {
		if ideal[k] == nadir[k] {
			return nil, fmt.Errorf("objective %d is the same all over the front, which leaves no hypervolume", k)
		}
	}
	return newFront(func() [][]float64 { return points }), nil
}

func newFront(sample func() [][]float64) *Front { return &Front{points: sync.OnceValue(sample)} }

// Points returns a copy of the reference set. In a suite that is about 1,000 evenly spread points, or all 21 of UF5.
func (f *Front) Points() [][]float64 { return cloneAll(f.reference()) }

func cloneAll(points [][]float64) (clones [][]float64) {
	for _, p := range points {
		clones = append(clones, slices.Clone(p))
	}
	return clones
}

// IGD returns the inverted generational distance: the mean, over [Front.Points], of the distance to the nearest of values.
// Less is better. It is +Inf for an empty set.
func (f *Front) IGD(values [][]float64) float64 {
	if !f.canScore(values) {
		return math.NaN()
	}
	return pareto.IGD(values, f.reference())
}

// IGDPlus is [Front.IGD] with a distance that counts only the objectives in which a point is worse (Ishibuchi et al. 2015).
func (f *Front) IGDPlus(values [][]float64) float64 {
	if !f.canScore(values) {
		return math.NaN()
	}
	return pareto.IGDPlus(values, f.reference())
}

// Hypervolume returns the volume that values dominate, up to [Front.ReferencePoint]. More is better. It is 0 for an empty set.
func (f *Front) Hypervolume(values [][]float64) float64 {
	if !f.canScore(values) {
		return math.NaN()
	}
	return pareto.Hypervolume(values, f.ReferencePoint())
}

// ReferencePoint returns the far corner of the hypervolume: in each objective, the front's least value plus 1.1 times its range.
func (f *Front) ReferencePoint() []float64 {
	points := f.reference()
	if len(points) == 0 {
		return nil
	}
	ideal, nadir := pareto.Bounds(points)
	corner := make([]float64, len(ideal))
	for k, least := range ideal {
		corner[k] = least + 1.1*(nadir[k]-least)
	}
	return corner
}

func (f *Front) reference() [][]float64 {
	if f == nil || f.points == nil {
		return nil
	}
	return f.points()
}

func (f *Front) canScore(values [][]float64) bool {
	points := f.reference()
	if len(points) == 0 {
		return false
	}
	isBad := func(p []float64) bool { return !isPoint(p, len(points[0])) }
	return !slices.ContainsFunc(values, isBad)
}

func isPoint(values []float64, objectives int) bool {
	isNotFinite := func(v float64) bool { return !numeric.IsFinite(v) }
	return len(values) == objectives && !slices.ContainsFunc(values, isNotFinite)
}
