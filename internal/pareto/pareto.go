// Package pareto compares points that have several values, all of which are to be minimised.
// A point is the slice of its values. All have the same length, and none is NaN.
package pareto

import (
	"slices"
	"sort"
)

// Dominates reports whether a is no worse than b in every objective, and better in one.
func Dominates(a, b []float64) bool { return isNoWorse(a, b) && !slices.Equal(a, b) }

func isNoWorse(a, b []float64) bool {
	b = b[:len(a)]
	for k, v := range a {
		if v > b[k] {
			return false
		}
	}
	return true
}

// NonDominated returns the indices of the points that no other dominates, in lexicographic order. Of equal points it keeps the first.
func NonDominated(points [][]float64) []int {
	var kept []int
	var seen dominators
	var sorted order
	sorted.sortLexicographically(points)
	for _, e := range sorted.entries {
		if seen.add(points[e.index]) {
			kept = append(kept, e.index)
		}
	}
	return kept
}

// dominators holds what is needed of some points to tell whether they dominate one that follows them in lexicographic order.
// The first objective is then settled. With up to three, the other two form a staircase (Kung et al. 1975).
type dominators struct {
	stairs []stair     // the second objective rises, and the third falls
	points [][]float64 // with more objectives
}

type stair struct{ second, third float64 }

func (d *dominators) reset() { d.stairs, d.points = d.stairs[:0], d.points[:0] }

// add takes p in and reports true, unless an earlier point dominates or equals it.
func (d *dominators) add(p []float64) bool {
	switch len(p) {
	case 1:
		return d.addStair(stair{})
	case 2:
		return d.addStair(stair{third: p[1]})
	case 3:
		return d.addStair(stair{p[1], p[2]})
	}
	for _, q := range slices.Backward(d.points) {
		if isNoWorse(q[1:], p[1:]) {
			return false
		}
	}
	d.points = append(d.points, p)
	return true
}

func (d *dominators) addStair(s stair) bool {
	from := sort.Search(len(d.stairs), func(i int) bool { return d.stairs[i].second > s.second })
	to := from
	if from > 0 {
		before := d.stairs[from-1]
		if before.third <= s.third {
			return false
		}
		if before.second == s.second {
			from--
		}
	}
	for to < len(d.stairs) && d.stairs[to].third >= s.third {
		to++
	}
	if to == from+1 {
		d.stairs[from] = s
	} else {
		d.stairs = slices.Replace(d.stairs, from, to, s)
	}
	return true
}

// Bounds returns the least and the greatest value of each objective. Those of a front are its ideal and nadir points.
func Bounds(points [][]float64) (least, greatest []float64) {
	least, greatest = slices.Clone(points[0]), slices.Clone(points[0])
	for _, p := range points {
		for k, v := range p {
			least[k] = min(least[k], v)
			greatest[k] = max(greatest[k], v)
		}
	}
	return least, greatest
}

// Pick returns the items at the given indices.
func Pick[T any](items []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = items[index]
	}
	return picked
}
