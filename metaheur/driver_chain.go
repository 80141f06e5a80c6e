package metaheur

import (
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// A Chain runs algorithms one after the other inside one budget. Each starts
// from the best point so far, and runs its schedules over its own share.
type Chain struct {
	Stages []Algorithm
	// Split is the share of the budget for all but the last stage. By default every stage gets the same.
	Split *float64
}

func (c *Chain) split() param {
	return number("split", &c.Split, 1-1/float64(max(len(c.Stages), 1)), 0, 1, "share of the budget for all but the last stage")
}

func (c *Chain) params() []param {
	params := []param{c.split()}
	for _, a := range c.Stages {
		params = append(params, paramsOf(a)...)
	}
	return params
}

// String returns the spec that [Parse] turns into c.
func (c Chain) String() string {
	names := make([]string, len(c.Stages))
	for i, a := range c.Stages {
		names[i] = Name(a)
	}
	if p := c.split(); p.get() != p.Default && len(names) > 0 {
		names[len(names)-1] += ":split=" + p.get()
	}
	return strings.Join(names, "+")
}

// Start implements [Algorithm].
func (c Chain) Start(r *Run) (Search, error) {
	if len(c.Stages) < 2 {
		return nil, option.Errorf("Chain.Stages", "a chain needs at least two stages")
	}
	if err := c.split().of(&c).resolve(); err != nil {
		return nil, err
	}
	s := &chainSearch{split: *c.Split}
	for _, a := range c.Stages {
		if option.IsNil(a) {
			return nil, option.Errorf("Chain.Stages", "a stage is nil")
		}
		search, err := a.Start(r)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", Name(a), err)
		}
		if _, nested := search.(*chainSearch); nested {
			return nil, option.Errorf("Chain.Stages", "a chain cannot be a stage of another")
		}
		s.stages = append(s.stages, search)
	}
	r.state.Stage.Until = s.end(0)
	return s, nil
}

// A stage is the part of a run that belongs to one algorithm.
type stage struct {
	Index       int
	From, Until float64 // shares of the whole budget
}

// inLastStage reports whether no other algorithm is to follow the one at work.
func (r *Run) inLastStage() bool { return r.state.Stage.Until == 1 }

type chainSearch struct {
	stages []Search
	split  float64
}

// end returns the share of the budget at which a stage hands over.
func (s *chainSearch) end(index int) float64 {
	if index == len(s.stages)-1 {
		return 1
	}
	return s.split * float64(index+1) / float64(len(s.stages)-1)
}

func (s *chainSearch) Step(r *Run) {
	current := &r.state.Stage
	hasNext := current.Index < len(s.stages)-1
	finished := r.spent() >= current.Until || r.stalled()
	if hasNext && finished {
		next := current.Index + 1
		*current = stage{Index: next, From: r.spent(), Until: s.end(next)}
		r.state.Validation.Since = r.state.Evaluations
	}
	s.stages[current.Index].Step(r)
}
