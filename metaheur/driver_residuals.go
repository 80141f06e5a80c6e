package metaheur

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Probes are the points of a finite difference: points near X whose residuals are to be compared with those at X. First come
// those that move X by Steps[k] in Coordinates[k] alone, in rising order of coordinate, and then the whole Points.
type Probes struct {
	X           []float64
	Coordinates []int
	Steps       []float64
	Points      [][]float64
	Team        Team

	cancelled func() bool
}

// Cancelled reports whether the run has been cancelled or is out of time, and so has no more use for
// these probes. A slow [Problem].Gram should ask now and then, from any goroutine, and return once it is true.
func (p Probes) Cancelled() bool { return p.cancelled != nil && p.cancelled() }

// Len returns the number of probes.
func (p Probes) Len() int { return len(p.Coordinates) + len(p.Points) }

// Point returns a copy of probe k, or of X if k is Len.
func (p Probes) Point(k int) []float64 {
	if whole := k - len(p.Coordinates); whole >= 0 && whole < len(p.Points) {
		return slices.Clone(p.Points[whole])
	}
	x := slices.Clone(p.X)
	if k < len(p.Coordinates) {
		x[p.Coordinates[k]] += p.Steps[k]
	}
	return x
}

func sumOfSquares(residuals func([]float64) []float64) func([]float64) float64 {
	return func(x []float64) float64 {
		r := residuals(x)
		return floats.Dot(r, r)
	}
}

// probe evaluates the probes and their centre, and returns the matrix that [Problem].Gram describes.
// If the run stops meanwhile, the matrix means nothing, and no further point is evaluated.
func (r *Run) probe(dst []float64, p Probes) []float64 {
	n := p.Len() + 1
	dst = numeric.Resize(dst, n*n)
	clear(dst)
	p.Team = r.scheduler.Pool()
	p.cancelled = r.leavingStep
	if r.problem.Gram != nil {
		r.problem.Gram(dst, p)
		r.state.Evaluations += n
	} else {
		r.state.Evaluations += residualGram(dst, p, r.problem.Residuals)
	}
	r.checkBudget()
	if r.stop == Running && p.Cancelled() {
		r.stop = r.halted()
	}
	return dst
}

// residualGram is [Problem].Gram with one call of residuals for each probe. It returns the number of calls made.
func residualGram(dst []float64, p Probes, residuals func([]float64) []float64) int {
	n := p.Len() + 1
	vectors := make([][]float64, n)
	var calls atomic.Int64
	p.Team.Do(n, 1, func(_, k, _ int) {
		if !p.Cancelled() {
			vectors[k] = slices.Clone(residuals(p.Point(k)))
			calls.Add(1)
		}
	})
	made := int(calls.Load())
	if made < n {
		return made
	}
	centre := vectors[n-1]
	for _, v := range vectors[:n-1] {
		if len(v) != len(centre) {
			dst[0] = math.NaN() // no step can be worked out
			return n
		}
		floats.Sub(v, centre)
	}
	p.Team.Do(n, 1, func(_, i, _ int) {
		for j := i; j < n; j++ {
			dst[i*n+j] = floats.Dot(vectors[i], vectors[j])
		}
	})
	return n
}
