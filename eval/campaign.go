package eval

import (
	"cmp"
	"context"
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

	// Dir, if set, keeps each run as soon as it is finished. The same campaign then goes
	// on where it stopped, with a higher Runs too, and tries failed runs again. Any other is refused.
	Dir string
	// Shard of Shards, counted from 1, is the slice of the runs to make. [Merge] joins the slices.
	Shard, Shards int
	// Command records how the campaign was started, for its report.
	Command string

	// Observer is told of each finished run, one at a time, and how many of this call's runs are done.
	Observer func(r Record, done, total int)
}

// A job is one run, by its indices.
type job struct{ problem, algorithm, run int }

// Run makes the campaign's runs. One that fails is recorded as failed, and does not end the
// rest. When ctx is cancelled, Run returns the finished runs together with the context's error.
func (c Campaign) Run(ctx context.Context) (*Results, error) {
	m, err := c.prepare()
	if err != nil {
		return nil, err
	}
	results, log := m.results(), &journal{dir: c.Dir, campaign: m.fingerprint()}
	if c.Dir != "" {
		if err := results.readJournals(c.Dir, log.campaign); err != nil {
			return nil, err
		}
		results.Records = slices.DeleteFunc(results.Records, func(r Record) bool { return r.Failure != "" })
	}
	jobs := slices.DeleteFunc(results.pending(), func(j job) bool { return c.Shards > 0 && m.shardOf(j, c.Shards) != c.Shard })
	err = c.work(ctx, jobs, func(r Record) error {
		if results.Records = append(results.Records, r); c.Dir == "" {
			return nil
		}
		return log.add(r)
	})
	results.sort()
	return results, cmp.Or(log.close(), err)
}

// Prepare checks the campaign and sets up its folder, without making a run.
func (c Campaign) Prepare() error {
	_, err := c.prepare()
	return err
}

// Fingerprint returns a short name that is the same for campaigns that can share a folder.
func (c Campaign) Fingerprint() (string, error) {
	m, err := c.describe()
	if err != nil {
		return "", err
	}
	return m.fingerprint(), nil
}

func (c Campaign) prepare() (*manifest, error) {
	m, err := c.describe()
	if err == nil && c.Dir != "" {
		err = m.claim(c.Dir)
	}
	return m, err
}

func (c Campaign) describe() (*manifest, error) {
	switch {
	case c.Workers < 0:
		return nil, fmt.Errorf("%d workers is negative", c.Workers)
	case c.Shard < min(c.Shards, 1) || c.Shard > c.Shards:
		return nil, fmt.Errorf("there is no shard %d of %d", c.Shard, c.Shards)
	}
	m := &manifest{Format: folderFormat, Version: folderVersion, Seed: c.Seed, Runs: c.Runs, Shards: c.Shards, Command: c.Command}
	for _, p := range c.Problems {
		if p.solve == nil {
			return nil, fmt.Errorf("problem %q was not made by this package", p.Name)
		}
		if slices.ContainsFunc(m.Problems, func(q storedProblem) bool { return q.Name == p.Name }) {
			return nil, fmt.Errorf("problem %q is in the campaign twice", p.Name)
		}
		m.Problems = append(m.Problems, storedProblem{p.ProblemInfo, p.settings})
	}
	for _, a := range c.Algorithms {
		name := metaheur.Name(a)
		if slices.Contains(m.Algorithms, name) {
			return nil, fmt.Errorf("algorithm %q is in the campaign twice, with the same parameters", name)
		}
		m.Algorithms = append(m.Algorithms, name)
	}
	return m, m.check()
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
		err := keep(r)
		if done++; c.Observer != nil {
			c.Observer(r, done, len(jobs))
		}
		return err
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
