package pareto

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Crowding holds the crowding distances of one front (Deb et al. 2002). That of a point is the sum over the objectives of the gap
// between its two neighbours, as a share of the front's range. It is infinite at the ends. The zero value is ready for use.
type Crowding struct {
	// Distances has one entry for each member of the front. It is Removed for a member that Prune has taken out.
	Distances []float64

	axes  []axis
	order order
}

// Removed is less than any crowding distance.
const Removed = -1

// An axis lists the members of a front in the order of one objective.
type axis struct {
	values         []float64
	previous, next []int // none at an end
	scale          float64
}

const none = -1

// Measure computes the distances of a front. The values must be small enough to subtract.
func (c *Crowding) Measure(points [][]float64, front []int) {
	c.axes = numeric.Resize(c.axes, len(points[0]))
	for k := range c.axes {
		c.order.entries = c.order.entries[:0]
		for member, i := range front {
			c.order.entries = append(c.order.entries, entry{points[i][k], member})
		}
		c.order.sortByKey()
		c.axes[k].link(c.order.entries)
	}
	c.Distances = numeric.Resize(c.Distances, len(front))
	for member := range front {
		c.update(member)
	}
}

func (a *axis) link(order []entry) {
	n := len(order)
	a.values, a.previous, a.next = numeric.Resize(a.values, n), numeric.Resize(a.previous, n), numeric.Resize(a.next, n)
	last := none
	for _, e := range order {
		a.values[e.index] = e.key
		a.previous[e.index], a.next[e.index] = last, none
		if last != none {
			a.next[last] = e.index
		}
		last = e.index
	}
	a.scale = inverseOrZero(order[n-1].key - order[0].key)
}

// inverseOrZero returns 1/width, or 0 for a width that is too small to divide by.
func inverseOrZero(width float64) float64 {
	inverse := 1 / width
	if math.IsInf(inverse, 0) {
		return 0
	}
	return inverse
}

func (c *Crowding) update(member int) {
	if member == none {
		return
	}
	sum := 0.0
	for k := range c.axes {
		a := &c.axes[k]
		previous, next := a.previous[member], a.next[member]
		if previous == none || next == none {
			sum = math.Inf(1)
			break
		}
		sum += (a.values[next] - a.values[previous]) * a.scale
	}
	c.Distances[member] = sum
}

// Prune removes the most crowded member n times, and updates its neighbours each time (Kukkonen and Deb 2006).
func (c *Crowding) Prune(n int) {
	for range n {
		c.remove(c.mostCrowded())
	}
}

// Truncate removes the n most crowded members at once, and leaves the distances of the others as they are.
func (c *Crowding) Truncate(n int) {
	for range n {
		c.Distances[c.mostCrowded()] = Removed
	}
}

func (c *Crowding) mostCrowded() int {
	worst, least := none, math.Inf(1)
	for member, distance := range c.Distances {
		if distance <= least && distance != Removed {
			worst, least = member, distance
		}
	}
	return worst
}

func (c *Crowding) remove(member int) {
	c.Distances[member] = Removed
	for k := range c.axes {
		a := &c.axes[k]
		previous, next := a.previous[member], a.next[member]
		if previous != none {
			a.next[previous] = next
		}
		if next != none {
			a.previous[next] = previous
		}
	}
	for k := range c.axes {
		c.update(c.axes[k].previous[member])
		c.update(c.axes[k].next[member])
	}
}
