package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"text/tabwriter"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// campaignOptions are the flags that bench and compare share.
type campaignOptions struct {
	algos, params []string
	runs          int
	out           string
	quiet         bool
}

func (f *flagSet) campaignFlags(o *campaignOptions, s *metaheur.Settings) {
	o.runs = 10
	f.group("Campaign")
	f.add("algos", "`A,B` the algorithms, each with any parameters: gwo,mrgwo:diagonal=true", words(&o.algos))
	f.add("param", "`K=V` a parameter, for every algorithm that has it", words(&o.params))
	f.add("runs", "`N` repeats of each algorithm on each problem (default 10)", count(&o.runs, 1))
	f.searchFlags(s)
	f.add("out", "`DIR` the folder for the results (default: one under results/)", text(&o.out))
	f.toggle("quiet", "no progress bar and no warnings", &o.quiet)
}

// algorithms parses -algos, and gives each -param to those that take it.
func (o *campaignOptions) algorithms() ([]metaheur.Algorithm, error) {
	if len(o.algos) == 0 {
		o.algos = []string{"gwo", "clbgwo", "mrgwo", "fsgwo", "pso", "de", "random"}
	}
	params := make([][]string, len(o.algos))
	for _, param := range o.params {
		var refusal error
		taken := false
		for i, spec := range o.algos {
			if _, err := metaheur.Parse(spec, param); err == nil {
				params[i], taken = append(params[i], param), true
			} else if refusal == nil || len(err.Error()) > len(refusal.Error()) {
				refusal = err // the longest says most
			}
		}
		if !taken {
			return nil, usageError{refusal}
		}
	}
	algorithms := make([]metaheur.Algorithm, len(o.algos))
	for i, spec := range o.algos {
		var err error
		if algorithms[i], err = metaheur.Parse(spec, params[i]...); err != nil {
			return nil, usageError{err}
		}
	}
	return algorithms, nil
}

// run makes the campaign's runs, and writes its files.
func (o *campaignOptions) run(problems []eval.Problem, s metaheur.Settings) (*eval.Results, error) {
	algorithms, err := o.algorithms()
	if err != nil {
		return nil, err
	}
	if o.out == "" {
		o.out = "results"
	}
	if err := os.MkdirAll(o.out, 0o777); err != nil {
		return nil, err
	}
	bar := newProgress(o.quiet)
	c := eval.Campaign{Problems: problems, Algorithms: algorithms, Runs: o.runs, Seed: s.Seed, Workers: s.Workers}
	var failures []string
	c.Observer = func(r eval.Record, done, total int) {
		if r.Failure != "" && !slices.Contains(failures, r.Failure) {
			failures = append(failures, r.Failure)
			bar.clear()
			warn(fmt.Sprintf("%s, %s, run %d failed: %s", r.Problem, r.Algorithm, r.Run, r.Failure))
		}
		bar.show(float64(done)/float64(total), func() string { return fmt.Sprintf("%d of %d runs", done, total) })
	}
	ctx, stop := interruptible()
	defer stop()
	results, err := c.Run(ctx)
	bar.clear()
	if err != nil {
		return nil, err
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "problem\talgorithm\tbest\tmedian\tmean\tworst\tdeviation\tinfeasible")
	for _, p := range results.Problems {
		for _, a := range results.Algorithms {
			s := results.Summary(p, a)
			fmt.Fprintf(w, "%s\t%s\t%.4g\t%.4g\t%.4g\t%.4g\t%.3g\t%d\n", p.Name, a, s.Best, s.Median, s.Mean, s.Worst, s.Deviation, s.Infeasible)
		}
	}
	if err := w.Flush(); err != nil {
		return nil, err
	}
	if note := results.Problems[0].Note; note != "" {
		fmt.Println(note)
	}
	return results, atomicfile.Write(filepath.Join(o.out, "runs.csv"), results.WriteCSV)
}
