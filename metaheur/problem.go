package metaheur

import (
	"errors"
	"fmt"
	"math"
)

// A Problem is a function to minimise over a box. Its functions are called from
// several goroutines at once unless [Settings].Workers is 1, and must not keep
// or change the points they are given.
type Problem struct {
	// Lower and Upper are the finite bounds of each coordinate.
	Lower, Upper []float64

	// Func is the objective.
	Func func(x []float64) float64
	// NewEvaluator replaces Func for an objective that needs scratch space or
	// gains from seeing many points at once. Each worker calls it once.
	NewEvaluator func() Evaluator

	// Init draws a starting point into x. By default it is uniform in the box.
	Init func(x []float64, rnd *Rand)
}

// An Evaluator scores batches of points, one batch at a time.
type Evaluator interface {
	Evaluate(b Batch)
}

// A Batch is a set of points to score.
type Batch struct {
	X [][]float64
	// Values receives the objective at each point.
	Values []float64
	// Limits holds the value that each point has to beat. As soon as a point
	// is known to be above its limit, any value above the limit will do.
	Limits []float64
	// Team is nil unless there are too few points to share among the workers.
	// The evaluator may then give them work of its own.
	Team Team
}

// A Team lends a run's idle workers to its objective.
type Team interface {
	// Size returns the number of workers.
	Size() int
	// Do calls do on disjoint ranges of at most grain items that together
	// cover [0, n), and waits. Calls with the same worker number never overlap.
	Do(n, grain int, do func(worker, lo, hi int))
}

type funcEvaluator func(x []float64) float64

func (f funcEvaluator) Evaluate(b Batch) {
	for i, x := range b.X {
		b.Values[i] = f(x)
	}
}

func (p *Problem) validate() error {
	switch {
	case (p.Func == nil) == (p.NewEvaluator == nil):
		return errors.New("a problem needs exactly one of Func and NewEvaluator")
	case len(p.Lower) == 0 || len(p.Lower) != len(p.Upper):
		return fmt.Errorf("a problem needs bounds for each coordinate, and has %d lower and %d upper", len(p.Lower), len(p.Upper))
	}
	for j, lo := range p.Lower {
		if width := p.Upper[j] - lo; !(width >= 0) || math.IsInf(width, 0) {
			return fmt.Errorf("coordinate %d: the bounds [%v, %v] are not a finite range", j, lo, p.Upper[j])
		}
	}
	return nil
}
