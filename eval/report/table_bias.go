package report

import (
	"fmt"
	"math"
	"slices"
)

// solvedBelow is the error under which differences no longer count.
const solvedBelow = 1e-8

// A shiftPair is one function before and after the shift of its optimum.
type shiftPair struct{ centred, shifted *problem }

// shiftPairs returns the functions that are in the campaign in both forms.
func (a *analysis) shiftPairs() (shiftPairs []shiftPair) {
	for _, p := range a.problems {
		i := slices.IndexFunc(a.problems, func(other *problem) bool { return other.Name == p.Centred })
		if p.Centred != "" && i >= 0 {
			shiftPairs = append(shiftPairs, shiftPair{a.problems[i], p})
		}
	}
	return shiftPairs
}

// biasTable shows what each algorithm loses when the optimum leaves the origin.
func (a *analysis) biasTable(shiftPairs []shiftPair) table {
	t := table{
		ID:     "bias",
		Title:  fmt.Sprintf("Pull toward the origin (geometric means of the median errors, each at least %g)", solvedBelow),
		Header: []string{"algorithm", "centred", "shifted", "digits lost", "functions 10 times worse"},
		Labels: 1,
	}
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
