package metaheur

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// An archive holds the non-dominated points of a run with several objectives, whatever the algorithm remembers.
// New points are merely appended, since it is much quicker to sift many at once. The names of its fields are part of the checkpoint format.
type archive struct {
	X, Values [][]float64
	// Violation is the least so far, and that of every point here.
	Violation float64
	// Sifted is the number of points that were left when the dominated ones were last dropped.
	Sifted int

	spare [][]float64 // the memory of dropped points, each with room for X and then Values
}

// leastSift is the number of new points that is worth sifting.
const leastSift = 2000

// add copies a point in, unless it has failed or others break the constraints less.
func (a *archive) add(x, values []float64, violation float64) {
	isFirst := len(a.X) == 0
	if hasFailed(values, violation) || !isFirst && violation > a.Violation {
		return
	}
	if isFirst || violation < a.Violation {
		a.keep(nil)
		a.Violation = violation
	}
	row := append(append(a.newRow(len(x)+len(values)), x...), values...)
	a.X = append(a.X, row[:len(x)])
	a.Values = append(a.Values, row[len(x):])
	if len(a.X) >= max(2*a.Sifted, a.Sifted+leastSift) {
		a.sift()
	}
}

func (a *archive) newRow(length int) []float64 {
	last := len(a.spare) - 1
	if last < 0 {
		return make([]float64, 0, length)
	}
	row := a.spare[last]
	a.spare = a.spare[:last]
	return row[:0]
}

// sift drops the dominated points, and thins the others if they are too many.
func (a *archive) sift() {
	a.keep(pareto.NonDominated(a.Values))
	capacity := a.capacity()
	if len(a.X) > capacity {
		a.keep(pareto.Thin(a.Values, capacity/2))
	}
}

// capacity limits the memory, and the time of a sift, which past three objectives grows with the square of the points.
func (a *archive) capacity() int {
	const mostNumbers, mostPoints, mostWithManyObjectives = 10_000_000, 50_000, 2 * pareto.MaxSize
	if len(a.Values[0]) > 3 {
		return mostWithManyObjectives
	}
	return min(max(mostNumbers/len(a.X[0]), mostWithManyObjectives), mostPoints)
}

// keep drops all but the points at the given indices, and puts those in that order.
func (a *archive) keep(indices []int) {
	x := pareto.Pick(a.X, indices)
	values := pareto.Pick(a.Values, indices)
	for _, i := range indices {
		a.X[i] = nil
	}
	for _, row := range a.X {
		if row != nil {
			a.spare = append(a.spare, row)
		}
	}
	a.X, a.Values = append(a.X[:0], x...), append(a.Values[:0], values...)
	a.Sifted = len(indices)
}

// front returns copies of at most n of the non-dominated points.
func (a *archive) front(n int) []Solution {
	best := pareto.NonDominated(a.Values)
	var front []Solution
	for _, i := range pareto.Pick(best, pareto.Subset(pareto.Pick(a.Values, best), n)) {
		front = append(front, Solution{X: slices.Clone(a.X[i]), Values: slices.Clone(a.Values[i]), Violation: a.Violation})
	}
	return front
}
