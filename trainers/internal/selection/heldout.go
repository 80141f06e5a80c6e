package selection

import "github.com/wolfnet-go/wolfnet/trainers/internal/plan"

// heldOut returns the fold of each member that was not trained on it.
func (c *candidate) heldOut() (folds []plan.HeldOut) {
	for _, m := range c.members {
		if m.foldRows != nil && !c.onAllRows {
			folds = append(folds, c.HeldOut(m.foldRows, m.params))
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
		folds = append(folds, p.HeldOut(m.foldRows, params))
	}
	return folds
}
