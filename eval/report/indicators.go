package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval"
)

// This file shows, for problems with several objectives, the indicators that the ranks do not go by.

func (p *problem) hasFront() bool { return p.Front != nil }

func (a *analysis) hasFronts() bool { return slices.ContainsFunc(a.problems, (*problem).hasFront) }

// scoredBy returns the problem, which must have a front, as if i were its metric.
func (p *problem) scoredBy(i eval.Indicator) *problem {
	return p.rescored(p.ScoredBy(i), byIndicator(i))
}

func byIndicator(i eval.Indicator) func(eval.Record) eval.Record {
	return func(r eval.Record) eval.Record { return r.ScoredBy(i) }
}

// medianOf returns the median of an indicator over the runs of s. It is NaN if they lack it, or p has no front.
func (p *problem) medianOf(s *sample, i eval.Indicator) float64 {
	if !p.hasFront() {
		return math.NaN()
	}
	info := p.ScoredBy(i)
	return orient(info, s.rescored(info, byIndicator(i)).median())
}

// indicatorTables returns one for each of IGD+ and the hypervolume that is not the score.
func (a *analysis) indicatorTables(bestMark string) (tables []table) {
	for _, i := range []eval.Indicator{eval.IGDPlus, eval.Hypervolume} {
		// Without standings or tests, the table has the means alone.
		other := &analysis{names: a.names, titles: a.titles, runs: a.runs, scored: a.scored}
		for _, p := range a.problems {
			if p.hasFront() && p.Metric != i.String() {
				other.problems = append(other.problems, p.scoredBy(i))
			}
		}
		if len(other.problems) == 0 {
			continue
		}
		t := other.scoresTable(bestMark)
		t.ID = strings.ReplaceAll(i.Key(), "_", "-")
		t.Title = fmt.Sprintf("The %v of the same runs", i)
		t.Key += " The ranks and the tests do not use it."
		t.Footer = nil
		if other.hasAnyGaps() {
			t.Footer = []string{gapMark + " Some runs failed, are missing, ended infeasible or were imported without it. " +
				"The mean leaves them out."}
		}
		tables = append(tables, t)
	}
	return tables
}

// frontFacts says what the indicators were computed from.
func (a *analysis) frontFacts() []string {
	if !a.hasFronts() {
		return nil
	}
	return []string{
		fmt.Sprintf("Each run's front has at most %d points, and the objectives are not scaled. "+
			"IGD+ and IGD are mean distances from a sample of the true front.", eval.FrontSize),
		"Reference point of the hypervolume: " + a.byProblem((*problem).referencePoint) +
			". A front that is nowhere below it in every objective has a hypervolume of 0.",
	}
}

func (p *problem) referencePoint() string {
	if !p.hasFront() {
		return ""
	}
	var values []string
	for _, v := range p.Front.ReferencePoint {
		values = append(values, strconv.FormatFloat(v, 'g', 6, 64))
	}
	return "(" + strings.Join(values, ", ") + ")"
}
