package metaheur

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Ranking feasible points first fails on a thin feasible region, such as the band around an equality: the steps shrink to
// its width wherever they first meet it. So a CMA search that finds the region thin goes on with the quadratic penalty
// method. It ranks by f + Σ (wₖ·eₖ)², where eₖ is the excess over constraint k, and raises each weight as the steps shrink.
// The run's own costs, and so its result, still put feasibility first.

// A constraintPhase says how a CMA search ranks under constraints. The numbers are stored in checkpoints.
type constraintPhase int

const (
	// feasibleFirst ranks by cost throughout. It is the rule of a checkpoint that names no phase.
	feasibleFirst constraintPhase = iota
	// watching ranks by cost, until the feasible region proves thin.
	watching
	// penalising ranks by the penalised objective, whose minimum lies just outside the region.
	penalising
	// finishing ranks by cost, which takes the search from that minimum into the region.
	finishing
)

const (
	// A region is thin if more than thinViolating of the offspring miss it, though the shortest axis is below thinStep spreads.
	thinViolating, thinStep = 0.9, 1e-3
	// Parts of the budget. Until ampleBudget is spent, penalising need not wait for a feasible point to fall back on.
	// It begins no later than latestPenalty, and ends at latestFinish.
	ampleBudget, latestPenalty, latestFinish = 0.2, 0.6, 0.8
	// A weight is steady where the mean excess is steadyExcess standard deviations. Centred on a thin band it is 1.3.
	steadyExcess = 1.75
	// weightRate is the most by which the logarithm of a weight changes in a generation.
	weightRate = 0.15
)

// constraintHandling is what a CMA search remembers of the constraints since its last restart.
type constraintHandling struct {
	Phase     constraintPhase
	Violating int       // the offspring that missed a constraint, while watching
	Weights   []float64 // w; each is 0 until a constraint has been violated
}

// newConstraintHandling leaves out noise and several objectives, where the driver needs feasible candidates all along.
func newConstraintHandling(p *Problem) constraintHandling {
	if p.noisy() || p.hasFront() {
		return constraintHandling{Phase: feasibleFirst}
	}
	return constraintHandling{Phase: watching}
}

// changePhase takes in a generation, and moves to the next phase if it is time. It reports whether it did.
func (s *cmaSearch) changePhase(r *Run) bool {
	c := &s.Constraints
	switch c.Phase {
	case watching:
		c.Violating += countPositive(r.batch.violations)
		if s.provedThin() && s.canAffordPenalty(r) {
			s.restart(r, s.Mean)
			c.Phase = penalising
			return true
		}
	case penalising:
		if s.converged() || r.Share() > latestFinish {
			s.beginFinishing(r)
			return true
		}
	case finishing:
		if slices.Min(s.offspring.Cost) <= costCeiling {
			r.state.Feasibility.Penalised = true
		}
	case feasibleFirst:
	}
	return false
}

func countPositive(values []float64) (n int) {
	for _, v := range values {
		if v > 0 {
			n++
		}
	}
	return n
}

// provedThin reports whether short steps still miss the feasible region.
func (s *cmaSearch) provedThin() bool {
	missesRegion := float64(s.Constraints.Violating) > thinViolating*float64(s.Generation*s.Lambda)
	return missesRegion && s.Generation > s.costWindow() && s.Sigma*slices.Min(s.Shape.Axes) < thinStep
}

// canAffordPenalty keeps a short run from ending infeasible where it would have found a feasible point.
func (s *cmaSearch) canAffordPenalty(r *Run) bool {
	nothingToLose := r.leading().Violation == 0 || s.converged()
	return r.Share() < ampleBudget || r.Share() < latestPenalty && nothingToLose
}

// beginFinishing keeps the mean and the size of the steps. It keeps their shape too, unless that may have degenerated.
func (s *cmaSearch) beginFinishing(r *Run) {
	const leastStep = 1e4 * shortestStep
	if s.converged() {
		step := s.Sigma * slices.Max(s.Shape.Axes)
		s.restart(r, s.Mean)
		if step < s.Sigma {
			s.Sigma = max(step, leastStep)
		}
	}
	s.Constraints = constraintHandling{Phase: finishing}
}

// restarted returns the state for a search that starts anew elsewhere. A region that was thin still is.
func (c constraintHandling) restarted(r *Run) constraintHandling {
	switch {
	case c.Phase != finishing:
		return constraintHandling{Phase: c.Phase}
	case r.Share() < latestFinish:
		return constraintHandling{Phase: penalising}
	}
	return constraintHandling{Phase: watching}
}

// penalise replaces the costs of the generation just evaluated. Offspring with an outcome that is not finite keep theirs.
func (c *constraintHandling) penalise(r *Run, costs []float64) {
	var members []int
	var values []float64
	for i, value := range r.batch.values {
		if finite(value) && finite(r.batch.violations[i]) {
			members, values = append(members, i), append(values, value)
		}
	}
	if len(members) < 2 {
		return
	}
	spread := cmp.Or(stat.StdDev(values, nil), 1)
	for k, excesses := range r.batchExcesses(members) {
		if k == len(c.Weights) {
			c.Weights = append(c.Weights, 0)
		}
		c.Weights[k] = adaptWeight(c.Weights[k], excesses, spread)
		for m, excess := range excesses {
			weighted := c.Weights[k] * excess
			values[m] += weighted * weighted
		}
	}
	for m, i := range members {
		costs[i] = min(values[m], costCeiling)
	}
}

// adaptWeight raises a weight if the offspring lie far outside its constraint for their scatter, and lowers it if they straddle it.
// The first weight makes the largest penalty equal to the spread of the objective, so the units of neither matter.
func adaptWeight(weight float64, excesses []float64, spread float64) float64 {
	mean, deviation := stat.MeanStdDev(excesses, nil)
	if mean == 0 {
		return weight
	}
	adapted := cmp.Or(weight, math.Sqrt(spread)/slices.Max(excesses))
	adapted *= math.Exp(weightRate * min(mean/deviation/steadyExcess-1, 1))
	if !finite(adapted) {
		return weight
	}
	return adapted
}

// batchExcesses returns, for each constraint, the excesses of some points of the batch.
// The driver keeps only their sum, so Problem.Constraints are called again.
func (r *Run) batchExcesses(members []int) (excesses [][]float64) {
	for m, i := range members {
		t := r.batchTrial(i)
		if r.batch.repeated[i] {
			t, _ = r.findTrial(t.X)
		}
		var constraints []float64
		for _, g := range r.problem.Constraints {
			constraints = append(constraints, g(t.X))
		}
		for k, g := range append(constraints, t.Constraints...) {
			if k == len(excesses) {
				excesses = append(excesses, make([]float64, len(members)))
			}
			excesses[k][m] = max(g, 0)
		}
	}
	return excesses
}
