package metaheur

import (
	"cmp"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// A Pack is a population: a set of points with their costs. A cost orders points as the
// problem does and is never NaN, so algorithms compare costs with < alone.
type Pack struct {
	X    [][]float64
	Cost []float64
	// Scored is 1 + the index of the sample that Cost was computed on, or 0 for a new population. [Run.Populate] sets it.
	Scored int
	// Values and Violation are nil, except in a pack from [Run.NewParetoPack]. They hold each member's objectives, within ±1e150,
	// and the sum of its excesses over the constraints. That is +Inf for a member that has no values.
	Values    [][]float64
	Violation []float64
}

// NewPack returns room for n points.
func (r *Run) NewPack(n int) Pack { return Pack{X: r.newMatrix(n), Cost: make([]float64, n)} }

func (r *Run) newMatrix(rows int) [][]float64 {
	// Whole cache lines per row, since neighbouring rows may belong to different workers.
	stride := (r.Dim() + 7) &^ 7
	data := make([]float64, rows*stride)
	m := make([][]float64, rows)
	for i := range m {
		m[i] = data[i*stride:][:r.Dim():r.Dim()]
	}
	return m
}

// Populate belongs at the top of Step, for the population whose costs the algorithm relies on. The
// first time, it draws the starting points, with the warm start as its first member, and evaluates it.
// After the problem's data was resampled, it evaluates the population again. It reports
// whether it evaluated anything, and then Step should return.
func (r *Run) Populate(p *Pack) bool { return r.populateWith(p, func([]float64) {}) }

// populateWith is Populate that lets adjust change each starting point before it is evaluated.
func (r *Run) populateWith(p *Pack, adjust func(x []float64)) bool {
	r.members = p
	sample := &r.state.Sample
	if p.Scored == sample.Index+1 {
		return false
	}
	first := p.Scored == 0
	p.Scored = sample.Index + 1
	sample.Cost += len(p.X)
	if !first {
		r.propose(*p, nil)
		return true
	}
	start := r.warmStart()
	known := r.bestTrials(len(p.X) / 2) // the other half keeps the population diverse
	r.propose(*p, func(i int, x []float64, rnd *Rand) {
		switch {
		case i == 0 && start != nil:
			copy(x, start)
		case i < len(known):
			copy(x, known[i])
		default:
			r.scatter(x, rnd)
		}
		adjust(x)
	})
	return true
}

// slice returns a view of the members from lo up to hi.
func (p Pack) slice(lo, hi int) Pack {
	return Pack{X: p.X[lo:hi], Cost: p.Cost[lo:hi], Scored: p.Scored}
}

// exchange swaps member i with member k of q, without copying coordinates.
func (p Pack) exchange(i int, q Pack, k int) {
	p.X[i], q.X[k] = q.X[k], p.X[i]
	p.Cost[i], q.Cost[k] = q.Cost[k], p.Cost[i]
	if p.isPareto() {
		p.Values[i], q.Values[k] = q.Values[k], p.Values[i]
		p.Violation[i], q.Violation[k] = q.Violation[k], p.Violation[i]
	}
}

// copyFrom makes p a copy of q, in the memory that p has if that is enough.
func (p *Pack) copyFrom(q Pack) {
	p.X = copyRows(p.X, q.X)
	p.Cost = append(p.Cost[:0], q.Cost...)
	p.Scored = q.Scored
	p.Values = copyRows(p.Values, q.Values)
	p.Violation = append(p.Violation[:0], q.Violation...)
}

// copyRows allocates the rows that dst lacks one by one, since they may outlive each other.
func copyRows(dst, src [][]float64) [][]float64 {
	if src == nil {
		return nil
	}
	dst = slices.Grow(dst[:0], len(src))[:len(src)]
	for i, row := range src {
		dst[i] = append(dst[i][:0], row...)
	}
	return dst
}

// is reports whether p and q are the same pack.
func (p Pack) is(q Pack) bool { return len(p.X) > 0 && len(q.X) > 0 && &p.X[0] == &q.X[0] }

// join returns a view of the members of the Pareto packs p and q together.
func (p Pack) join(q Pack) Pack {
	return Pack{
		X:         slices.Concat(p.X, q.X),
		Cost:      slices.Concat(p.Cost, q.Cost),
		Scored:    p.Scored,
		Values:    slices.Concat(p.Values, q.Values),
		Violation: slices.Concat(p.Violation, q.Violation),
	}
}

// pick returns a view of some members of a Pareto pack.
func (p Pack) pick(members []int) Pack {
	return Pack{
		X:         pareto.Pick(p.X, members),
		Cost:      pareto.Pick(p.Cost, members),
		Scored:    p.Scored,
		Values:    pareto.Pick(p.Values, members),
		Violation: pareto.Pick(p.Violation, members),
	}
}

// keepBetter exchanges each member with its trial if that is strictly better.
func (p Pack) keepBetter(trial Pack) {
	for i, cost := range trial.Cost {
		if cost < p.Cost[i] {
			p.exchange(i, trial, i)
		}
	}
}

// ranking returns the members' indices, best first and ties in order. It reuses
// order, which is quick to sort again when it holds the last ranking.
func (p Pack) ranking(order []int) []int {
	if len(order) != len(p.Cost) {
		order = make([]int, len(p.Cost))
		for i := range order {
			order[i] = i
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		ca, cb := p.Cost[a], p.Cost[b]
		switch {
		case ca < cb:
			return -1
		case ca > cb:
			return 1
		}
		return cmp.Compare(a, b)
	})
	return order
}

// keepNoWorse is keepBetter where a trial also wins a tie.
func (p Pack) keepNoWorse(trial Pack) {
	for i, cost := range trial.Cost {
		if cost <= p.Cost[i] {
			p.exchange(i, trial, i)
		}
	}
}

// remember copies in each member of moved that is better than its memory.
func (p Pack) remember(moved Pack) {
	for i, cost := range moved.Cost {
		if cost < p.Cost[i] {
			p.Cost[i] = cost
			copy(p.X[i], moved.X[i])
		}
	}
}

// populateMemory is Populate for members that remember their best point, and start there.
func (r *Run) populateMemory(memory, positions *Pack) bool {
	first := memory.Scored == 0
	evaluated := r.Populate(memory)
	r.members = positions // the members are where the step moves them, and not where they did best
	if first {
		for i, x := range memory.X {
			copy(positions.X[i], x)
		}
	}
	return evaluated
}
