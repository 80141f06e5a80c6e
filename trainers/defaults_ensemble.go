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
		return usualMembers
	}
	return 1
}

// heatFolds returns the number of folds on which the entries of a round are compared.
func heatFolds(folds []datasets.Fold) int {
	const enoughRows = 500
	if folds[0].Test.Len() >= enoughRows {
		return 1
	}
	return min(int(knob("HEAT", 2)), len(folds))
}

// luck is about the share by which the losses of two equally good entries differ on so many rows.
func luck(rows int) float64 { return knob("LUCK", 1) / math.Sqrt(float64(rows+1)) }

// roundEffort returns the share of a single network's default budget that a member gets in a round.
func roundEffort(whole *plan, members int) float64 {
	return knob("EFF", 0.25)
}

// lineRidge is the L2 of a standard normal prior on a logistic regression's weights.
func lineRidge(t *task) float64 { return 0.5 / float64(t.rows) }

// linePatience is short, since a line's loss is convex and a few passes through its weights settle it.
func linePatience(t *task) int { return int(knob("LP", 4))*(t.inputs+1)*t.outputs + 200 }
