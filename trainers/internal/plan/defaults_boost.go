package plan

import (
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// This file decides whether there are boosted rules, and how they join the network.

// The values of Request.Boost, besides 0 and a number of rules.
const (
	AutoBoost = -1
	NoBoost   = -2
)

const (
	// With fewer rows than minBoostedRows, validation could not tell whether rules gain.
	minBoostedRows = 100
	// ruleFolds is the number that rules are cross-fitted on, where the plan has no ensemble.
	ruleFolds = 5
)

// A Joining is a way to put rules and a network together. Zero means no rules.
type Joining int

// The ways to join them.
const (
	// Stacked rules come after the network, and the model is a weighted mean of the two. That needs a free choice of the
	// network's shape, and rows that it has not seen.
	Stacked Joining = iota + 1
	// AsInputs rules come first, and the network is trained on their out-of-fold sums.
	AsInputs
)

// Boosting says how a plan uses boosted rules.
type Boosting struct {
	Joining Joining
	// IsAsked is false for a default.
	IsAsked bool
	// Most is the most rules that the user has asked for. If it is 0, validation decides whether there are any.
	Most int
	// Tuner is nil, or the algorithm that tunes the thresholds and the slopes.
	Tuner metaheur.Algorithm
	// Folds is the number that they are cross-fitted on, or 0 for the validation rows of one network.
	Folds int
}

func (r Request) asksForRules() bool { return r.Boost == AutoBoost || r.Boost > 0 }

func (p *Plan) chooseBoosting(r Request) {
	isAsked := r.asksForRules()
	canStack := p.Select || p.validatesOneOpenNetwork(r)
	isDefault := r.Boost == 0 && canStack && p.Data.Rows >= minBoostedRows && versions.BoostedRules.In(r.version())
	if !isAsked && !isDefault {
		return
	}
	b := Boosting{Joining: AsInputs, IsAsked: isAsked, Most: max(r.Boost, 0)}
	if canStack {
		b.Joining = Stacked
	}
	switch {
	case p.Members > 1:
		b.Folds = p.Members
	case !canStack:
		b.Folds = len(foldsUpTo(p.Data.Table, ruleFolds))
		if b.Folds == 0 || p.Data.Rows < minFoldedRows {
			p.warn(warning.New(warning.Ignored, "Config.Boost has no effect: the rows, or their groups, are too few to cross-fit rules on"))
			return
		}
	}
	if stages := stagesOf(r.Algorithm); !stages.any(needsGradient) && !stages.any(needsResiduals) {
		b.Tuner = r.Algorithm
	}
	p.Boosting = b
}

// validatesOneOpenNetwork reports whether p is the default for a long table, which sets rows aside.
// A time that the user has given is all for that network.
func (p *Plan) validatesOneOpenNetwork(r Request) bool {
	hasValidation := r.Validation == nil || *r.Validation > 0
	return r.leavesModelOpen() && p.Data.Rows > maxFullBatchRows && hasValidation && r.Search.Time == 0
}

// explainBoosting names the option that keeps a long table from having rules. Model selection has its own remarks.
func (p *Plan) explainBoosting(r Request) {
	isOpen := r.Boost == 0 && r.leavesModelOpen()
	if !isOpen || p.Data.Rows <= maxFullBatchRows || !versions.BoostedRules.In(p.Defaults) || p.Boosting.Joining != 0 {
		return
	}
	name := option.Phrase("Config.Validation")
	if r.Search.Time > 0 {
		name = "Settings.Time"
	}
	p.remark("no boosted rules, because of %s", name)
}
