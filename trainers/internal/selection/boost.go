package selection

import (
	"math"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file joins boosted rules to a network, and decides whether they are worth having.
// A checkpoint replays it, so a change must read package versions.

// shareSteps is the number of shares above 0 that are tried for the rules.
const shareSteps = 10

// stackRules grows rules on the folds of the chosen candidate, and makes the result a weighted mean of its network and of them.
// The weights are those with the least out-of-fold loss.
func (e *ensemble) stackRules(result *Result, chosen *candidate) {
	if e.runner.stopped() {
		return
	}
	defer func() {
		if !e.runner.stopped() {
			e.runner.observeRules(1)
		}
	}()
	if len(chosen.members) < len(e.folds) || e.folds[0].Test == nil {
		e.remarkOnRules("no rows could be held out for them")
		return
	}
	folds := e.folds
	if e.base.Boosting.Folds == 0 {
		folds = halves(e.folds[0])
	}
	grown := e.growRules(chosen.Data, folds, chosen.rivalLoss())
	if grown == nil {
		return
	}
	withRules := chosen.Data.WithRules(grown.Model, folds, grown.ByFold)
	losses := chosen.stackedLosses(withRules)
	best := 1
	for step := 2; step <= shareSteps; step++ {
		if losses[step] < losses[best] {
			best = step
		}
	}
	_, rows := chosen.lossOnFoldsOf(chosen)
	isUsed := e.base.Boosting.Most > 0 || losses[best] < (1-chosen.leastGainOfRules(rows))*losses[0]
	// The rules gain more than the networks do from being averaged, which the folds do not show.
	best = min(best+1, shareSteps)
	share := float64(best) / shareSteps
	result.noteRules(len(grown.Model.Rules), share, losses[best], isUsed)
	if !isUsed {
		e.remarkOnRules(noGain)
		return
	}
	result.HeldOut = chosen.heldOutWithRules(withRules, share)
	// The share goes into the rules, so that each says what it adds to the prediction.
	encoder := *result.Encoder
	encoder.Derived.Rules = grown.Model.Scaled(share)
	result.Encoder = &encoder
	result.Network, result.Params = result.Network.(family.Resizable).PassingOn(result.Params, 1-share, 1)
}

const noGain = "they did not lower the loss on rows that they had not seen"

// remarkOnRules says why there are none, unless they were one of model selection's usual candidates.
func (e *ensemble) remarkOnRules(reason option.Phrase) {
	switch b := e.base.Boosting; {
	case e.runner.stopped():
	case b.Most > 0:
		e.runner.warn(warning.New(warning.Ignored, "Config.Boost has no effect, and there are no boosted rules: %s", reason))
	case b.IsAsked || !e.base.Select:
		e.remarks = append(e.remarks, warning.New(warning.DefaultOff, "no boosted rules, because %s", reason))
	}
}

// halves returns two folds with the test rows of one, and with every other of its training rows.
// Two cores then do twice as much for a long table.
func halves(fold datasets.Fold) []datasets.Fold {
	var rows [2][]int
	for i := range fold.Train.Len() {
		rows[i%2] = append(rows[i%2], i)
	}
	var folds []datasets.Fold
	for _, half := range rows {
		train, _ := fold.Train.Subset(half) // they are in range
		folds = append(folds, datasets.Fold{Train: train, Test: fold.Test})
	}
	return folds
}

// rivalLoss returns c's out-of-fold loss if that is of the kind that rules minimise, and otherwise 0.
func (c *candidate) rivalLoss() float64 {
	if c.Loss != plan.MSE && c.Loss != plan.CrossEntropy {
		return 0
	}
	loss, _ := c.lossOnFoldsOf(c)
	return loss
}

// stackedLosses returns c's out-of-fold loss with each share of the rules, from none to all.
func (c *candidate) stackedLosses(withRules *plan.Data) []float64 {
	allRows := 0.0 // by weight
	for _, m := range c.members {
		allRows += c.Data.TotalWeight(m.foldRows)
	}
	losses := make([]float64, shareSteps+1)
	for _, m := range c.members {
		p := c.Plan
		p.Data = withRules
		p.Network, _ = c.resizable().PassingOn(m.params, 1, 0)
		lossOf := p.Scorer(m.foldRows)
		for step := range losses {
			share := float64(step) / shareSteps
			_, params := c.resizable().PassingOn(m.params, 1-share, share)
			losses[step] += lossOf(params) * c.Data.TotalWeight(m.foldRows) / allRows
		}
	}
	for step, loss := range losses {
		if !numeric.IsFinite(loss) {
			losses[step] = math.MaxFloat64
		}
	}
	return losses
}

// leastGainOfRules returns the share by which they must lower c's loss. A network loses nothing by them but size.
// A linear model can be read without them, and so asks for more.
func (c *candidate) leastGainOfRules(rows int) float64 {
	if c.resizable().Width() == 0 {
		return tolerance(rows) / 2
	}
	return tolerance(rows) / 10
}

// noteRules lists the chosen candidate once more, with its rules.
func (r *Result) noteRules(rules int, share, loss float64, isUsed bool) {
	for i, c := range r.Candidates {
		if c.Chosen {
			c.Rules, c.RuleShare, c.Loss, c.Chosen = rules, share, loss, isUsed
			r.Candidates[i].Chosen = !isUsed
			r.Candidates = append(r.Candidates, c)
			return
		}
	}
}

// withRulesAsInputs returns the plan with rules as further inputs, unless none gains.
// If validation is to decide, a network with them must beat one without, on the first folds.
func (e *ensemble) withRulesAsInputs() plan.Plan {
	folds := coveringAllRows(e.base.Data.Table, e.folds)
	grown := e.growRules(e.base.Data, folds, 0)
	if e.base.Search.Evaluations == 0 && e.base.Search.Time > 0 {
		e.base.Search.Time -= e.runner.timeOfRules
	}
	if grown == nil {
		return e.base
	}
	data := e.base.Data.WithRules(grown.Model.Scaled(1), folds, grown.ByFold)
	with, err := e.base.WithData(e.runner.ctx, data)
	if err != nil {
		e.runner.fail(err)
		return e.base
	}
	if e.base.Boosting.Most > 0 || e.runner.stopped() {
		return with
	}
	best := e.screen(0.4, e.screeningFolds(), e.trialOf(e.base), e.trialOf(with))
	if best != nil && best.Data != data {
		e.remarkOnRules(noGain)
		return e.base
	}
	return with
}

// trialOf proposes p with the part of a given budget that one fold has.
func (e *ensemble) trialOf(p plan.Plan) proposal {
	p.Members = len(e.folds)
	if p.Search.Evaluations > 0 {
		p.Search.Evaluations = max(p.Search.Evaluations, p.Members)
	} else if p.Search.Time > 0 {
		p.Search.Time = max(p.Search.Time/time.Duration(p.Members), time.Nanosecond)
	}
	return proposal{Plan: p}
}

// coveringAllRows adds a fold for the rows that none tests, as the first ones in time.
func coveringAllRows(table *datasets.Dataset, folds []datasets.Fold) []datasets.Fold {
	isTested := make([]bool, plan.TableRows(table))
	for _, fold := range folds {
		for i := range fold.Test.Len() {
			isTested[fold.Test.TableRow(i)] = true
		}
	}
	var tested, untested []int
	for i := range table.Len() {
		if isTested[table.TableRow(i)] {
			tested = append(tested, i)
		} else {
			untested = append(untested, i)
		}
	}
	if len(untested) == 0 {
		return folds
	}
	train, _ := table.Subset(tested) // both are in range
	test, _ := table.Subset(untested)
	return append(slices.Clone(folds), datasets.Fold{Train: train, Test: test})
}
