package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/stats"
)

// verdict says what the results support, the main finding first.
func (a *analysis) verdict() []string {
	var lines []string
	switch {
	case len(a.scored) == 0:
		lines = []string{"No run has a score, so there is nothing to compare."}
	case len(a.scored) == 1:
		lines = []string{fmt.Sprintf("Only %s has scores, so there is nothing to compare it with.", a.names[a.scored[0]])}
	case len(a.standings) == 0:
		lines = []string{"No problem has scores from every algorithm, so there is no overall ranking."}
	default:
		lines = slices.Concat(a.findings(), a.limits())
	}
	return append(lines, a.gaps()...)
}

func (a *analysis) findings() []string {
	var first, beaten, level []string
	var total [loss + 1]int
	for i, s := range a.standings {
		name := a.names[s.algorithm]
		if s.meanRank == a.standings[0].meanRank {
			first = append(first, name)
		}
		c := s.postHoc
		if len(a.problems) == 1 {
			c = a.problems[0].samples[s.algorithm].versus
		}
		if c != nil && c.outcome == loss {
			beaten = append(beaten, name)
		} else if i > 0 {
			level = append(level, name)
		}
		for o, n := range s.tally {
			total[o] += n
		}
	}
	scope, there := "over "+count(len(a.complete), "problem"), "Across problems"
	if len(a.problems) == 1 {
		scope, there = "on "+a.problems[0].Name, "On this problem"
	}
	lines := []string{fmt.Sprintf("%s ranks first %s.", first[0], scope)}
	if len(first) > 1 {
		lines[0] = fmt.Sprintf("%s share the first rank %s.", list(first), scope)
	}
	switch {
	case len(beaten) == 0:
		lines = append(lines, fmt.Sprintf("%s, %s is not shown to be better than any other.", there, a.leader()))
	case len(level) == 0:
		lines = append(lines, fmt.Sprintf("%s, %s is significantly better than every other.", there, a.leader()))
	default:
		lines = append(lines, fmt.Sprintf("%s, %s is significantly better than %s.", there, a.leader(), list(beaten)),
			fmt.Sprintf("It is not shown to be better than %s.", list(level)))
	}
	if len(a.problems) == 1 && total[win] == 0 {
		return lines
	}
	return append(lines, fmt.Sprintf("Problem by problem, %s is significantly better in %d of %s, and significantly worse in %d.",
		a.leader(), total[loss], count(total[win]+total[tie]+total[loss], "comparison"), total[win]))
}

// limits names the tests that could not have been significant, whatever the scores.
func (a *analysis) limits() (lines []string) {
	var short []string
	needed := 0
	for _, p := range a.problems {
		if p.tooFewRuns() {
			short, needed = append(short, p.Name), max(needed, p.runsNeeded())
		}
	}
	if len(short) > 0 {
		where := list(short)
		if len(short) == len(a.problems) {
			where = "a problem"
		}
		lines = append(lines, fmt.Sprintf("There are too few runs for any test on %s to reach significance: that takes at least %d.", where, needed))
	}
	if a.tooFewProblems() {
		lines = append(lines, fmt.Sprintf("There are too few problems for any test across them to reach significance: that takes at least %d.",
			fewest(func(n int) float64 { return stats.FriedmanMinP(len(a.scored), n) })))
	}
	return lines
}

// gaps owns up to what the figures leave out.
func (a *analysis) gaps() (lines []string) {
	var missing, failed, infeasible int
	var partial, unscored []string
	for _, p := range a.problems {
		for _, s := range p.samples {
			missing, failed, infeasible = missing+a.missing(s), failed+s.failed, infeasible+s.infeasible
		}
		if !slices.Contains(a.complete, p) {
			partial = append(partial, p.Name)
		}
	}
	for i, name := range a.names {
		if !slices.Contains(a.scored, i) {
			unscored = append(unscored, name)
		}
	}
	planned := count(a.runs*len(a.problems)*len(a.names), "run")
	if missing > 0 {
		lines = append(lines, fmt.Sprintf("The campaign is unfinished: it lacks %d of %s.", missing, planned))
	}
	if failed > 0 {
		lines = append(lines, fmt.Sprintf("%d of %s failed or gave no score; the figures leave such runs out.", failed, planned))
	}
	if infeasible > 0 {
		lines = append(lines, fmt.Sprintf("%d of %s ended infeasible; such runs rank last, and means and deviations leave them out.", infeasible, planned))
	}
	if left := slices.Concat(unscored, partial); len(left) > 0 && len(a.standings) > 0 {
		lines = append(lines, fmt.Sprintf("For lack of scores, the overall ranking leaves out %s.", list(left)))
	}
	return lines
}

// notes returns each of the problems' caveats once.
func (a *analysis) notes() (notes []string) {
	for _, p := range a.problems {
		if p.Note != "" && !slices.Contains(notes, p.Note) {
			notes = append(notes, p.Note)
		}
	}
	return notes
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// list joins names as a sentence does, and cuts short a list that would bury the verdict.
func list(names []string) string {
	const most = 5
	if len(names) > most+1 {
		names = append(names[:most:most], count(len(names)-most, "other"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
