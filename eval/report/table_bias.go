package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval"
)

// solvedBelow is the error under which differences no longer count.
const solvedBelow = 1e-8

// A shiftPair is one function before and after the shift of its optimum.
type shiftPair struct{ centred, shifted *problem }

// shiftPairs returns the functions that are in the campaign in both forms. Those with several objectives are scored by IGD+.
func (a *analysis) shiftPairs() (minima, fronts []shiftPair) {
	for _, p := range a.problems {
		i := slices.IndexFunc(a.problems, func(other *problem) bool { return other.Name == p.Centred })
		switch {
		case p.Centred == "" || i < 0 || p.hasFront() != a.problems[i].hasFront():
		case p.hasFront():
			fronts = append(fronts, shiftPair{a.problems[i].scoredBy(eval.IGDPlus), p.scoredBy(eval.IGDPlus)})
		default:
			minima = append(minima, shiftPair{a.problems[i], p})
		}
	}
	return minima, fronts
}

// biasTables shows what each algorithm loses when an optimum leaves the origin, or a Pareto set a bound or the centre.
func (a *analysis) biasTables() (tables []table) {
	minima, fronts := a.shiftPairs()
	if len(minima) > 0 {
		t := a.biasTable(minima, "centred")
		t.ID = "bias"
		t.Title = fmt.Sprintf("Pull toward the origin (geometric means of the median errors, each at least %g)", solvedBelow)
		tables = append(tables, t)
	}
	if len(fronts) > 0 {
		t := a.biasTable(fronts, "unshifted")
		t.ID = "shift"
		t.Title = "Effect of the shift (geometric means of the median IGD+)"
		t.Key = "The shift moves the Pareto set off the bounds, the centre and the diagonal, and keeps the true front. " +
			"An algorithm that loses by it was helped by where the set lay."
		tables = append(tables, t)
	}
	return tables
}

// biasTable has a row for each algorithm, and no title. The scores before the shift have the given heading.
func (a *analysis) biasTable(shiftPairs []shiftPair, before string) table {
	t := table{Header: []string{"algorithm", before, "shifted", "digits lost", "functions 10 times worse"}, Labels: 1}
	for i, title := range a.titles {
		var sumCentred, sumShifted float64
		var scored, worse int
		for _, pair := range shiftPairs {
			centred := pair.centred.samples[i].logMedian()
			shifted := pair.shifted.samples[i].logMedian()
			if math.IsNaN(centred) || math.IsNaN(shifted) {
				continue
			}
			scored++
			sumCentred += centred
			sumShifted += shifted
			if shifted-centred >= 1 {
				worse++
			}
		}
		centred, shifted := sumCentred/float64(scored), sumShifted/float64(scored)
		lost := unknown
		if !math.IsNaN(shifted - centred) {
			lost = fmt.Sprintf("%.1f", shifted-centred)
		}
		t.Rows = append(t.Rows, plainCells(
			title, rounded(math.Pow(10, centred), 2), rounded(math.Pow(10, shifted), 2), lost, fmt.Sprintf("%d of %d", worse, scored)))
	}
	return t
}

// logMedian returns the decimal logarithm of the median error, or NaN without a score.
func (s *sample) logMedian() float64 { return math.Log10(max(s.median(), solvedBelow)) }
