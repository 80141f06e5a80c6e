package papers

import (
	"cmp"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A planner lays out tables whose cells are still to be measured. It keeps the first error that it meets.
type planner struct {
	Options
	err error
}

func (p *planner) check(err error) { p.err = cmp.Or(p.err, err) }

// size returns quick or full.
func size[T any](p *planner, quick, full T) T {
	if p.Full {
		return full
	}
	return quick
}

func (p *planner) algorithm(spec string) metaheur.Algorithm {
	a, err := metaheur.Parse(spec)
	p.check(err)
	return a
}

// find returns the path of a file or folder among the data, or "".
func (p *planner) find(name string) string {
	for _, dir := range p.Data {
		for _, path := range []string{filepath.Join(dir, name), filepath.Join(dir, "data", name), filepath.Join(dir, "cec", name), dir} {
			if _, err := os.Stat(path); err == nil && filepath.Base(path) == name {
				return path
			}
		}
	}
	return ""
}

// A variant is one column of a table of functions.
type variant struct {
	spec        string
	evaluations int
	shifted     bool
	// published holds the paper's figures, in the order of the whole suite's functions.
	published []float64
}

// A functionTable is an experiment on one suite.
type functionTable struct {
	title, suite string
	functions    []string // nil for all
	dim, pack    int
	runs         int
	official     bool // needs the suite's data
	errors       bool // reports the distance from the optimum, not the value
	best         bool // reports the best run, not the mean
	variants     []variant
}

func (p *planner) functions(e functionTable) Table {
	t := Table{Title: e.title, Measure: "mean value", Runs: e.runs, Digits: 3}
	var reduce func([]float64) float64
	if e.errors {
		t.Measure = "mean error"
	} else if e.best {
		t.Measure, t.Digits, reduce = "best feasible value", 7, slices.Min
	}
	o := suites.Options{Dim: e.dim}
	if e.official {
		if o.Data = p.find(e.suite); o.Data == "" {
			t.Rows = []Row{{Name: e.suite, Skipped: "needs the official folder " + e.suite + " (-data)"}}
			return t
		}
	}
	all := suites.List()[slices.IndexFunc(suites.List(), func(s suites.Info) bool { return s.Name == e.suite })].Functions
	names := e.functions
	if names == nil {
		names = all
	}
	t.Rows = make([]Row, len(names))
	for _, v := range e.variants {
		if o.Shift = v.shifted; v.shifted {
			t.Columns = append(t.Columns, v.spec+", shifted")
		} else {
			t.Columns = append(t.Columns, v.spec)
		}
		functions, err := suites.Load(e.suite, names, o)
		p.check(err)
		for i, f := range functions {
			cell := Cell{run: minimize(f, p.algorithm(v.spec), e.pack, v.evaluations, e.errors), reduce: reduce}
			if k := slices.Index(all, names[i]); k < len(v.published) && !math.IsNaN(v.published[k]) {
				cell.Published = &v.published[k]
			}
			t.Rows[i].Name, t.Rows[i].Cells = names[i]+" "+f.Title, append(t.Rows[i].Cells, cell)
		}
	}
	return t
}

func minimize(f suites.Function, a metaheur.Algorithm, pack, evaluations int, asError bool) trial {
	return func(ctx context.Context, seed uint64) (float64, error) {
		res, err := metaheur.Minimize(ctx, f.Problem, a, metaheur.Settings{Population: pack, Evaluations: evaluations, Seed: seed, Workers: 1})
		switch {
		case !res.Feasible:
			return math.Inf(1), err
		case asError:
			return f.Error(res.Value), err
		}
		return res.Value, err
	}
}

// dataset loads a built-in set, or else a table among the data. Without either it returns the reason to skip.
func (p *planner) dataset(name string) (d *datasets.Dataset, skipped string) {
	source := name
	if !slices.ContainsFunc(datasets.Builtins(), func(b datasets.Builtin) bool { return b.Name == name }) {
		if source = p.find(name + ".csv"); source == "" {
			return nil, "needs " + name + ".csv (-data)"
		}
	}
	d, err := datasets.Load(source, datasets.Options{})
	if p.check(err); err != nil {
		return nil, err.Error()
	}
	return d, ""
}

// A judge measures a model on some rows.
type judge func(*trainers.Model, *datasets.Dataset) (float64, error)

func by(metric eval.Metric) judge {
	return func(m *trainers.Model, d *datasets.Dataset) (float64, error) {
		scores, err := eval.Score(m, d)
		return scores[metric], err
	}
}

// A splitter gives the rows that a run trains on, and those that it is judged on.
type splitter func(seed uint64) (train, test *datasets.Dataset, err error)

func fixed(train, test *datasets.Dataset) splitter {
	return func(uint64) (_, _ *datasets.Dataset, _ error) { return train, test, nil }
}

func (p *planner) fit(spec string, c trainers.Config, split splitter, measure judge) Cell {
	c.Algorithm, c.Search.Workers = p.algorithm(spec), 1
	return Cell{run: func(ctx context.Context, seed uint64) (float64, error) {
		train, test, err := split(seed)
		if err != nil {
			return 0, err
		}
		c := c
		c.Search.Seed = seed
		m, err := trainers.Fit(ctx, train, c)
		if err != nil {
			return 0, err
		}
		return measure(m, test)
	}}
}
