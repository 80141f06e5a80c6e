package metaheur

import (
	"math"
	"slices"
)

// The limits past which a CMA search has converged.
const (
	// flatCosts is the range of recent best costs that counts as no change.
	flatCosts = 1e-12
	// ordinaryCost is the least size of an objective's values for which flatCosts is a negligible change.
	ordinaryCost = 1e-3
	// tinyCost is a size that an ordinary objective does not reach without passing through the sizes between.
	tinyCost = 1e-9
	// shortestStep and longestStep bound σ times the longest axis, in spreads.
	shortestStep, longestStep = 1e-14, 1e14
	// largestAxisRatio is the square root of the largest condition number of C.
	largestAxisRatio = 1e7
)

// restart forgets the distribution, and centres a new one on from, or on a starting point if that is nil.
func (s *cmaSearch) restart(r *Run, from []float64) {
	n := r.Dim()
	s.Spread = startingSpread(r)
	s.Mean = startingCentre(r, from)
	s.Sigma = s.firstSigma
	s.Shape = newCovariance(n, s.diagonal)
	s.SigmaPath = make([]float64, n)
	s.ShapePath = make([]float64, n)
	s.Generation = 0
	s.RecentBest = nil
}

// costWindow returns the number of generations over which the best cost is watched.
func (s *cmaSearch) costWindow() int { return 10 + 30*len(s.Mean)/s.Lambda }

// recordCosts notes what the tests of convergence need to know of this generation's costs.
func (s *cmaSearch) recordCosts() {
	s.RecentBest = append(s.RecentBest, s.offspring.Cost[s.order[0]])
	if len(s.RecentBest) > s.costWindow() {
		s.RecentBest = s.RecentBest[1:]
	}
	if s.SmallUnits && math.Abs(s.typicalCost()) >= ordinaryCost {
		s.SmallUnits = false
	}
	if s.Gap && slices.ContainsFunc(s.offspring.Cost, isMiddling) {
		s.Gap = false
	}
}

func isMiddling(cost float64) bool {
	return math.Abs(cost) >= tinyCost && math.Abs(cost) < ordinaryCost
}

// typicalCost returns the median of those of the offspring's costs that are values of the objective,
// or 0 if none is. The median is misled neither by a good warm start nor by a few penalties.
func (s *cmaSearch) typicalCost() float64 {
	values := 0
	for _, cost := range s.offspring.Cost {
		if cost < costCeiling {
			values++
		}
	}
	if values == 0 {
		return 0
	}
	return s.offspring.Cost[s.order[values/2]]
}

// converged reports whether the best cost has stopped changing, the steps have vanished or
// exploded, or the matrix has degenerated. A NaN in any of these counts as converged too.
func (s *cmaSearch) converged() bool {
	longestAxis := slices.Max(s.Shape.Axes)
	shortestAxis := slices.Min(s.Shape.Axes)
	step := s.Sigma * longestAxis
	usableStep := step > shortestStep && step < longestStep
	usableShape := longestAxis < largestAxisRatio*shortestAxis
	return !usableStep || !usableShape || !s.costsChanging()
}

// costsChanging reports whether the best cost has changed lately, or it is too early to tell.
func (s *cmaSearch) costsChanging() bool {
	if s.Generation <= s.costWindow() {
		return true
	}
	lowest := slices.Min(s.RecentBest)
	highest := slices.Max(s.RecentBest)
	tolerance := flatCosts
	// If no cost has lain between the ordinary ones and these, the ordinary ones were penalties.
	behindPenalties := s.Gap && math.Abs(lowest) < tinyCost
	if s.SmallUnits || behindPenalties {
		tolerance *= min(1, math.Abs(lowest))
	}
	return highest-lowest > tolerance
}
