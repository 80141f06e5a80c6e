package metaheur

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// NewParetoPack returns room for n points with all their objectives. An algorithm that calls it in Start is one for several objectives.
//
// [Run.Populate] and [Run.Propose] rank such a pack as NSGA-II does. The whole part of a member's Cost is the number of its
// front, from 0 for the non-dominated members, and the fraction is less where the front is less crowded.
// [Run.Improve] keeps the best of the members and their trials together.
func (r *Run) NewParetoPack(n int) Pack {
	r.hasParetoPack = true
	p := r.NewPack(n)
	m := r.problem.numObjectives()
	p.Values = slices.Collect(slices.Chunk(make([]float64, n*m), m))
	p.Violation = slices.Repeat([]float64{math.Inf(1)}, n)
	return p
}

func (p Pack) isPareto() bool { return p.Values != nil }

// setValues stores the evaluation of member i, if p is a Pareto pack.
func (p Pack) setValues(i int, values []float64, violation float64) {
	switch {
	case !p.isPareto():
	case hasFailed(values, violation):
		p.discard(i)
	default:
		for k, v := range values {
			p.Values[i][k] = pareto.Clamp(v)
		}
		p.Violation[i] = min(violation, math.MaxFloat64)
	}
}

// discard ranks member i, which has no value, below all others.
func (p Pack) discard(i int) {
	p.Cost[i] = math.Inf(1)
	if p.isPareto() {
		clear(p.Values[i])
		p.Violation[i] = math.Inf(1)
	}
}

// dominates reports whether member i of p breaks the constraints less than that of q, or as much and has better values.
func (p Pack) dominates(q Pack, i int) bool {
	if p.Violation[i] != q.Violation[i] {
		return p.Violation[i] < q.Violation[i]
	}
	return pareto.Dominates(p.Values[i], q.Values[i])
}

// A pruning says how the last front that survives is cut to size.
type pruning int

const (
	oneAtATime pruning = iota // the crowding distances are updated after each removal
	allAtOnce
)

// A ranker does the survival of Pareto packs. It holds scratch space.
type ranker struct {
	sorter     pareto.Sorter
	crowding   pareto.Crowding
	values     [][]float64
	violations []float64
	costs      []float64 // +Inf for those that do not survive
}

// rank sets the costs of p.
func (k *ranker) rank(p Pack) { k.survive(p, Pack{}, oneAtATime) }

// survive leaves the best of both packs in p, with their costs. A trial takes the place of a member that it drives out.
func (k *ranker) survive(p, trial Pack, cut pruning) {
	// The trials come first, so that one wins a tie and the search can cross a plateau.
	k.values = append(append(k.values[:0], trial.Values...), p.Values...)
	k.violations = append(append(k.violations[:0], trial.Violation...), p.Violation...)
	k.costs = numeric.Resize(k.costs, len(k.values))
	for i := range k.costs {
		k.costs[i] = math.Inf(1)
	}
	room := len(p.X)
	for rank, front := range k.sorter.Fronts(k.values, k.violations) {
		if room <= 0 {
			break
		}
		k.admit(front, rank, room, cut)
		room -= len(front)
	}
	copy(trial.Cost, k.costs)
	copy(p.Cost, k.costs[len(trial.X):])
	p.replaceDropped(trial)
}

// trialSurvived reports whether trial i joined the pack in the last call of survive.
func (k *ranker) trialSurvived(i int) bool { return !math.IsInf(k.costs[i], 1) }

// admit gives a cost to as many members of a front as there is room for.
func (k *ranker) admit(front []int, rank, room int, cut pruning) {
	if len(front) == 1 {
		k.costs[front[0]] = float64(rank)
		return
	}
	k.crowding.Measure(k.values, front)
	excess := max(len(front)-room, 0)
	if cut == oneAtATime {
		k.crowding.Prune(excess)
	} else {
		k.crowding.Truncate(excess)
	}
	for member, distance := range k.crowding.Distances {
		if distance != pareto.Removed {
			k.costs[front[member]] = float64(rank) + 1/(2+distance)
		}
	}
}

// replaceDropped exchanges each member that costs +Inf with a trial that does not.
func (p Pack) replaceDropped(trial Pack) {
	vacant := 0
	for i, cost := range trial.Cost {
		if math.IsInf(cost, 1) {
			continue
		}
		vacant += slices.Index(p.Cost[vacant:], math.Inf(1))
		p.exchange(vacant, trial, i)
	}
}
