package trainers

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A recipe says how to train the members of an entry.
type recipe struct {
	config Config
	task   *task
	// penalty is a multiple of the one that the config gives.
	penalty float64
	// parent is nil, or the entry whose members these go on from.
	parent *entry
	// reweighings counts the generations in which the inputs were weighed anew, this one included.
	reweighings int
	// onAllRows lets each member see its own fold too, which can then no longer judge it.
	onAllRows bool
}

// An entry is a recipe, with the members that have been trained by it.
type entry struct {
	recipe
	id      int
	began   int       // the evaluations that the fit had made before
	members []*member // by rising fold
}

// member returns that of a fold, or nil.
func (e *entry) member(fold int) *member {
	for _, m := range e.members {
		if m.fold == fold {
			return m
		}
	}
	return nil
}

// lossBeside returns the mean loss on held rows, over the folds that another entry has too, and the number of those rows.
func (e *entry) lossBeside(other *entry) (loss float64, rows int) {
	for _, m := range e.members {
		if other.member(m.fold) != nil {
			loss += m.heldLoss * float64(m.held.Len())
			rows += m.held.Len()
		}
	}
	loss /= float64(rows)
	if !(loss < math.MaxFloat64) {
		return math.MaxFloat64, rows
	}
	return loss, rows
}

// beats reports whether e's loss is below factor times the other's. An entry with a member beats nil.
func (e *entry) beats(other *entry, factor float64) bool {
	if e == nil || len(e.members) == 0 {
		return false
	}
	if other == nil {
		return true
	}
	own, _ := e.lossBeside(other)
	theirs, _ := other.lossBeside(e)
	return own < factor*theirs
}

// clearlyBeats is beats by more than the luck of the rows would explain.
func (e *entry) clearlyBeats(other *entry) bool {
	if e == nil || other == nil {
		return e.beats(other, 1)
	}
	_, rows := e.lossBeside(other)
	return e.beats(other, 1-luck(rows))
}

// result sums up the members' searches: their mean value, and BudgetSpent if that ended any.
func (e *entry) result() metaheur.Result {
	res := metaheur.Result{Stop: e.members[0].result.Stop, History: e.history()}
	for _, m := range e.members {
		res.Value += m.result.Value / float64(len(e.members))
		if m.result.Stop == metaheur.BudgetSpent {
			res.Stop = metaheur.BudgetSpent
		}
	}
	return res
}

// history returns the mean of the members' best values, as if they had searched in step, after that of the parent.
func (e *entry) history() []metaheur.Improvement {
	var history []metaheur.Improvement
	if e.parent != nil {
		history = e.parent.history()
	}
	for _, moment := range e.moments() {
		point, ok := e.meanAt(moment)
		if !ok {
			continue
		}
		// A stronger penalty raises the values. The curve then leaves out those that it can no longer claim.
		for len(history) > 0 && history[len(history)-1].Value <= point.Value {
			history = history[:len(history)-1]
		}
		history = append(history, point)
	}
	return history
}

// moments returns the counts of evaluations at which any member improved.
func (e *entry) moments() []int {
	var moments []int
	for _, m := range e.members {
		for _, point := range m.result.History {
			moments = append(moments, point.Evaluations)
		}
	}
	slices.Sort(moments)
	return slices.Compact(moments)
}

// meanAt returns the point of the history at which each member has made so many evaluations, unless one has no value yet.
func (e *entry) meanAt(moment int) (point metaheur.Improvement, ok bool) {
	point.Evaluations = e.began
	for _, m := range e.members {
		history := m.result.History
		next, _ := slices.BinarySearchFunc(history, moment+1, func(p metaheur.Improvement, n int) int { return p.Evaluations - n })
		if next == 0 {
			return point, false
		}
		point.Evaluations += min(moment, m.result.Evaluations)
		point.Value += history[next-1].Value / float64(len(e.members))
	}
	return point, true
}
