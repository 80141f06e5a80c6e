package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// maxRuns limits problems × algorithms × runs.
const maxRuns = 1_000_000

// A Campaign runs every algorithm on every problem, several times.
type Campaign struct {
	Problems []Problem
	// Algorithms are told apart by [metaheur.Name], so one may enter twice with different parameters.
	Algorithms []metaheur.Algorithm
	// Runs is the number of repeats. Run r, counted from 1, has the seed Seed + r − 1 for every algorithm.
	Runs int
	Seed uint64
	// Workers is the number of runs at a time; 0 is one per core.
	Workers int
	// Observer is told of each finished run, one at a time, and how many of this call's runs are done.
	Observer func(r Record, done, total int)
}

// A job is one run, by its indices.
type job struct{ problem, algorithm, run int }

// Run makes the campaign's runs. One that fails is recorded as failed, and does not end the
// rest. When ctx is cancelled, Run returns the finished runs together with the context's error.
func (c Campaign) Run(ctx context.Context) (*Results, error) {
	results, err := c.describe()
	if err != nil {
		return nil, err
	}
	err = c.work(ctx, results.pending(), func(r Record) error {
		results.Records = append(results.Records, r)
		return nil
	})
	results.sort()
	return results, err
}

// describe checks the campaign, and returns its results before any run.
func (c Campaign) describe() (*Results, error) {
	switch {
	case len(c.Problems) == 0 || len(c.Algorithms) == 0 || c.Runs < 1:
		return nil, errors.New("a campaign needs a problem, an algorithm and a run")
	case c.Runs > maxRuns/len(c.Problems)/len(c.Algorithms):
		return nil, fmt.Errorf("the campaign is past the limit of %d runs in all (-runs)", maxRuns)
	case c.Workers < 0:
		return nil, fmt.Errorf("%d workers is negative", c.Workers)
	}
	results := &Results{Runs: c.Runs, Seed: c.Seed}
	for _, p := range c.Problems {
		if p.solve == nil {
			return nil, fmt.Errorf("problem %q was not made by this package", p.Name)
		}
		if slices.ContainsFunc(results.Problems, func(q ProblemInfo) bool { return q.Name == p.Name }) {
			return nil, fmt.Errorf("problem %q is in the campaign twice", p.Name)
		}
		results.Problems = append(results.Problems, p.ProblemInfo)
	}
	for _, a := range c.Algorithms {
		name := metaheur.Name(a)
		if slices.Contains(results.Algorithms, name) {
			return nil, fmt.Errorf("algorithm %q is in the campaign twice, with the same parameters", name)
		}
		results.Algorithms = append(results.Algorithms, name)
	}
	return results, nil
}

// work makes the given runs, and hands each to keep, one at a time.
func (c Campaign) work(ctx context.Context, jobs []job, keep func(Record) error) error {
	workers := cmp.Or(c.Workers, runtime.GOMAXPROCS(0))
	group, inner := errgroup.WithContext(ctx)
	var mu sync.Mutex
	next, done := 0, 0
	take := func() (j job, ok bool) {
		mu.Lock()
		defer mu.Unlock()
		if ok = next < len(jobs) && inner.Err() == nil; ok {
			j, next = jobs[next], next+1
		}
		return j, ok
	}
	finish := func(r Record) error {
		mu.Lock()
		defer mu.Unlock()
		if done++; c.Observer != nil {
			c.Observer(r, done, len(jobs))
		}
		return keep(r)
	}
	for range min(workers, len(jobs)) {
		group.Go(func() error {
			for j, ok := take(); ok; j, ok = take() {
				// Whole runs share the cores best. Only spare cores work inside a run.
				r := c.runOne(inner, j, max(1, workers/len(jobs)))
				if r.Failure != "" && inner.Err() != nil {
					break
				}
				if err := finish(r); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil || done == len(jobs) {
		return err
	}
	return ctx.Err()
}

func (c Campaign) runOne(ctx context.Context, j job, workers int) (r Record) {
	p, a, seed := c.Problems[j.problem], c.Algorithms[j.algorithm], c.Seed+uint64(j.run)
	defer func() {
		if v := recover(); v != nil {
			r = failed(fmt.Errorf("panic: %v", v))
		}
		r.Problem, r.Algorithm, r.Run, r.Seed = p.Name, metaheur.Name(a), j.run+1, seed
	}()
	r, err := p.solve(ctx, a, seed, workers)
	if err != nil {
		return failed(err)
	}
	r.History = thin(r.History)
	return r
}

// thin keeps about one entry for each 4% more evaluations, which is all that a plot shows.
func thin(history []metaheur.Improvement) (kept []metaheur.Improvement) {
	for i, h := range history {
		if n := len(kept); n == 0 || i == len(history)-1 || 25*history[i+1].Evaluations > 26*kept[n-1].Evaluations {
			kept = append(kept, h)
		}
	}
	return kept
}
