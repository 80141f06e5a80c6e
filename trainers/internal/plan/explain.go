package plan

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// explain notes which of the user's options, or which fact about the data, has turned a default off or has no effect.
func (p *Plan) explain(r Request) {
	if r.Ensemble == 0 {
		p.explainEnsemble(r)
	}
	if causes := r.noSelectionCauses(); r.Ensemble > 1 && len(causes) > 0 {
		p.remark("no model selection, because of %s", list(causes))
	}
	p.explainScope(r)
	if r.Activation != nil && p.Network.Traits().HiddenLayers == 0 {
		p.warn(warning.New(warning.Ignored, "Config.Activation has no effect: a linear model has no hidden layer"))
	}
	if r.Bound > 0 && r.Net.Local && r.Init == nil && p.Linear == SolveLinear { // with Init, it clips the initial weights
		p.warn(warning.New(warning.Ignored,
			"Config.Bound has no effect: least squares finds this network's weights, unless Config.Linear = SearchLinear"))
	}
	if r.Batch != nil && *r.Batch > 0 && !leavesRowsOut(*r.Batch, p.Data.Rows) {
		p.warn(warning.New(warning.Ignored,
			"Config.Batch has no effect: %d rows are about all the %d that there are to train on", *r.Batch, p.Data.Rows))
	}
}

// explainEnsemble is for a request that leaves the number of members open.
func (p *Plan) explainEnsemble(r Request) {
	usual := versions.EnsembleSize.In(p.Defaults)
	if p.Members >= usual {
		return
	}
	causes := fewerMembersCauses(r, p.Data)
	if p.Members > 1 {
		p.remark("%d networks in place of %d, because of %s", p.Members, usual, list(causes))
		return
	}
	p.remark("one network and no model selection, because of %s", list(causes))
	if allSideEffects(causes) {
		p.warn(warning.New(warning.DefaultOff, "the default ensemble and its model selection are off, because of %s; "+
			"one network is often less accurate (Config.Ensemble = 1 asks for one without this warning)", list(causes)))
	}
}

// fewerMembersCauses returns what has decided against the usual ensemble. An option has not, where the data rule one out anyway.
func fewerMembersCauses(r Request, d *Data) []cause {
	options := r.noSelectionCauses()
	if !allSideEffects(options) {
		return options
	}
	members, fact := ensembleFor(d, r.version())
	switch {
	case len(options) > 0 && members > 1:
		return options
	case fact.holds:
		return []cause{fact}
	}
	return []cause{named(true, "the checkpoint, which began so")}
}

// explainScope tells of a named algorithm that would otherwise have searched one unit at a time.
func (p *Plan) explainScope(r Request) {
	unconstrained := Request{Net: r.Net, Algorithm: r.Algorithm, Defaults: r.version()}
	causes := r.wholeVectorCauses()
	if r.Scope == 0 && p.Scope == Whole && len(causes) > 0 && unconstrained.defaultScope() == Blockwise {
		p.remark("the whole vector in place of one unit at a time, because of %s", list(causes))
	}
}

func (p *Plan) remark(format string, args ...any) {
	p.Remarks = append(p.Remarks, warning.New(warning.DefaultOff, format, args...))
}

func (p *Plan) warn(w warning.Warning) { p.Warnings = append(p.Warnings, w) }

func allSideEffects(causes []cause) bool {
	return !slices.ContainsFunc(causes, func(c cause) bool { return !c.isSideEffect })
}

func list(causes []cause) option.Phrase {
	var names []string
	for _, c := range causes {
		names = append(names, string(c.name))
	}
	return option.Phrase(plural.And(names))
}
