package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file holds the rules for an ensemble, and for the race that chooses its members.

const (
	usualMembers = 5
	// Fewer rows than minFoldedRows, such as those of a truth table, cannot spare a fold.
	minFoldedRows = 20

	raceRounds  = 4
	penaltyStep = 4.0
	// A line's penalty is tuned, by at most mostLineSteps steps, if its loss is within lineReach times the network's.
	lineReach, linePenaltyStep, mostLineSteps = 1.5, 6.0, 4
)

// isOpen reports whether c leaves the network and the search to the defaults, for a loss that DFGN can minimise.
func isOpen(c Config) bool {
	namesNetwork := len(c.Hidden) > 0 || c.Activation != nil
	namesSearch := c.Algorithm != nil || c.Scope == Whole || c.Search.Target != nil || c.Float64
	smoothLoss := c.LossFunc == nil && (c.Loss == AutoLoss || objective.HasResiduals(losses[c.Loss].compute))
	return maySolveHead(c) && !namesNetwork && !namesSearch && smoothLoss
}

// races reports whether the ensemble of c is chosen by a race.
func races(c Config) bool { return c.Ensemble > 1 && isOpen(c) }

// defaultEnsemble is 1 for a long table too: it does not overfit, and one network takes all the time that there is.
func defaultEnsemble(c Config, t *task) int {
	width, _ := neuronsMLP(c, t)
	merged := nn.MLP{Sizes: []int{t.inputs, usualMembers * width, t.outputs}}
	if !isOpen(c) || t.rows < minFoldedRows || t.rows > maxUnsampledRows || merged.NumParams() > maxParams {
		return 1
	}
	return max(len(foldsUpTo(t.data, usualMembers)), 1)
}

// heatFolds returns the number of folds on which the networks of a round are compared.
func heatFolds(folds []datasets.Fold) int {
	const enoughRows = 100
	if folds[0].Test.Len() >= enoughRows {
		return 1
	}
	return 2
}

// lineFolds is heatFolds for lines. They are cheap where the rows are few, and can then be judged on more of them.
func lineFolds(folds []datasets.Fold) int {
	const enoughRows = 150
	return min(1+enoughRows/folds[0].Test.Len(), len(folds))
}

// luck is about the share by which the losses of two equally good entries differ on so many rows.
func luck(rows int) float64 { return 1 / math.Sqrt(float64(rows+1)) }

// lineMargin is the multiple of a network's loss below which the line is chosen. A near tie goes to the line, which has less to
// go wrong. With classes it goes to the networks: each is too sure of itself, which counts against it but fades in their mean.
func lineMargin(t *task) float64 {
	if t.classes > 0 {
		return 1 - luck(t.rows)/2
	}
	return 1 + luck(t.rows)/2
}

// roundBudget is that of one member in one round, given the plan of a single network on all the rows.
func roundBudget(whole *plan, members int) budget {
	searches := float64((raceRounds + 1) * (members + 1))
	work := searches * oneStepWork(whole.spec, whole.rows.seen())
	wanted := 180 * math.Sqrt(float64(whole.design.net.NumParams()))
	return visitsBudget(withinWorkLimit(int(wanted), work))
}

// firstPenaltyStep returns the multiple of the default penalty that is tried first. That is a weaker one, in case the default
// holds the network at a constant. But with very few inputs the default has faded to suit exact data, and noise needs it back.
func firstPenaltyStep(whole *plan) float64 {
	fade := 1 / startingPrecision(whole.task, whole.design)
	if fade >= 2 {
		return max(fade, penaltyStep)
	}
	return 1 / penaltyStep
}

// alwaysTunesLine reports whether a line's first loss says little of its best: numbers may be exact, and few rows may be learnt by heart.
func alwaysTunesLine(t *task) bool { return t.classes == 0 || t.rows < 10*t.inputs }

// lineRidge is the L2 of a standard normal prior on a logistic regression's weights.
func lineRidge(t *task) float64 { return 0.5 / float64(t.rows) }

// lineBudget is small, since a line's loss is convex and a few passes through its weights settle it.
func lineBudget(t *task) budget {
	program := objective.MLP(nn.MLP{Sizes: []int{t.inputs, t.outputs}})
	dim := len(program.Head)
	const searches = 10
	b := budget{evaluations: withinWorkLimit(100*dim+1000, searches*program.ProbeWork(t.rows)), patience: 3*dim + 100, tolerance: 0.001}
	if t.classes > 0 {
		b.tolerance = 0.03
	}
	return b
}
