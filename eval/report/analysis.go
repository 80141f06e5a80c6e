package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/stats"
)

var errNoResults = errors.New("no results to report")

// An analysis holds the figures that all the outputs share. Algorithms are indices into names.
type analysis struct {
	// names are the algorithms' specs, for programs, and titles their proper names, for readers.
	names, titles []string
	// parameters holds each algorithm's, stage by stage.
	parameters [][]stage
	runs       int
	seed       uint64
	problems   []*problem

	// scored are the algorithms with a score on any problem.
	scored []int
	// complete are the problems on which all of those have a score.
	complete []*problem
	// standings has the leader first. It is empty if no problem is complete.
	standings []standing
	friedman  stats.Ranking
	// overallPairs compares each two algorithms across the problems, as one family.
	overallPairs []*comparison

	// focus is the algorithm that was named beforehand, or none.
	focus int
	// Each contrast is nil if there is no such algorithm, or nothing to compare it with.
	againstLeader, againstFocus *contrast
}

const none = -1

// A problem holds the samples of all the algorithms on it.
type problem struct {
	eval.ProblemInfo
	// samples is indexed by algorithm, and ranked has the same ones from the best down.
	samples, ranked []*sample
	// pairs compares each two algorithms, as one family.
	pairs []*comparison
	// These are computed on first use, since several figures share them and the terminal needs none. A rescored problem has neither.
	panels          func() []panel
	diversityCurves func() []diversityCurve
}

// A standing is an algorithm's result over all problems.
type standing struct {
	algorithm int
	meanRank  float64
}

func analyse(r *eval.Results) (*analysis, error) {
	if r == nil {
		return nil, errNoResults
	}
	nan := math.NaN()
	a := &analysis{
		names: r.Algorithms, titles: titles(r.Algorithms, r.ShortNames),
		runs: r.Runs, seed: r.Seed, problems: newProblems(r), focus: none,
		friedman: stats.Ranking{Statistic: nan, P: nan, F: nan, FP: nan},
	}
	a.parameters = a.stagesOfEach(r.OwnParameters)
	if r.Focus != "" {
		a.focus = slices.Index(a.names, r.Focus)
		if a.focus < 0 {
			return nil, fmt.Errorf("the focus %q is not among the algorithms, which are %s", r.Focus, strings.Join(a.names, ", "))
		}
	}
	if err := a.rank(); err != nil {
		return nil, err
	}
	return a, a.test()
}

// newProblems sorts the records into a sample for each problem and algorithm.
func newProblems(r *eval.Results) []*problem {
	type key struct{ problem, algorithm string }
	records := map[key][]eval.Record{}
	imported := map[string]bool{}
	for _, record := range r.Records {
		k := key{record.Problem, record.Algorithm}
		records[k] = append(records[k], record)
		imported[record.Algorithm] = imported[record.Algorithm] || record.Imported
	}
	var problems []*problem
	for _, info := range r.Problems {
		p := &problem{ProblemInfo: info}
		for i, name := range r.Algorithms {
			s := newSample(info, i, records[key{info.Name, name}])
			s.imported = imported[name]
			p.samples = append(p.samples, s)
		}
		p.rank()
		p.panels = sync.OnceValue(func() []panel { return p.groupCurves(r.Algorithms) })
		p.diversityCurves = sync.OnceValue(p.measureDiversity)
		problems = append(problems, p)
	}
	return problems
}

// rescored returns the runs of p as those of another problem, each with the score that rescore gives it.
func (p *problem) rescored(info eval.ProblemInfo, rescore func(eval.Record) eval.Record) *problem {
	other := &problem{ProblemInfo: info}
	for _, s := range p.samples {
		other.samples = append(other.samples, s.rescored(info, rescore))
	}
	return other
}

// rank orders the samples by their medians, and equal medians by their means.
func (p *problem) rank() {
	// NaN sorts first, so a descending order of the negated costs puts it last.
	p.ranked = slices.SortedStableFunc(slices.Values(p.samples), func(x, y *sample) int {
		return cmp.Or(cmp.Compare(-y.median(), -x.median()), x.infeasible-y.infeasible, cmp.Compare(-y.mean, -x.mean))
	})
	for i, s := range p.ranked {
		if i > 0 && s.median() == p.ranked[i-1].median() {
			s.rank = p.ranked[i-1].rank
		} else if !s.empty() {
			s.rank = i + 1
		}
	}
}

// rank orders the algorithms by the mean rank of their medians.
func (a *analysis) rank() (err error) {
	for i := range a.names {
		hasScore := func(p *problem) bool { return !p.samples[i].empty() }
		if slices.ContainsFunc(a.problems, hasScore) {
			a.scored = append(a.scored, i)
		}
	}
	var blocks [][]float64
	for _, p := range a.problems {
		medians := p.medians(a.scored)
		if len(medians) > 0 && !slices.ContainsFunc(medians, math.IsNaN) {
			a.complete = append(a.complete, p)
			blocks = append(blocks, medians)
		}
	}
	if len(blocks) == 0 {
		return nil
	}
	a.friedman, err = stats.Friedman(blocks)
	if err != nil {
		return err
	}
	for j, i := range a.scored {
		a.standings = append(a.standings, standing{algorithm: i, meanRank: a.friedman.MeanRanks[j]})
	}
	places := a.placeSums()
	slices.SortStableFunc(a.standings, func(x, y standing) int {
		return cmp.Or(cmp.Compare(x.meanRank, y.meanRank), places[x.algorithm]-places[y.algorithm])
	})
	return nil
}

// medians returns the median cost of each of the algorithms, or NaN for one without a score.
func (p *problem) medians(algorithms []int) []float64 {
	var medians []float64
	for _, i := range algorithms {
		medians = append(medians, p.samples[i].median())
	}
	return medians
}

// placeSums adds up each algorithm's places on the complete problems.
// Unlike ranks, places are never shared, so they break a tie of mean ranks.
func (a *analysis) placeSums() []int {
	sums := make([]int, len(a.names))
	for _, p := range a.complete {
		for place, s := range p.ranked {
			sums[s.algorithm] += place
		}
	}
	return sums
}

// standingOf takes one of the scored algorithms, and needs the standings.
func (a *analysis) standingOf(algorithm int) standing {
	return a.standings[slices.IndexFunc(a.standings, func(s standing) bool { return s.algorithm == algorithm })]
}

// place counts from 1, and is shared by equal mean ranks.
func (a *analysis) place(s standing) int {
	return 1 + slices.IndexFunc(a.standings, func(other standing) bool { return other.meanRank == s.meanRank })
}

// missing counts the planned runs of s that have no record.
func (a *analysis) missing(s *sample) int { return a.planned(s) - s.made() }

// planned returns the runs that s should have. The plan does not bind another program.
func (a *analysis) planned(s *sample) int {
	if s.imported {
		return s.made()
	}
	return max(a.runs, s.made())
}
