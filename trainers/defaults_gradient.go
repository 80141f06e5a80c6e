package trainers

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file holds the rules for the algorithms that follow the gradient. Their network and penalty are those of any other.

// fitsLine reports whether c asks for a linear or logistic regression, which is LBFGS without a hidden layer.
// That is the textbook model: on all the rows, on plain inputs, and with the penalty of linePenalty.
func fitsLine(c Config) bool {
	return isLBFGS(c.Algorithm) && c.Net == MLP && slices.Equal(c.Hidden, []int{0}) && !c.Paper
}

// linePenalty returns no L2 for least squares. A logistic regression needs one, or classes that a plane divides have no best weights.
func linePenalty(t *task, g goal) float64 {
	if g.link == logistic {
		return lineRidge(t)
	}
	return 0
}

// linePatience outlasts two line searches that fail. A line's loss is convex, so after those no budget can find more.
const linePatience = 200

// gradientStart returns the Init of a problem whose first algorithm follows the gradient.
func gradientStart(c Config, net nn.MLP) func(x []float64, rnd *metaheur.Rand) {
	if fitsLine(c) {
		// Where many lines fit equally well, this leads to the one with the least weights.
		return func(x []float64, _ *metaheur.Rand) { clear(x) }
	}
	// Glorot and Bengio (2010), which keeps the size of the slopes alike from layer to layer.
	return func(x []float64, rnd *metaheur.Rand) {
		for l, units := range net.Sizes[1:] {
			inputs := net.Sizes[l]
			reach := math.Sqrt(6 / float64(inputs+units))
			layer := x[:units*(inputs+1)]
			for i := range layer {
				layer[i] = reach * (2*rnd.Float64() - 1)
			}
			x = x[len(layer):]
		}
	}
}

// gradientBudget has no schedule to finish, so it stops once the search stops gaining. A line goes on for any gain at all.
func gradientBudget(c Config, spec *objective.Spec, rows int) budget {
	evaluations := withinWorkLimit(25_000, spec.Program.Work(rows, false))
	if fitsLine(c) {
		return budget{evaluations: evaluations, patience: linePatience}
	}
	return budget{evaluations: evaluations, patience: 3000, tolerance: 0.001}
}
