package plan

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file holds the default regularisation. Each rule is a normal prior on the weights, so its strength falls as the rows grow.

const (
	// Fewer rows than minRegularisedRows, such as those of a truth table, are to be memorised.
	minRegularisedRows = 10
	// A table with fewer rows than wideRowsPerInput for each input is wide.
	wideRowsPerInput = 20
)

// A Penalty turns a loss into the objective (1 + Prior·Σw²)·loss + L2·Σw².
// The term of Prior scales with the loss: it is strong on noisy data, and near zero for an exact fit.
type Penalty struct{ L2, Prior float64 }

// A PenaltyRule gives the penalty of a run whose rows and starting point are known.
type PenaltyRule func(*Run) Penalty

// FixedL2 returns the rule that always gives that L2 penalty.
func FixedL2(l2 float64) PenaltyRule { return func(*Run) Penalty { return Penalty{L2: l2} } }

func (p *Plan) penaltyRule(r Request) PenaltyRule {
	switch {
	case r.L2 != nil:
		return FixedL2(*r.L2)
	case r.Paper || !objective.HasResiduals(p.compute):
		return FixedL2(0)
	case r.fitsLinearModel():
		return linearModelPenalty
	case p.Scope == Blockwise && !r.Net.Local:
		return blockwisePenalty
	case p.Linear == SolveLinear && p.crossValidatesRidge(r):
		return crossValidatedRidgePenalty
	case p.Linear == SolveLinear:
		return ridgePenalty
	}
	return wholeVectorPenalty
}

// crossValidatesRidge reports whether the output layer has so many weights that it fits much of the
// noise. The error of a first fit then understates the noise, and ridgePenalty vanishes where it is needed most.
func (p *Plan) crossValidatesRidge(r Request) bool {
	isExplicit := len(r.Hidden) > 0 || len(r.wholeVectorCauses()) > 0
	if isExplicit || !versions.CrossValidatedRidge.In(p.Defaults) {
		return false
	}
	isWide := p.Data.Rows < wideRowsPerInput*p.Data.Inputs
	return isWide && p.Network.Traits().LinearUnits && p.Data.Rows >= minRegularisedRows
}

// LinearL2 is the L2 penalty of a standard normal prior on the weights of a logistic regression.
func LinearL2(rows int) float64 { return 0.5 / float64(rows) }

// linearModelPenalty is none for least squares. A logistic regression needs one, or separable classes have no best weights.
func linearModelPenalty(r *Run) Penalty {
	if r.Logits {
		return Penalty{L2: LinearL2(r.Data.Rows)}
	}
	return Penalty{}
}

// ridgePenalty is for an output layer that is solved for. It is the variance of the noise over the number of rows.
func ridgePenalty(r *Run) Penalty {
	noise := 0.3 // a guess, unless a first fit can tell
	if r.Search.Start != nil {
		noise = r.initialError()
	}
	return Penalty{L2: noise / float64(r.train.Len())}
}

// crossValidatedRidgePenalty weakens a strong penalty for as long as that lowers the out-of-fold error at the start.
// The result is never below ridgePenalty.
func crossValidatedRidgePenalty(r *Run) Penalty {
	const numFolds, factor = 5, 3
	weakest := ridgePenalty(r)
	rows := r.train.Len()
	folds := foldsUpTo(r.train, numFolds)
	// This work cannot be cancelled, so it gets only a part of the limit.
	tries := int(workLimit / 5 / (numFolds * r.spec.Program.Work(rows, true)))
	if len(folds) == 0 || tries < 2 {
		return weakest
	}
	errorWith := r.outOfFoldError(folds)
	// The strongest is for noise as large as the target, and weights that share a variance of 1.
	l2 := float64(r.Data.Inputs) / float64(rows)
	least := errorWith(l2)
	for try := 1; try < tries && l2 > weakest.L2; try++ {
		next := errorWith(l2 / factor)
		if !(next < least) {
			break
		}
		l2 /= factor
		least = next
	}
	return Penalty{L2: max(l2, weakest.L2)}
}

func wholeVectorPenalty(r *Run) Penalty {
	n := float64(r.train.Len())
	precision := r.InitialPrecision()
	switch {
	case r.Logits:
		return Penalty{L2: min(precision*precision/4, 3/float64(r.Data.Classes), n/300) / n}
	case n < minRegularisedRows:
		return Penalty{}
	}
	return Penalty{Prior: regressionPrior(r)}
}

// blockwisePenalty is for an MLP that is searched one unit at a time. Each layer passes on less of the
// signal as its weights shrink, so the penalty of one layer would leave a deep network constant.
func blockwisePenalty(r *Run) Penalty {
	one := oneLayerPenalty(r)
	layers := float64(max(r.Network.Traits().HiddenLayers, 1))
	return Penalty{L2: one.L2 / layers, Prior: one.Prior * max(3-layers, 0) / 2}
}

// oneLayerPenalty has both terms: Prior against a fit to noise, and L2 against
// memorising few rows. Both fade with few inputs, which call for steep units.
func oneLayerPenalty(r *Run) Penalty {
	n := float64(r.train.Len())
	precision := r.InitialPrecision()
	switch {
	case n < minRegularisedRows:
		return Penalty{}
	case r.Logits:
		weight := min(1, precision*precision/6) / n
		perClass := math.Sqrt(2 / float64(r.Data.Classes))
		forFewRows := perClass * 2.5 * min(n/200, 200/n)
		forManyCoefficients := min(r.Data.CoefficientsPerRow()/2, 4)
		return Penalty{L2: weight * max(forFewRows, forManyCoefficients), Prior: weight * perClass * min(n/70, 60)}
	}
	return Penalty{L2: 0.3 * min(1, precision*precision/4) / n, Prior: regressionPrior(r)}
}

// regressionPrior is for errors whose size tells that of the noise.
func regressionPrior(r *Run) float64 {
	n := float64(r.train.Len())
	fewRowsPerWeight := max(1, 8*float64(r.dim())/n)
	return min(0.3*r.InitialPrecision()*fewRowsPerWeight, 20, n/5) / n
}

// InitialPrecision is about the reciprocal of the variance of the initial weights.
func (p *Plan) InitialPrecision() float64 {
	steepness := p.Network.Traits().Steepness
	return float64(p.Data.Inputs) / (steepness * steepness)
}

// initialFit returns the least-squares problem of the output layer, and the start of the search as a point of it.
func (r *Run) initialFit() (spec objective.Spec, start []float64) {
	spec = *r.spec
	spec.Loss = objective.Squared
	spec.Logits = false
	if spec.Solve {
		return spec, r.Search.Start
	}
	spec.Solve = true
	for _, i := range spec.Searched() { // the start holds the output layer too
		start = append(start, r.Search.Start[i])
	}
	return spec, start
}

// initialError returns the squared error at the start, with the output layer solved for, on the rows that the search sees first.
func (r *Run) initialError() float64 {
	spec, start := r.initialFit()
	first := r.train
	if r.BatchRows > 0 {
		first, _ = first.Subset(r.order[:r.BatchRows]) // they are in range
	}
	return spec.NewEvaluator(r.encode(&spec, first)).Value(start)
}

// outOfFoldError returns the squared error at the start as a function of the L2 penalty, summed over the folds.
func (r *Run) outOfFoldError(folds []datasets.Fold) func(l2 float64) float64 {
	fit, start := r.initialFit()
	score := fit
	score.Solve = false
	var train, test []*objective.Rows
	var meanWeights []float64
	for _, fold := range folds {
		train = append(train, r.encode(&fit, fold.Train))
		test = append(test, r.encode(&score, fold.Test))
		meanWeights = append(meanWeights, r.Data.TotalWeight(fold.Test)/float64(fold.Test.Len()))
	}
	return func(l2 float64) (sum float64) {
		fit.L2 = l2
		for i := range folds {
			params := fit.NewEvaluator(train[i]).Params(start)
			sum += meanWeights[i] * score.NewEvaluator(test[i]).Value(params)
		}
		return sum
	}
}
