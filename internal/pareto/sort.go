package pareto

import (
	"cmp"
	"slices"
)

// A Sorter does non-dominated sorting. It holds scratch space, and its zero value is ready for use.
type Sorter struct {
	order      order
	infeasible []int
	dominators []dominators // of each front
	fronts     [][]int
}

// Fronts returns the indices of the points that none dominates, then of those that only these dominate, and so on.
// A point that equals an earlier one counts as dominated by it, so that copies do not crowd out the others.
// Each front is in lexicographic order. The result is valid until the next call.
//
// A point with a violation above 0 is infeasible. Each of those is a front of its own, after the others and by rising violation.
func (s *Sorter) Fronts(points [][]float64, violations []float64) [][]int {
	s.order.sortLexicographically(points)
	s.fronts, s.infeasible = s.fronts[:0], s.infeasible[:0]
	for _, e := range s.order.entries {
		if violations[e.index] > 0 {
			s.infeasible = append(s.infeasible, e.index)
		} else {
			s.place(e.index, points[e.index])
		}
	}
	slices.SortStableFunc(s.infeasible, func(a, b int) int { return cmp.Compare(violations[a], violations[b]) })
	for _, i := range s.infeasible {
		s.openFront(i)
	}
	return s.fronts
}

// place puts a point into the first front in which none dominates it (Zhang et al. 2015).
func (s *Sorter) place(i int, p []float64) {
	for rank := range s.fronts {
		if s.dominators[rank].add(p) {
			s.fronts[rank] = append(s.fronts[rank], i)
			return
		}
	}
	rank := len(s.fronts)
	if rank == len(s.dominators) {
		s.dominators = append(s.dominators, dominators{})
	}
	s.dominators[rank].reset()
	s.dominators[rank].add(p)
	s.openFront(i)
}

// openFront adds a front of one point, in the memory of an earlier call's.
func (s *Sorter) openFront(i int) {
	rank := len(s.fronts)
	s.fronts = slices.Grow(s.fronts, 1)[:rank+1]
	s.fronts[rank] = append(s.fronts[rank][:0], i)
}
