package selection

import (
	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

func (m *member) split() datasets.Fold {
	return datasets.Fold{Train: m.run.Split().Train, Test: m.foldRows}
}

// heldOut returns the fold of each member that was not trained on it.
func (c *candidate) heldOut() (folds []plan.HeldOut) {
	if c.leftOut != nil {
		return c.leftOut
	}
	for _, m := range c.members {
		if m.foldRows != nil && !c.onAllRows {
			folds = append(folds, c.HeldOut(m.split(), m.params))
		}
	}
	return folds
}

// heldOutWithRules is heldOut for the weighted mean of each member and of the rules of its fold.
func (c *candidate) heldOutWithRules(withRules *plan.Data, share float64) (folds []plan.HeldOut) {
	for _, m := range c.members {
		p := c.Plan
		p.Data = withRules
		var params []float64
		p.Network, params = c.resizable().PassingOn(m.params, 1-share, share)
		folds = append(folds, p.HeldOut(m.split(), params))
	}
	return folds
}

// leftOut returns the predictions for each row by the fit to all the others, or nil if that would leave a row's group in.
func (p *polynomial) leftOut() []plan.HeldOut {
	table := p.data.Table
	if table.Sampling().Group != "" {
		return nil
	}
	residuals := p.problem.LeftOutResiduals(p.penalty)
	predict := func(dst []float64, i int) {
		for k, target := range p.data.Encoder.Targets {
			dst[k] = table.Target(i, k) - target.Scale*residuals.At(i, k)
		}
	}
	return []plan.HeldOut{{Rows: table, Predict: predict}}
}
