package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// This file shows, for feature selection, what papers report beside the score.

const fitnessFormula = "0.99 × the error + 0.01 × the share of inputs kept"

func (p *problem) isSelection() bool { return len(p.subsets()) > 0 }

// inputTables returns those of the number of inputs and of the objective, or nil if no run chose inputs.
func (a *analysis) inputTables(bestMark string) []table {
	problems := a.problemsWhere((*problem).isSelection)
	if len(problems) == 0 {
		return nil
	}
	key := func(measure string) string {
		text := fmt.Sprintf("Mean ± standard deviation of %s over %s, with the least mean %s. The ranks and the verdict do not use it.",
			measure, plural.Count(a.runs, "run"), bestMark)
		if shown := a.shown(); shown != nil {
			text += " " + a.signsKey(shown)
		}
		return text
	}

	sizes := a.selectionTable(problems, func(r eval.Record) float64 { return r.Subset.Size() })
	sizes.ID, sizes.Title, sizes.Key = "inputs", "Inputs chosen", key("the number of inputs")
	sizes.Header = append(sizes.Header, "all inputs", "score with all")
	for i, p := range problems {
		subsets := p.subsets()
		sizes.Rows[i] = append(sizes.Rows[i], cell{Text: strconv.Itoa(subsets[0].Of)}, fullScoreCell(subsets))
	}
	sizes.Footer = slices.Insert(sizes.Footer, 0, "The score with all inputs is that of the same model on the same splits.")

	fitness := a.selectionTable(problems, func(r eval.Record) float64 { return r.Best })
	fitness.ID, fitness.Title, fitness.Key = "fitness", "Fitness", key("the best objective")
	fitness.Footer = slices.Insert(fitness.Footer, 0, "The objective is "+fitnessFormula+". "+
		"Its error is the error rate, or 1 − R², on the training rows that the search used, and so is optimistic.")
	return []table{sizes, fitness}
}

// selectionTable has a row for each problem, with each algorithm's mean of a measure that is better if lower. It has no title.
func (a *analysis) selectionTable(problems []*problem, measure func(eval.Record) float64) table {
	t := table{Header: slices.Concat([]string{"problem"}, a.titles), Labels: 1}
	for _, p := range problems {
		measured := p.measuredBy(measure)
		t.Rows = append(t.Rows, slices.Concat(plainCells(p.Name), a.scoreCells(measured, a.testsOn(measured))))
		if slices.ContainsFunc(measured.samples, a.hasGaps) {
			t.Footer = []string{gapMark + " Some runs failed, are missing or were imported without it. The mean leaves them out."}
		}
	}
	return t
}

// testsOn returns the tests against the reference on a problem that is not among the campaign's own, or none.
func (a *analysis) testsOn(p *problem) family {
	shown := a.shown()
	pairs, err := allPairs(a.scored, p.compare)
	if shown == nil || err != nil {
		return family{}
	}
	tests, err := shown.newFamily(pairs)
	if err != nil {
		return family{}
	}
	return tests
}

// measuredBy returns the problem as if the measure were its score. A run without a subset has none.
func (p *problem) measuredBy(measure func(eval.Record) float64) *problem {
	return p.rescored(eval.ProblemInfo{Name: p.Name}, func(r eval.Record) eval.Record {
		r.Score = math.NaN()
		if r.Subset != nil {
			r.Score = measure(r)
		}
		return r
	})
}

// subsets returns one for each split, whichever algorithm chose it.
func (p *problem) subsets() (subsets []*eval.Subset) {
	seen := map[int]bool{}
	for _, s := range p.samples {
		for _, r := range s.records {
			if r.Subset != nil && !seen[r.Run] {
				seen[r.Run] = true
				subsets = append(subsets, r.Subset)
			}
		}
	}
	return subsets
}

func fullScoreCell(subsets []*eval.Subset) cell {
	var scores []float64
	for _, s := range subsets {
		if s.FullScore != nil {
			scores = append(scores, *s.FullScore)
		}
	}
	mean, deviation := moments(scores)
	return meanCell(mean, deviation, fewestDigits)
}
