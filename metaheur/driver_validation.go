package metaheur

import (
	"math"
	"slices"
)

// checkGap is the usual least number of evaluations between two checks for a gain, so that they cost little.
const checkGap = 30

// validation is the state of early stopping.
type validation struct {
	Best    point   // the point that Problem.Validate scored best
	Score   float64 // its score
	Mark    float64 // the score at the last gain that counted
	Since   int     // evaluations at that gain
	Checked int     // evaluations at the last check
	Due     bool    // whether there is a new best point since then
}

// checkGain scores the best point, if it is new, and notes whether it is a gain.
func (r *Run) checkGain() {
	v := &r.state.Validation
	if !v.Due {
		return
	}
	now := r.state.Evaluations
	first := v.Checked == 0
	regular := first || now-v.Checked >= checkGap || r.stop != Running
	// Patience must not run out on a gain that nobody has looked at, so that calls for a check too.
	if !regular && !r.stalled() {
		return
	}
	best := r.leading()
	score := r.score(best)
	gained := first || score+r.settings.Tolerance*math.Abs(score) < v.Mark
	if !regular && !gained {
		return
	}
	v.Due = false
	v.Checked = now
	if gained {
		v.Mark = score
		v.Since = now
	}
	scoredBest := first || score <= v.Score
	if r.problem.Validate != nil && scoredBest {
		v.Best = best
		v.Best.X = slices.Clone(best.X)
		v.Score = score
	}
}

// score judges a point on other data if the problem can, or else by its cost.
func (r *Run) score(p point) float64 {
	if r.problem.Validate == nil || p.isNaN() {
		return p.Cost
	}
	return r.problem.cost(r.problem.Validate(p.X), p.Violation)
}

// stalled reports whether the score has gone without a gain for longer than the patience.
func (r *Run) stalled() bool {
	return r.settings.Patience > 0 && r.state.Evaluations-r.state.Validation.Since > r.settings.Patience
}
