package selection

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file holds the order in which candidates are tried.
// A checkpoint replays it, so a change to it must read package versions, for e.base.Defaults.

const (
	networkRounds = 4 // as a rule
	penaltyStep   = 4.0
)

// laterRounds are those after the second. Each needs the one before to have lowered the loss by a share. Its progress counts in rounds.
var laterRounds = []struct{ leastGain, progress float64 }{{0.005, 3}, {0.005, 3.5}, {0.03, 3.75}, {0.03, 4}}

// selectModel chooses among a linear model, a quadratic and a network, and tunes the network's regularisation, width and input scales.
// It returns the choice, and the same after a refit on all the rows. Both are nil if the fit has stopped with nothing.
func (e *ensemble) selectModel() (chosen, final *candidate) {
	// The linear model comes first, since it is quick: a fit that is cut short then has a model.
	linear := e.screen(0.03, e.linearFolds(), e.linearProposal())
	if linear == nil {
		return nil, nil
	}
	net := e.tuneNetwork(0.8)
	if e.isWorthTuning(linear, net) {
		linear = e.tuneLinear(linear)
	}
	margin := e.linearMargin()
	if linear.beats(net, margin) {
		e.complete(linear, e.runner.progress)
	}
	if quadratic := e.screenQuadratic(); e.quadraticBeats(quadratic, linear) && e.quadraticBeats(quadratic, net) {
		return quadratic, e.refit(quadratic, quadratic.proposal, 1)
	}
	if linear.beats(net, margin) {
		return linear, e.refit(linear, linear.proposal, 1) // on the same rows, all its members would be the same
	}
	return net, e.refit(net, net.continued(), len(e.folds))
}

// refit trains so many members on all the rows, now that no fold is needed to compare on. If that is cut short, it returns chosen.
func (e *ensemble) refit(chosen *candidate, p proposal, members int) *candidate {
	p.onAllRows = true
	final := e.screen(1, members, p)
	if e.runner.stopped() {
		return chosen
	}
	return final
}

// tuneNetwork returns the best ensemble of networks. Each round is warm-started from the last, so little of the work is lost.
func (e *ensemble) tuneNetwork(until float64) *candidate {
	from := e.runner.progress
	after := func(rounds float64) float64 { return from + (until-from)*rounds/networkRounds }
	usual := e.withBudget(e.base, e.roundBudget())
	step := e.firstPenaltyStep()
	net := e.round(after(1), e.screeningFolds(), withPenalties(usual, step)...)
	if net == nil {
		return nil
	}
	if net.PenaltyFactor == usual.PenaltyFactor { // then that step did not gain
		step = penaltyStep
	}
	before := net
	net = e.improve(net, after(2), withPenalties(net.continued(), step)...)
	if !versions.RoundsWhileGaining.In(e.base.Defaults) {
		net = e.improve(net, after(3), e.withWider(net.continued())...)
		return e.improve(net, after(4), net.continued())
	}
	for i, r := range laterRounds {
		if !net.beats(before, 1-r.leastGain) {
			break
		}
		before = net
		proposals := []proposal{net.continued()}
		if i == 0 {
			proposals = e.withWider(net.continued())
		}
		net = e.improve(net, after(r.progress), proposals...)
	}
	return net
}

// improve returns the winner of a round, unless that was cut short, or is clearly worse than the candidate that it went on from.
func (e *ensemble) improve(parent *candidate, until float64, proposals ...proposal) *candidate {
	best := e.round(until, e.screeningFolds(), proposals...)
	if best == nil || len(best.members) < len(e.folds) || parent.clearlyBeats(best) {
		return parent
	}
	return best
}

// withPenalties returns p, and p with a multiple of its regularisation unless the user has fixed that.
func withPenalties(p proposal, factor float64) []proposal {
	if !p.TunePenalty {
		return []proposal{p}
	}
	other := p
	other.PenaltyFactor *= factor
	return []proposal{p, other}
}

// withWider returns p, and p with twice the units if a model has room for them.
func (e *ensemble) withWider(p proposal) []proposal {
	if 2*e.base.Network.Shape().NumParams()*len(e.folds) > family.MaxParams {
		return []proposal{p}
	}
	wider := p
	wider.Network = p.resizable().Resized(2 * p.resizable().Width())
	return []proposal{p, wider}
}

// withBudget proposes p with b for each member. A time that the user has given then only limits the fit.
func (e *ensemble) withBudget(p plan.Plan, b plan.Budget) proposal {
	b.Evaluations *= len(e.folds)
	p.SetBudget(b)
	return proposal{Plan: p}
}

// roundBudget is that of one member in one round.
func (e *ensemble) roundBudget() plan.Budget {
	searches := float64((networkRounds + 1) * (len(e.folds) + 1))
	wanted := 180 * math.Sqrt(float64(e.base.Network.Shape().NumParams()))
	return plan.BlockwiseBudget(plan.WithinWorkLimit(int(wanted), searches*e.whole.NewtonStepWork()))
}

// screeningFolds returns the number of folds on which the networks of a round are compared.
func (e *ensemble) screeningFolds() int {
	const enoughRows = 100
	if e.folds[0].Test.Len() >= enoughRows {
		return 1
	}
	return 2
}

// firstPenaltyStep returns the multiple of the default regularisation that is tried first. That is a weaker one, in case the default
// holds the network at a constant. But with very few inputs the default is weak to suit exact data, and noisy data need more.
func (e *ensemble) firstPenaltyStep() float64 {
	weakening := 1 / e.base.InitialPrecision()
	if weakening >= 2 {
		return max(weakening, penaltyStep)
	}
	return 1 / penaltyStep
}
