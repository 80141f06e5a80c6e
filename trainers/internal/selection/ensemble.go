// Package selection trains an ensemble of one network for each fold, and chooses its hyperparameters by out-of-fold loss.
//
// A candidate is an edited copy of a [plan.Plan]. The candidates of a round are screened on a few folds,
// and only the winner is trained for the rest, as in successive halving.
// Boosted rules are joined to an ensemble here too, or to one network.
package selection

import (
	"context"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// A Result is an ensemble, merged into one network.
type Result struct {
	Network family.Network
	Params  []float64
	Encoder *datasets.Encoder
	// Members is 0 for a plan of one network.
	Members int
	// First is the run of the first member.
	First *plan.Run
	// Search sums up all the searches. It has no point.
	Search metaheur.Result
	// Candidates lists those that were compared, in order. It is nil without model selection.
	Candidates []Candidate
	// HeldOut holds the out-of-fold predictions of what was chosen. It is nil if no rows were held out.
	HeldOut []plan.HeldOut
	// Remarks say what was tried and left out.
	Remarks []warning.Warning
}

// A Candidate describes one ensemble that was tried. It has the fields of trainers.Candidate.
type Candidate struct {
	Units       int
	Quadratic   bool
	Penalty     float64
	Reweighings int
	Rules       int
	RuleShare   float64
	Folds       int
	Loss        float64
	Chosen      bool
}

// An ensemble is the state of one fit.
type ensemble struct {
	// base is the plan of a member, but with all the rows and the budget of all the members.
	base plan.Plan
	// whole is base prepared, which tells the cost of a search. It is nil for one network.
	whole  *plan.Run
	folds  []datasets.Fold
	runner *runner

	candidates []*candidate // all that were tried
	remarks    []warning.Warning
}

// Fit trains the ensemble of p. File is its open checkpoint, or nil. When ctx
// is cancelled it returns the best ensemble so far, or nil, with the context's error.
func Fit(ctx context.Context, p plan.Plan, file *checkpoint.File) (*Result, error) {
	e, err := newEnsemble(ctx, p, file)
	if err != nil {
		return nil, err
	}
	if p.Boosting.Joining == plan.AsInputs {
		e.base = e.withRulesAsInputs()
	}
	chosen, final := e.trainNetworks()
	if final == nil || e.runner.failed() {
		return nil, e.runner.err
	}
	result := e.merge(final)
	result.HeldOut = chosen.heldOut()
	if p.Select {
		result.Candidates = e.describeCandidates(chosen)
	}
	if p.Boosting.Joining == plan.Stacked {
		e.stackRules(result, chosen)
	}
	if e.runner.failed() {
		return nil, e.runner.err
	}
	result.Remarks = e.remarks
	e.runner.sumUp(&result.Search)
	return result, e.runner.err
}

func newEnsemble(ctx context.Context, p plan.Plan, file *checkpoint.File) (e *ensemble, err error) {
	e = &ensemble{base: p}
	if p.Members > 1 {
		e.whole, err = p.Prepare(ctx)
		if err != nil {
			return nil, err
		}
	}
	e.folds, err = foldsOf(p)
	if err != nil {
		return nil, &option.Error{Option: "Config.Ensemble", Err: err}
	}
	e.runner, err = newRunner(ctx, p, file)
	return e, err
}

// trainNetworks returns the candidate that has been validated, and the one that becomes the model.
func (e *ensemble) trainNetworks() (chosen, final *candidate) {
	if e.base.Select {
		return e.selectModel()
	}
	if e.runner.stopped() && !e.runner.failed() { // by now, during the rules
		defer e.runner.forOneMoreRound()()
	}
	if e.base.Members == 1 {
		final = e.trainOne()
		return final, final
	}
	// Folds in time would keep the latest rows from every member.
	final = e.round(1, len(e.folds), proposal{Plan: e.base, onAllRows: e.base.Data.Table.Sampling().ByTime})
	return final, final
}

// trainOne trains the one network of a plan, just as it is without rules. Its validation rows, if it has any, are its fold.
func (e *ensemble) trainOne() *candidate {
	run, err := e.base.Prepare(e.runner.ctx)
	if err != nil {
		e.runner.fail(err)
		return nil
	}
	c := e.newCandidate(proposal{Plan: e.base})
	split := run.Split()
	m := &member{owner: c, foldRows: split.Test, run: run}
	e.runner.train([]*member{m}, 1)
	if m.params == nil {
		return nil
	}
	c.members = []*member{m}
	e.folds = []datasets.Fold{split}
	return c
}

func (e *ensemble) newCandidate(p proposal) *candidate {
	c := &candidate{proposal: p, id: len(e.candidates), began: e.runner.evaluations}
	e.candidates = append(e.candidates, c)
	return c
}

// round screens the proposals on so many folds, and then trains the winner for the rest.
// By its end, the progress of the whole fit is until.
func (e *ensemble) round(until float64, folds int, proposals ...proposal) *candidate {
	screened := folds * len(proposals)
	rest := len(e.folds) - folds
	forRest := (until - e.runner.progress) * float64(rest) / float64(screened+rest)
	best := e.screen(until-forRest, folds, proposals...)
	e.complete(best, until)
	return best
}

// screen trains a candidate for each proposal on the first so many folds. It returns the best, or nil if the fit has stopped without one.
// The first proposal wins unless another is clearly better.
func (e *ensemble) screen(until float64, folds int, proposals ...proposal) *candidate {
	var candidates []*candidate
	for _, p := range proposals {
		candidates = append(candidates, e.newCandidate(p))
	}
	e.train(candidates, folds, until)
	var best *candidate
	for _, challenger := range candidates {
		if challenger.clearlyBeats(best) {
			best = challenger
		}
	}
	return best
}

// complete trains a candidate for the folds that it lacks.
func (e *ensemble) complete(c *candidate, until float64) {
	if c != nil {
		e.train([]*candidate{c}, len(e.folds), until)
	}
}

// train gives each candidate a member for each of the first so many folds, unless the fit has stopped.
func (e *ensemble) train(candidates []*candidate, folds int, until float64) {
	if e.runner.stopped() {
		return
	}
	var members []*member
	for _, c := range candidates {
		for fold := len(c.members); fold < folds; fold++ {
			m, err := c.newMember(e.runner.ctx, fold, e.folds[fold])
			if err != nil {
				e.runner.fail(err)
				return
			}
			members = append(members, m)
		}
	}
	e.runner.train(members, until)
	for _, m := range members {
		if m.params != nil {
			m.owner.members = append(m.owner.members, m)
		}
	}
}

// merge averages the members of a candidate.
func (e *ensemble) merge(c *candidate) *Result {
	first := c.members[0]
	result := &Result{Network: c.Network, Params: first.params, Encoder: c.Data.Encoder, First: first.run, Search: c.searchResult()}
	if e.base.Members == 1 {
		return result
	}
	var params [][]float64
	for _, m := range c.members {
		params = append(params, m.params)
	}
	net := c.Network.(family.Averager) // the plan has checked that
	result.Network, result.Params, result.Members = net.Merged(len(params)), net.Average(params), len(params)
	return result
}

// describeCandidates lists those that have an out-of-fold loss.
func (e *ensemble) describeCandidates(chosen *candidate) []Candidate {
	var list []Candidate
	for _, c := range e.candidates {
		if len(c.members) == 0 || c.onAllRows {
			continue
		}
		loss, _ := c.lossOnFoldsOf(c)
		list = append(list, Candidate{
			Units:       c.resizable().Width(),
			Quadratic:   hasProducts(c.Data),
			Penalty:     c.PenaltyFactor,
			Reweighings: c.reweightings,
			Folds:       len(c.members),
			Loss:        loss,
			Chosen:      c == chosen,
		})
	}
	return list
}
