// Package trials presents the trials of a search as a page: the progress, the best trials, and which variables matter.
package trials

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// A Report holds the trials of a search, as [external.Command.ReadTrials] or [metaheur.Problem].OnTrial gives them.
type Report struct {
	Variables []external.Variable
	// Trials are in the order in which they ended. Their points are in the variables' own units, where a choice is its index.
	Trials []metaheur.Trial
	// Maximize says that greater values are better.
	Maximize bool
	// Missing counts the search's earlier trials that are not among Trials, as after resuming from a checkpoint.
	Missing int

	// Name is that of the file of trials or of the program, and Command repeats the search.
	// They and the Warnings are optional, and only the page shows them.
	Name, Command string
	Warnings      []string
}

// Best returns the index of the best trial or, with several objectives, those of the Pareto front in the order of their values.
// If no trial meets the constraints, it chooses among those that break them least.
// It leaves out failed trials and those outside the variables' ranges, so it may return none.
func (r *Report) Best() ([]int, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	return r.best(), nil
}

func (r *Report) check() error {
	if len(r.Variables) == 0 {
		return errors.New("a report needs at least one variable")
	}
	for i, t := range r.Trials {
		switch {
		case len(t.X) != len(r.Variables) || slices.ContainsFunc(t.X, isNotFinite):
			return fmt.Errorf("trial %d does not have a finite value for each of the %d variables", i, len(r.Variables))
		case len(valuesOf(t)) != r.objectives():
			return fmt.Errorf("trial %d has %d values, and the first has %d", i, len(valuesOf(t)), r.objectives())
		}
		for j, x := range t.X {
			v := &r.Variables[j]
			if v.Choices != nil && !allows(v, x) {
				return fmt.Errorf("trial %d: %v is not the index of a choice of %q", i, x, v.Name)
			}
		}
	}
	return nil
}

func isNotFinite(v float64) bool { return !numeric.IsFinite(v) }

func (r *Report) best() []int {
	ranked := r.ranked()
	if len(ranked) == 0 {
		return nil
	}
	least := violation(r.Trials[ranked[0]])
	ranked = slices.DeleteFunc(ranked, func(i int) bool { return violation(r.Trials[i]) > least })
	if r.objectives() == 1 {
		return ranked[:1]
	}
	costs := make([][]float64, len(ranked))
	for n, i := range ranked {
		costs[n] = floats.ScaleTo(make([]float64, r.objectives()), r.sign(), r.Trials[i].Values)
	}
	front := pareto.Pick(ranked, pareto.NonDominated(costs))
	if r.Maximize {
		slices.Reverse(front)
	}
	return front
}

// ranked returns the indices of the trials that can be the result: by their violation, and then by their first value.
func (r *Report) ranked() []int {
	ranked := r.where(r.isCandidate)
	slices.SortStableFunc(ranked, func(i, j int) int {
		a, b := r.Trials[i], r.Trials[j]
		return cmp.Or(cmp.Compare(violation(a), violation(b)), cmp.Compare(r.cost(a, 0), r.cost(b, 0)))
	})
	return ranked
}

// where returns the indices of the trials that meet a condition.
func (r *Report) where(holds func(metaheur.Trial) bool) (indices []int) {
	for i, t := range r.Trials {
		if holds(t) {
			indices = append(indices, i)
		}
	}
	return indices
}

func (r *Report) objectives() int {
	if len(r.Trials) == 0 {
		return 1
	}
	return len(valuesOf(r.Trials[0]))
}

// sign turns a value into a cost, of which less is better, and back.
func (r *Report) sign() float64 {
	if r.Maximize {
		return -1
	}
	return 1
}

func (r *Report) cost(t metaheur.Trial, objective int) float64 {
	return r.sign() * valuesOf(t)[objective]
}

func (r *Report) isCandidate(t metaheur.Trial) bool { return !t.Failed() && r.isInside(t) }

func (r *Report) isFeasible(t metaheur.Trial) bool { return r.isCandidate(t) && violation(t) == 0 }

// isInside is false for an earlier trial outside today's ranges.
func (r *Report) isInside(t metaheur.Trial) bool {
	for j, x := range t.X {
		if !allows(&r.Variables[j], x) {
			return false
		}
	}
	return true
}

// freeVariables returns the indices of those that are not fixed.
func (r *Report) freeVariables() (free []int) {
	for j, v := range r.Variables {
		if len(v.Choices) > 1 || v.Choices == nil && v.Low < v.High {
			free = append(free, j)
		}
	}
	return free
}

func allows(v *external.Variable, x float64) bool {
	if v.Choices != nil {
		return numeric.IsWhole(x) && x >= 0 && x < float64(len(v.Choices))
	}
	return x >= v.Low && x <= v.High && (!v.Integer || numeric.IsWhole(x))
}

func valuesOf(t metaheur.Trial) []float64 {
	if len(t.Values) > 0 {
		return t.Values
	}
	return []float64{t.Value}
}

// violation sums the excesses over the constraints.
func violation(t metaheur.Trial) (sum float64) {
	for _, g := range t.Constraints {
		sum += max(g, 0)
	}
	return sum
}
