package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file decides whether the search is of one unit at a time, and whether there is an ensemble with model selection.
// The options that rule those out are listed once, both to decide and to tell the user.

// Fewer rows than minFoldedRows, such as those of a truth table, cannot spare a fold.
const minFoldedRows = 20

// A cause is an option or a fact that turns a default off.
type cause struct {
	holds bool
	name  option.Phrase
	// isSideEffect is false where the user would expect as much, as after naming a network or an algorithm.
	isSideEffect bool
}

func named(holds bool, name option.Phrase) cause      { return cause{holds, name, false} }
func sideEffect(holds bool, name option.Phrase) cause { return cause{holds, name, true} }

func thatHold(causes ...cause) []cause {
	return slices.DeleteFunc(causes, func(c cause) bool { return !c.holds })
}

// wholeVectorCauses returns the options that mean one search of the whole vector, unless Scope or Ensemble says otherwise.
func (r Request) wholeVectorCauses() []cause {
	return thatHold(
		named(r.Paper, "Config.Paper"),
		named(r.Init != nil, "Config.Init"),
		sideEffect(r.Search.Evaluations > 0, "Settings.Evaluations"),
		sideEffect(r.Search.Population > 0, "Settings.Population"),
		sideEffect(r.Search.Start != nil, "Settings.Start"),
		sideEffect(r.Linear == SearchLinear, "Config.Linear"),
	)
}

// noSelectionCauses returns the options that rule out model selection. That needs a free choice
// of the network and the search, and a loss that DFGN can minimise.
func (r Request) noSelectionCauses() []cause {
	return append(r.wholeVectorCauses(), thatHold(
		named(r.Net.Local && r.Init == nil, "Config.Net"),
		named(len(r.Hidden) > 0, "Config.Hidden"),
		named(r.Algorithm != nil, "Config.Algorithm"),
		named(r.Scope == Whole, "Config.Scope"),
		named(r.LossFunc != nil, "Config.LossFunc"),
		sideEffect(r.Activation != nil, "Config.Activation"),
		sideEffect(r.Linear == SolveLinear, "Config.Linear"),
		sideEffect(r.Bound > 0, "Config.Bound"), // no bound holds an output layer that is solved for
		sideEffect(r.Float64, "Config.Float64"),
		sideEffect(r.Search.Target != nil, "Settings.Target"),
		sideEffect(r.Loss != nil && !objective.HasResiduals(r.Loss.Compute), "Config.Loss"),
	)...)
}

// selectsModel reports whether model selection chooses the hyperparameters of r's ensemble.
func (r Request) selectsModel() bool { return r.Ensemble > 1 && len(r.noSelectionCauses()) == 0 }

// leavesModelOpen reports whether r neither sets the ensemble nor rules out model selection.
func (r Request) leavesModelOpen() bool { return r.Ensemble == 0 && len(r.noSelectionCauses()) == 0 }

// selectsWithoutFolds reports whether r leaves everything open on a table too short for an ensemble.
// A fit that has a checkpoint has begun as a network.
func (r Request) selectsWithoutFolds(d *Data) bool {
	isOpen := r.Scope == 0 && r.leavesModelOpen()
	return isOpen && r.Begun == nil && d.Rows < minFoldedRows && versions.Polynomials.In(r.version())
}

// IsMemorised reports whether the rows are so few that a network is trained on them without regularisation.
func (d *Data) IsMemorised() bool { return d.Rows < minRegularisedRows }

func (r Request) defaultEnsemble(d *Data) int {
	if len(r.noSelectionCauses()) > 0 {
		return 1
	}
	members, _ := ensembleFor(d, r.version())
	return members
}

// ensembleFor returns the number of members that suits the data, and the fact that makes it less than usual, if any does.
func ensembleFor(d *Data, v versions.Version) (members int, why cause) {
	usual := versions.EnsembleSize.In(v)
	// An error of size can be ignored here, since the merged network is checked below.
	member, _, _ := family.MLP.New(context.Background(), family.Options{Defaults: v, Blockwise: true}, d.Task, nil)
	merged := member.(family.Averager).Merged(usual)
	fact := func(format string, n int) option.Phrase { return option.Phrase(fmt.Sprintf(format, n)) }
	switch {
	case d.Rows < minFoldedRows:
		return 1, named(true, fact("having fewer than %d training rows", minFoldedRows))
	case d.Rows > maxFullBatchRows: // it does not overfit, and one network uses the whole compute budget
		return 1, named(true, fact("having more than %d training rows", maxFullBatchRows))
	case merged.Shape().NumParams() > family.MaxParams:
		return 1, sideEffect(true, fact("having %d inputs", d.Inputs))
	}
	members = max(len(foldsUpTo(d.Table, usual)), 1)
	return members, sideEffect(members < usual, fact("having too few groups or dates for %d folds", usual))
}

// defaultScope is for a request whose table is not known.
func (r Request) defaultScope() Scope {
	stages := stagesOf(r.Algorithm)
	// A least-squares or gradient method can search all the parameters at once. The default algorithm is one.
	suitsWhole := r.Algorithm == nil || stages.any(needsResiduals) || stages.any(needsGradient)
	switch {
	case r.selectsModel():
		return Blockwise
	case suitsWhole || len(r.wholeVectorCauses()) > 0 || !versions.BlockwiseSearch.In(r.version()):
		return Whole
	}
	return Blockwise
}

// defaultScopeOn is defaultScope once the table is known. On the whole vector DFGN has one residual for each
// row, which tells it little when the classes are many, and it pays for all their outputs in every probe.
func (r Request) defaultScopeOn(t family.Task) Scope {
	manyClasses := t.Classes > 2 && r.LossFunc == nil && cmp.Or(r.Loss, CrossEntropy) == CrossEntropy
	byNewtonSteps := r.Algorithm == nil || traits.Of(r.Algorithm).TakesNewtonStep
	smooth := r.Activation == nil || *r.Activation != nn.Step
	if manyClasses && byNewtonSteps && smooth && r.maySolveOutputLayer() && versions.BlockwiseSearch.In(r.version()) {
		return Blockwise
	}
	return r.defaultScope()
}

// maySolveOutputLayer reports whether r is of an MLP whose output layer a default may solve for.
func (r Request) maySolveOutputLayer() bool {
	return !r.Net.Local && r.Linear == 0 && r.Bound == 0 && len(r.wholeVectorCauses()) == 0 && r.hasSolvableLayer()
}
