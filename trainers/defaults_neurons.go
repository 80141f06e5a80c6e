package trainers

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file holds the rules for a search of one unit at a time.

func defaultScope(c Config) Scope {
	switch {
	case races(c):
		return Neurons
	case asksForWhole(c) || c.Algorithm == nil || usesDFGN(c.Algorithm) || needsGradient(c.Algorithm):
		return Whole
	}
	return Neurons
}

// defaultScopeOn is defaultScope once the table is known. A search of the whole vector by DFGN has one residual for each
// row of classes, which tells it little when they are many, and it pays for all their outputs in every probe.
func defaultScopeOn(c Config, t *task) Scope {
	crossEntropy := c.LossFunc == nil && (c.Loss == AutoLoss || c.Loss == CrossEntropy)
	stepped := c.Activation != nil && *c.Activation == nn.Step
	byDFGN := c.Algorithm == nil || traits.Of(c.Algorithm).TakesNewtonStep
	if t.classes > 2 && crossEntropy && byDFGN && !stepped && maySolveHead(c) {
		return Neurons
	}
	return defaultScope(c)
}

// maySolveHead reports whether c is of an MLP whose output layer a default may solve for, which no bound would then hold.
func maySolveHead(c Config) bool {
	return c.Net == MLP && c.Linear == AutoLinear && c.Bound == 0 && !asksForWhole(c) && hasSolvableLayer(c)
}

// asksForWhole reports whether c has a setting that means one search of the flat vector, unless c.Scope or c.Ensemble says otherwise.
func asksForWhole(c Config) bool {
	s := c.Search
	sizesSearch := s.Evaluations > 0 || s.Population > 0
	hasStart := s.Start != nil || c.Init != nil
	return c.Paper || sizesSearch || hasStart || c.Linear == SearchLinear
}

// usesDFGN reports whether a is DFGN, or a chain with it. That algorithm can search all the parameters at once.
func usesDFGN(a metaheur.Algorithm) bool { return slices.ContainsFunc(stagesOf(a), isDFGN) }

// hasSolvableLayer reports whether the MLP that c trains ends in a linear layer, over hidden units that are not too many.
func hasSolvableLayer(c Config) bool {
	hidden := c.Hidden
	if c.Init != nil {
		mlp := c.Init.net.(nn.MLP)
		hidden = mlp.Sizes[1 : len(mlp.Sizes)-1]
		if mlp.Output != nn.Identity || len(hidden) == 0 {
			return false
		}
	}
	if len(hidden) == 0 {
		return true // the default width
	}
	last := hidden[len(hidden)-1]
	return last > 0 && last <= objective.MaxFeatures
}

// neuronsMLP returns the width and the activation of the one hidden layer. It grows with the outputs, as far as the rows can pay.
func neuronsMLP(c Config, t *task) (width int, hidden nn.Activation) {
	const usual, widest = 16, 256
	perOutput := math.Pow(float64(t.rows)/1000, 0.4)
	width = usual + int(perOutput*float64(t.outputs-1))
	width = min(max(width, t.outputs), widest)
	// A crowded classifier is penalised until it is nearly linear, which suits tanh. In a deep one, too many ReLU units die.
	if t.classes > 0 && coefficientsPerRow(t) <= 1 && len(c.Hidden) <= 1 {
		return width, nn.ReLU
	}
	return width, nn.Tanh
}

// coefficientsPerRow is that of a linear classifier. Above 1, even such a model can learn the rows by heart.
func coefficientsPerRow(t *task) float64 { return float64(t.inputs*t.classes) / float64(t.rows) }

// neuronsPenalty is defaultPenalty for an MLP. Each layer passes on less of the
// signal as its weights shrink, so the penalty of one layer would leave a deep network constant.
func neuronsPenalty(t *task, g goal, d design, dim, rows int) (l2, prior float64) {
	l2, prior = oneLayerPenalty(t, g, d, dim, rows)
	layers := float64(max(len(d.net.(nn.MLP).Sizes)-2, 1))
	return l2 / layers, prior * max(3-layers, 0) / 2
}

// oneLayerPenalty has both terms: Prior holds back a fit to noise, which leaves the loss
// high, and L2 one that learns few rows by heart. Both fade with few inputs, which call for steep units.
func oneLayerPenalty(t *task, g goal, d design, dim, rows int) (l2, prior float64) {
	n := float64(rows)
	precision := startingPrecision(t, d)
	switch {
	case rows < minPenalisedRows:
		return 0, 0
	case g.link == logistic:
		weight := min(1, precision*precision/6) / n
		perClass := math.Sqrt(2 / float64(t.classes))
		forFewRows := perClass * 2.5 * min(n/200, 200/n)
		forManyCoefficients := min(coefficientsPerRow(t)/2, 4)
		return weight * max(forFewRows, forManyCoefficients), weight * perClass * min(n/70, 60)
	}
	return 0.3 * min(1, precision*precision/4) / n, defaultPrior(precision, dim, rows)
}

func neuronsBudget(a metaheur.Algorithm, spec *objective.Spec, dim, rows int) budget {
	evaluations := int(2000 * math.Sqrt(float64(dim)))
	work := spec.Program.VisitWork(rows)
	switch {
	case traits.Of(a).TakesNewtonStep:
		evaluations /= 4 // as those of its visits are
		work = oneStepWork(spec, rows)
	case usesDFGN(a):
		work = spec.Program.Work(rows, false) // for the residuals of the whole network
	}
	return visitsBudget(withinWorkLimit(evaluations, work))
}

// oneStepWork is that of an evaluation by DFGN. Its visits have few, so each bears more of the other passes,
// and of fitting every output to all the features after a round.
func oneStepWork(spec *objective.Spec, rows int) float64 {
	p := &spec.Program
	perOutput := 1.5 + float64(p.Features())/30
	return 2*p.VisitWork(rows) + float64(rows*p.Outputs)*perOutput
}

func visitsBudget(evaluations int) budget {
	return budget{evaluations: evaluations, patience: evaluations / 5, tolerance: 0.003}
}
