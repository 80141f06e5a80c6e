// Package boost grows a sum of fuzzy rules by boosting, with an evolutionary search for each rule in place of a tree.
//
// Each fold has a booster of its own. They grow in step, and stop together once their out-of-fold loss has stopped falling.
//
// References:
//
//	J. H. Friedman (2001). Greedy function approximation: a gradient boosting machine. Annals of Statistics 29(5).
//	J. H. Friedman and B. E. Popescu (2008). Predictive learning via rule ensembles. Annals of Applied Statistics 2(3).
package boost

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// A Fold lists the rows that one booster learns from, and those that tell it when to stop.
type Fold struct{ Train, Test []int }

// A Final is a choice of the boosters that make the model.
type Final int

// The choices. To refit is to grow one more booster, on all the rows.
const (
	RefitAndFolds Final = iota
	RefitOnly
	FoldsOnly
)

// Options say how to boost.
type Options struct {
	Seed    uint64
	Workers int // 0 for all the cores; the result does not depend on it
	// Most limits the rules of the model, unless it is 0.
	Most int
	// Final says which boosters the model is the mean of, as far as it has room for their rules.
	Final Final
	// Rival is 0, or the out-of-fold loss of another model, as a mean over rows and outputs. Rules that stay far behind it stop early.
	Rival float64
	// Tuner is nil for mutation.
	Tuner Tuner

	// Resume is what an earlier call with the same arguments had grown.
	Resume State
	// Observer is nil, or is called between blocks of new rules, with the share of the most that may be grown.
	// The growth stops if it returns false.
	Observer func(share float64, state func() State) bool
}

// A Result holds the rules that were grown.
type Result struct {
	// Model is for new rows, and is nil if no rule gained. ByFold holds, for each fold, rules that have not seen its test rows.
	Model  *rules.Set
	ByFold []*rules.Set
	// Loss is the least out-of-fold loss, as Rival counts it.
	Loss float64
	// State is for a later call to resume from. Finished is false if the context or the observer has stopped this one.
	State    State
	Finished bool
}

// A State holds the rules so far. The names of its fields, and of theirs, are part of the checkpoint format.
type State struct {
	// Knots holds the number that each input has, which tells whether the steps are of this encoding.
	Knots []int
	// Steps holds those of each booster.
	Steps [][]step
	// Frozen says that no more may be added.
	Frozen bool
}

// A growth is the state of one call of Fit.
type growth struct {
	Options
	table    *table
	boosters []*booster // one for each fold, and then the one that is refitted
	testRows float64    // of all the folds, by weight
	schedule schedule
	curve    curve
}

// Fit grows rules on each fold. When ctx is cancelled, it returns those that it has.
func Fit(ctx context.Context, d Data, folds []Fold, o Options) (*Result, error) {
	t := newTable(d)
	if len(t.usable) == 0 {
		return &Result{Finished: true}, nil
	}
	g := newGrowth(t, folds, o)
	finished, err := g.run(ctx)
	if err != nil {
		return nil, err
	}
	result := &Result{Loss: g.curve.best().loss, State: g.state(), Finished: finished}
	kept := g.curve.rulesToKeep()
	if kept == 0 {
		return result, nil
	}
	for _, b := range g.boosters[:len(folds)] {
		result.ByFold = append(result.ByFold, t.ruleSet(kept, b))
	}
	result.Model = t.simplified(t.ruleSet(kept, g.final(kept)...), result.Loss)
	return result, nil
}

func newGrowth(t *table, folds []Fold, o Options) *growth {
	g := &growth{Options: o, table: t}
	if !slices.Equal(t.knotCounts(), o.Resume.Knots) {
		g.Resume = State{}
	}
	g.schedule = newSchedule(t.Data, folds, o)
	if o.Final != FoldsOnly {
		// That is all the rows, unless each fold has a sample of its own from a long table.
		folds = append(slices.Clone(folds), Fold{Train: numeric.Spaced(t.Rows, 2*g.schedule.trainRows)})
	}
	for k, f := range folds {
		g.boosters = append(g.boosters, newBooster(t, f, stream{o.Seed, uint64(k)}, o.Tuner))
		g.testRows += t.count(f.Test)
	}
	return g
}

// final returns the boosters of the model, given the rules that each keeps. The refitted one is the first to be taken.
func (g *growth) final(kept int) []*booster {
	count := min(g.schedule.mostInModel/kept, len(g.boosters))
	if g.Final == RefitOnly {
		count = 1
	}
	return g.boosters[len(g.boosters)-count:]
}

// run adds blocks of rules, and reports whether the growth has come to its end. Rules of an earlier call are only replayed.
func (g *growth) run(ctx context.Context) (finished bool, err error) {
	stored := 0
	if len(g.Resume.Steps) == len(g.boosters) {
		stored = len(g.Resume.Steps[0])
	}
	for n := 0; ; {
		g.curve.add(n, g.loss())
		if g.schedule.isOver(g.curve) || g.Resume.Frozen && n >= stored {
			return true, nil
		}
		isNew := n > stored // so that each call gets further, however short its time
		if ctx.Err() != nil && n >= stored {
			return false, nil
		}
		if isNew && g.Observer != nil && !g.Observer(float64(n)/float64(g.schedule.most), g.state) {
			return false, nil
		}
		n = g.schedule.endOfBlock(n)
		if err := g.growTo(n, stored); err != nil {
			return false, err
		}
	}
}

// growTo gives each booster n rules, of which so many are stored.
func (g *growth) growTo(n, stored int) error {
	errs := make([]error, len(g.boosters))
	jobs := make([]parallel.Job, len(g.boosters))
	for k, b := range g.boosters {
		jobs[k] = func(pause func()) {
			for len(b.steps) < min(n, stored) {
				b.replay(g.Resume.Steps[k][len(b.steps)])
			}
			for len(b.steps) < n && errs[k] == nil {
				errs[k] = b.grow(g.schedule.rate(len(b.steps)))
				pause()
			}
		}
	}
	parallel.TimeSlice(jobs, max(cmp.Or(g.Workers, runtime.GOMAXPROCS(0)), 1), func(int) {})
	return cmp.Or(errs...)
}

// loss returns the out-of-fold loss, as a mean over the rows and, for squared errors, over the outputs.
func (g *growth) loss() float64 {
	total, rows := 0.0, g.testRows
	for _, b := range g.boosters {
		total += b.testLoss()
	}
	if !g.table.Logits {
		rows *= float64(g.table.Outputs)
	}
	return total / rows
}

func (g *growth) state() State {
	s := State{Knots: g.table.knotCounts(), Frozen: g.Resume.Frozen}
	for _, b := range g.boosters {
		s.Steps = append(s.Steps, b.steps)
	}
	return s
}
