package eval

import (
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

// This file finds the problems that flatter an algorithm which is drawn to the origin or to the centre of the box.

// isCentralFunction reports whether name is that of a suite's function whose optimum, or Pareto set, lies there.
// It goes by the name, so that it holds for a folder without points, and where no run finds the optimum.
func isCentralFunction(name string) bool {
	return slices.ContainsFunc(slices.Concat(suites.List(), suites.ListFronts()), func(suite suites.Info) bool {
		function, inSuite := strings.CutPrefix(name, suite.Name+"-")
		return inSuite && slices.Contains(suite.Central, function)
	})
}

// isCentral reports whether x is within 2% of the box's width from its centre, or from the origin, in every coordinate.
func isCentral(p metaheur.Problem, x []float64) bool {
	const reach = 0.02
	nearCentre, nearOrigin := true, true
	for j, v := range x {
		near := reach * (p.Upper[j] - p.Lower[j])
		nearCentre = nearCentre && math.Abs(v-(p.Lower[j]/2+p.Upper[j]/2)) <= near
		nearOrigin = nearOrigin && math.Abs(v) <= near
	}
	return nearCentre || nearOrigin
}

// noteCentres marks each problem whose best run ended at the centre.
func (r *Results) noteCentres() {
	find := r.jobs()
	best := map[int]Record{}
	for _, record := range r.Records {
		i := find(record).problem
		known, seen := best[i]
		if record.Feasible && record.X != nil && (!seen || record.Best < known.Best) {
			best[i] = record
		}
	}
	for i, record := range best {
		r.Problems[i].Central = r.Problems[i].Central || record.central
	}
}
