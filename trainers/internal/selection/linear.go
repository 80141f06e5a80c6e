package selection

import (
	"cmp"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file holds the linear model's part in model selection.

// linearProposal is for a ridge or logistic regression.
func (e *ensemble) linearProposal() proposal {
	p := e.base
	p.Network = p.Network.(family.Resizable).Resized(0)
	p.Algorithm, p.Scope, p.Linear = metaheur.DFGN{}, plan.Whole, plan.SearchLinear
	p.Validation = cmp.Or(p.Validation, new(0.0))
	if p.TunePenalty {
		p.Penalty = plan.FixedL2(plan.LinearL2(p.Data.Rows))
	}
	if p.Data.IsRobust {
		p.Data = forLinearModel(p.Data)
	}
	return e.withBudget(p, linearBudget(p))
}

// linearBudget is small, since the loss is convex and a few passes through the weights settle it.
func linearBudget(p plan.Plan) plan.Budget {
	const searches = 10
	program := p.Network.Program()
	dim := p.Network.Shape().NumParams()
	evaluations := plan.WithinWorkLimit(100*dim+1000, searches*program.ProbeWork(p.Data.Rows))
	b := plan.Budget{Evaluations: evaluations, Patience: 3*dim + 100, Tolerance: 0.001}
	if p.Data.Classes > 0 {
		b.Tolerance = 0.03
	}
	return b
}

// linearFolds is screeningFolds for linear models. They are cheap where the rows are few, and can then be compared on more folds.
func (e *ensemble) linearFolds() int {
	const enoughRows = 150
	return min(1+enoughRows/e.folds[0].Test.Len(), len(e.folds))
}

// isWorthTuning reports whether the linear model might win with another L2 penalty. That is so if it is near the network,
// and also where its first loss says little: a regression may be exact, and few rows may have been memorised.
func (e *ensemble) isWorthTuning(linear, net *candidate) bool {
	const near = 1.5
	d := e.base.Data
	return linear.TunePenalty && (linear.beats(net, near) || d.Classes == 0 || d.Rows < 10*d.Inputs)
}

// tuneLinear makes the L2 penalty stronger for as long as that gains, or else weaker.
func (e *ensemble) tuneLinear(linear *candidate) *candidate {
	const factor, maxSteps = 6.0, 4
	for _, step := range []float64{factor, 1 / factor} {
		best := linear
		for range maxSteps {
			p := best.proposal
			p.PenaltyFactor *= step
			tried := e.screen(e.runner.progress, e.linearFolds(), p)
			if !tried.beats(best, 1) {
				break
			}
			best = tried
		}
		if best != linear {
			return best
		}
	}
	return linear
}

// linearMargin is the multiple of the network's loss below which the linear model is chosen.
// For regression, a near tie goes to the linear model, which has less to go wrong.
// For classes it goes to the networks: each is overconfident, which raises its own loss but fades in their mean.
// On a wide table the networks must win clearly. Their input scales can fit chance, and they then err far more than the loss shows.
func (e *ensemble) linearMargin() float64 {
	d := e.base.Data
	if isWide := 2*len(d.Encoder.Inputs) >= d.Rows; isWide && versions.WideTiesToLinear.In(e.base.Defaults) {
		return 1 + tolerance(d.Rows)
	}
	if d.Classes > 0 {
		return 1 - tolerance(d.Rows)/2
	}
	return 1 + tolerance(d.Rows)/2
}

// forLinearModel returns d with the encoding that a linear model needs. Compressing a heavy tail would bend it, so such a column
// is merely standardised. And since it extrapolates without limit, a gross outlier in new data is to count as missing.
func forLinearModel(d *plan.Data) *plan.Data {
	const gross = 100 // times the farthest training value
	standard, err := datasets.NewEncoder(d.Table, datasets.Standard)
	if err != nil {
		return d
	}
	farthest := farthestFromMedian(d)
	return d.WithColumns(func(j int, f *datasets.Feature) {
		if f.Spread > 0 {
			standard.Inputs[j].Indicator = f.Indicator
			*f = standard.Inputs[j]
		}
		if len(f.Categories) == 0 && f.Limit == 0 {
			f.Horizon = min(gross*farthest[j], math.MaxFloat64)
		}
	})
}

// farthestFromMedian returns that distance for each input column.
func farthestFromMedian(d *plan.Data) []float64 {
	farthest := make([]float64, len(d.Encoder.Inputs))
	raw := make([]float64, len(farthest))
	for i := range d.Rows {
		d.Table.Row(raw, i)
		for j, v := range raw {
			if !math.IsNaN(v) {
				farthest[j] = max(farthest[j], math.Abs(v-d.Encoder.Inputs[j].Fill))
			}
		}
	}
	return farthest
}
