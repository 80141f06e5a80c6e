package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/nn"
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

// isOpen reports whether c leaves the shape, the algorithm and the budget to the defaults, for a loss that a line can be fitted to.
func isOpen(c Config) bool {
	namesShape := c.Net != MLP || len(c.Hidden) > 0 || c.Activation != nil && *c.Activation == nn.Step
	smoothLoss := c.LossFunc == nil && (c.Loss == AutoLoss || objective.HasResiduals(losses[c.Loss].compute))
	return !namesShape && c.Algorithm == nil && smoothLoss && !asksForWhole(c) && c.Scope != Whole
}

// races reports whether the ensemble of c is chosen by a race.
func races(c Config) bool { return c.Ensemble > 1 && isOpen(c) }

// defaultEnsemble is 1 for a long table too: it does not overfit, and one network takes all the time that there is.
func defaultEnsemble(c Config, t *task) int {
	if isOpen(c) && t.rows >= minFoldedRows && t.rows <= maxUnsampledRows {
		return int(knob("K", usualMembers))
	}
	return 1
}

// heatFolds returns the number of folds on which the entries of a round are compared.
func heatFolds(folds []datasets.Fold) int {
	if folds[0].Test.Len() >= int(knob("ENOUGH", 100)) {
		return 1
	}
	return min(int(knob("HEAT", 2)), len(folds))
}

// luck is about the share by which the losses of two equally good entries differ on so many rows.
func luck(rows int) float64 { return knob("LUCK", 1) / math.Sqrt(float64(rows+1)) }

// lineFolds is heatFolds for lines. They are cheap where the rows are few, and can then be judged on more of them.
func lineFolds(folds []datasets.Fold) int {
	const enoughRows = 150
	return min(1+enoughRows/folds[0].Test.Len(), len(folds))
}

// roundBudget is that of one member in one round, given the plan of a single network on all the rows.
func roundBudget(whole *plan, members int) budget {
	program := &whole.spec.Program
	searches := raceRounds * (members + 1)
	work := float64(searches) * 2 * program.VisitWork(whole.rows.seen())
	evaluations := withinWorkLimit(int(knob("EFF", 140)*math.Pow(float64(whole.design.net.NumParams())/300, knob("EXP", .5))*math.Sqrt(300)), work)
	return budget{evaluations: evaluations, patience: int(float64(evaluations) / knob("PAT", 5)), tolerance: knob("TOL", 0.003)}
}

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
