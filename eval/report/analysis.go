package report

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/stats"
)

var errNoResults = errors.New("no results to report")

// An analysis holds the figures that all the outputs share. Algorithms are indices into names.
type analysis struct {
	names    []string
	runs     int
	seed     uint64
	problems []*problem

	// scored are the algorithms with a score on any problem, and complete the problems on which all of them have one.
	scored   []int
	complete []*problem
	// standings has the leader first. It is empty if no problem is complete.
	standings []standing
	friedman  stats.Ranking
	// critical is Nemenyi's critical difference, or NaN.
	critical float64
}

// A problem holds the samples of all the algorithms on it.
type problem struct {
	eval.ProblemInfo
	// samples is indexed by algorithm, and ranked has the same ones from the best down.
	samples, ranked []*sample
	// versus holds the tests against the leader.
	versus []*comparison
}

// A standing is an algorithm's result over all problems.
type standing struct {
	algorithm int
	meanRank  float64
	// tally counts the problems by their outcome against the leader.
	tally [loss + 1]int
	// postHoc tests the mean rank against the leader's. It is nil for the leader, and with too few problems.
	postHoc *comparison
}

func analyse(r *eval.Results) (*analysis, error) {
	if r == nil {
		return nil, errNoResults
	}
	records := map[[2]string][]eval.Record{}
	for _, record := range r.Records {
		key := [2]string{record.Problem, record.Algorithm}
		records[key] = append(records[key], record)
	}
	nan := math.NaN()
	a := &analysis{names: r.Algorithms, runs: r.Runs, seed: r.Seed, friedman: stats.Ranking{Statistic: nan, P: nan, F: nan, FP: nan}, critical: nan}
	for _, info := range r.Problems {
		p := &problem{ProblemInfo: info}
		for i, name := range a.names {
			p.samples = append(p.samples, newSample(info, i, records[[2]string{info.Name, name}]))
		}
		p.rank()
		a.problems = append(a.problems, p)
	}
	if err := a.rank(); err != nil || len(a.standings) < 2 {
		return a, err
	}
	for _, p := range a.problems {
		if err := p.challenge(a.standings[0].algorithm); err != nil {
			return nil, err
		}
		for i, s := range a.standings {
			if c := p.samples[s.algorithm].versus; c != nil {
				a.standings[i].tally[c.outcome]++
			}
		}
	}
	if a.tooFewProblems() {
		return a, nil
	}
	return a, a.postHoc()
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
		if slices.ContainsFunc(a.problems, func(p *problem) bool { return !p.samples[i].empty() }) {
			a.scored = append(a.scored, i)
		}
	}
	var blocks [][]float64
	places := make([]int, len(a.names))
	for _, p := range a.problems {
		var medians []float64
		for _, i := range a.scored {
			medians = append(medians, p.samples[i].median())
		}
		if len(medians) == 0 || slices.ContainsFunc(medians, math.IsNaN) {
			continue
		}
		a.complete, blocks = append(a.complete, p), append(blocks, medians)
		for place, s := range p.ranked {
			places[s.algorithm] += place
		}
	}
	if len(blocks) == 0 {
		return nil
	}
	if a.friedman, err = stats.Friedman(blocks); err != nil {
		return err
	}
	for j, i := range a.scored {
		a.standings = append(a.standings, standing{algorithm: i, meanRank: a.friedman.MeanRanks[j]})
	}
	slices.SortStableFunc(a.standings, func(x, y standing) int {
		return cmp.Or(cmp.Compare(x.meanRank, y.meanRank), places[x.algorithm]-places[y.algorithm])
	})
	if len(a.scored) > 1 {
		a.critical, err = stats.CriticalDifference(len(a.scored), len(blocks), alpha)
	}
	return err
}

func (a *analysis) tooFewProblems() bool {
	return len(a.scored) > 1 && stats.FriedmanMinP(len(a.scored), len(a.complete)) > alpha
}

// ranksDiffer reports whether the test over all problems is significant. Its approximation is not trusted on too few.
func (a *analysis) ranksDiffer() bool { return !a.tooFewProblems() && a.friedman.FP <= alpha }

func (a *analysis) postHoc() error {
	leader := a.standings[0].algorithm
	var family []*comparison
	for i, s := range a.standings[1:] {
		test, err := a.friedman.Compare(slices.Index(a.scored, s.algorithm), slices.Index(a.scored, leader))
		if err != nil {
			return err
		}
		c := &comparison{algorithm: s.algorithm, against: leader, Test: test}
		a.standings[i+1].postHoc, family = c, append(family, c)
	}
	err := decide(family)
	if !a.ranksDiffer() {
		for _, c := range family {
			c.outcome = tie
		}
	}
	return err
}

// leader returns the name of the first in the standings, which must not be empty.
func (a *analysis) leader() string { return a.names[a.standings[0].algorithm] }

// missing counts the planned runs of s that have no record.
func (a *analysis) missing(s *sample) int { return max(0, a.runs-len(s.costs)-s.failed) }
