package plan

import (
	"cmp"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// The files defaults*.go hold the rules for what a Request leaves open. Init comes first, then Paper,
// and then the size and kind of the table. docs/reference/training.md says how the rules were chosen.
//
// A checkpoint or a campaign goes on by the rules that it began with. So a rule that changes must read package versions.

const (
	// paperPopulation is that of the Clb-GWO paper. Its budget is the default of metaheur.Minimize.
	paperPopulation = 50
	// maxFullBatchRows is the longest table that a search sees whole. Longer ones are seen in minibatches.
	maxFullBatchRows = 50_000
	// MaxBound is the largest limit on a weight. It also stands in for none.
	MaxBound = 1e6
)

// fitsLinearModel reports whether r asks for a linear or logistic regression: a convex solver, and no hidden layer.
// That is the textbook model, fitted on all the rows and on plainly encoded inputs.
func (r Request) fitsLinearModel() bool {
	return traits.Of(r.Algorithm).SolvesConvex && !r.Net.Local && slices.Equal(r.Hidden, []int{0}) && !r.Paper
}

// isWeightedLinearModel reports whether p is one linear model of rows with weights. By default that sets no rows aside:
// it gains little by early stopping, and a few heavy rows among them would move it far from the fit to repeated rows.
func (p *Plan) isWeightedLinearModel(r Request) bool {
	return p.Data.Table.Weighted() && p.Network.Traits().HiddenLayers == 0 && p.Members == 1 && !r.asksForRules()
}

// encodesRobustly reports whether the encoding may do more than scale numbers and one-hot encode categories.
func (r Request) encodesRobustly() bool {
	isPlain := r.PlainEncoding || r.Paper || r.Init != nil || r.fitsLinearModel()
	return !isPlain && versions.RobustEncoding.In(r.version())
}

// encodingVersion returns the version whose steps the encoding has.
func (r Request) encodingVersion() versions.Version {
	if len(r.Hidden) > 0 || len(r.wholeVectorCauses()) > 0 {
		return versions.ExplicitEncoding.In(r.version())
	}
	return r.version()
}

func (r Request) defaultScaling() datasets.Scaling {
	switch {
	case r.Paper:
		return datasets.MinMax
	case r.encodesRobustly():
		return datasets.Robust
	}
	return datasets.Standard
}

func (r Request) defaultLinear(scope Scope) Linear {
	switch {
	case stagesOf(r.Algorithm).any(needsGradient):
		return SearchLinear
	case r.Init != nil && r.Init.Linear != 0 && cmp.Or(r.Init.Scope, Whole) == scope:
		return r.Init.Linear
	case r.Paper:
		return SearchLinear
	case r.Net.Local || scope == Blockwise && r.hasSolvableLayer():
		return SolveLinear
	}
	return SearchLinear
}

// hasSolvableLayer reports whether the MLP that r trains ends in a linear layer, over hidden units that are not too many.
func (r Request) hasSolvableLayer() bool {
	if r.Init != nil {
		t, program := r.Init.Network.Traits(), r.Init.Network.Program()
		return t.LinearOutput && t.HiddenLayers > 0 && program.Features() <= objective.MaxFeatures
	}
	if len(r.Hidden) == 0 {
		return true // the default width
	}
	last := r.Hidden[len(r.Hidden)-1]
	return last > 0 && last <= objective.MaxFeatures
}

// defaultLoss is cross-entropy for an MLP's classes, unless least squares solves its output layer at each point.
func (p *Plan) defaultLoss(r Request) *Loss {
	switch {
	case r.Init != nil && r.Init.Loss != nil:
		return r.Init.Loss
	case !r.Paper && p.Data.Classes > 0 && !r.Net.Local && !p.solvesEachPoint():
		return CrossEntropy
	}
	return MSE
}

// defaultBound is 0 for none. A population needs bounds to search in, and a gradient method does not.
func (r Request) defaultBound() float64 {
	switch {
	case r.Init != nil && r.Init.Bound != 0:
		return r.Init.Bound
	case !r.Paper && stagesOf(r.Algorithm).all(needsGradient):
		return 0
	}
	return 10
}

func (p *Plan) defaultAlgorithm(r Request) metaheur.Algorithm {
	switch {
	case p.Data.Noisy && !r.Paper:
		return metaheur.CRFMNES{} // docs/reference/metaheur.md says why
	case r.Paper || p.compute == nil:
		return metaheur.ClbGWO{}
	case p.Network.Traits().StepUnits || !objective.HasResiduals(p.compute):
		return metaheur.SepCMAES{}
	}
	return metaheur.DFGN{}
}

// defaultValidation is 0 where the rows are too few to spare, or to judge by. Classes need many,
// since regularisation already keeps them from overfitting and a few rows rank classifiers badly.
// A search of one unit at a time relies on regularisation, until it sees only minibatches.
func (p *Plan) defaultValidation() float64 {
	rows, least := p.Data.Rows, 50
	switch {
	case p.Scope == Blockwise:
		least = maxFullBatchRows + 1
	case p.Data.Classes > 0:
		least = 5000
	}
	switch {
	case rows < least:
		return 0
	case rows < 500:
		return 0.2
	}
	return min(0.1, 10_000/float64(rows))
}

// defaultBatch returns the size of a minibatch for a long table, and otherwise 0.
func (p *Plan) defaultBatch(rows int) int {
	if rows <= maxFullBatchRows {
		return 0
	}
	// Fitting a minibatch adds an error of about parameters/rows times the noise.
	return min(max(40*p.Network.Shape().NumParams(), 4096), 32_768)
}
