package trainers

import "cmp"

// race chooses between a straight line and a network, and settles the network's penalty, width and input weights.
// Each round goes on from the networks of the last, so little of the work is lost.
// It returns the choice, and the same after training on all the rows. Both are nil if it has stopped with nothing.
func (e *ensemble) race() (chosen, final *entry) {
	// The line comes first, since it is quick: a fit that is cut short then has a model.
	line := e.heat(0.03, lineFolds(e.folds), e.lineRecipe())
	if line == nil {
		return nil, nil
	}
	net := e.raceNetworks(0.8)
	if line.beats(net, lineReach) || alwaysTunesLine(e.whole.task) {
		line = e.tuneLine(line)
	}
	margin := lineMargin(e.whole.task)
	if line.beats(net, margin) {
		e.complete(line, e.runner.share)
	}
	if line.beats(net, margin) {
		return line, e.finish(line, line.recipe, 1) // on the same rows, all lines would be the same
	}
	return net, e.finish(net, net.next(), len(e.folds))
}

// finish trains so many members by r on all the rows, now that no fold is needed to judge by. If that is cut short, it returns chosen.
func (e *ensemble) finish(chosen *entry, r recipe, members int) *entry {
	r.onAllRows = true
	final := e.heat(1, members, r)
	if e.runner.stopped() {
		return chosen
	}
	return final
}

// raceNetworks returns the best ensemble of networks.
func (e *ensemble) raceNetworks(until float64) *entry {
	from := e.runner.share
	after := func(rounds float64) float64 { return from + (until-from)*rounds/raceRounds }
	usual := recipe{config: e.config.withBudget(roundBudget(e.whole, len(e.folds))), task: e.whole.task, penalty: 1}
	step := firstPenaltyStep(e.whole)
	net := e.round(after(1), heatFolds(e.folds), e.withPenalties(usual, step)...)
	if net == nil {
		return nil
	}
	if net.penalty == usual.penalty { // then that step did not gain
		step = penaltyStep
	}
	net = e.improve(net, after(2), e.withPenalties(net.next(), step)...)
	net = e.improve(net, after(3), e.withWider(net.next())...)
	return e.improve(net, after(4), net.next())
}

// withBudget returns c with b for each member of its ensemble. A time then only limits the fit.
func (c Config) withBudget(b budget) Config {
	c.Search.Evaluations = b.evaluations * c.Ensemble
	c.Search.Patience = cmp.Or(c.Search.Patience, b.patience)
	c.Search.Tolerance = cmp.Or(c.Search.Tolerance, b.tolerance)
	return c
}

// next returns the recipe that goes on from e, with its inputs weighed anew.
func (e *entry) next() recipe {
	r := e.recipe
	r.parent = e
	r.reweighings++
	return r
}

// improve returns the best of a round, unless that was cut short, or is clearly worse than the entry that it went on from.
func (e *ensemble) improve(parent *entry, until float64, recipes ...recipe) *entry {
	best := e.round(until, heatFolds(e.folds), recipes...)
	if best == nil || len(best.members) < len(e.folds) || parent.clearlyBeats(best) {
		return parent
	}
	return best
}

// withPenalties returns r, and r with another penalty if that is open.
func (e *ensemble) withPenalties(r recipe, factor float64) []recipe {
	if e.config.L2 != nil {
		return []recipe{r}
	}
	other := r
	other.penalty *= factor
	return []recipe{r, other}
}

// withWider returns r, and r with twice the units if a model has room for them.
func (e *ensemble) withWider(r recipe) []recipe {
	if 2*e.whole.design.net.NumParams()*len(e.folds) > maxParams {
		return []recipe{r}
	}
	wider := r
	wider.config.Hidden = []int{2 * r.config.Hidden[0]}
	return []recipe{r, wider}
}
