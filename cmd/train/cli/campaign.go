package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/report"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// The default -runs. The paired test of data sets needs more, or it could tell none of the default algorithms apart.
const usualFunctionRuns, usualDataRuns = 10, 15

// campaignOptions are the flags that bench and compare share.
type campaignOptions struct {
	program         program
	name            string // of the subcommand
	flags           *flagSet
	search          *metaheur.Settings
	algos, params   []string
	campaign        eval.Campaign
	runs, usualRuns int // runs is 0 without -runs
	tasks           int // of the Slurm array, or 0 to run here
	sbatch          []string
	quiet           bool
}

func (f *flagSet) campaignFlags(p program, name string, usualRuns int, s *metaheur.Settings) *campaignOptions {
	o := &campaignOptions{program: p, name: name, flags: f, search: s, usualRuns: usualRuns}
	f.group("Campaign")
	f.add("algos", "`A,B` the algorithms, each with any settings of its own: mrgwo:f=0.7,gwo:hidden=8x4; pop=20/40 is a sweep",
		words(&o.algos))
	f.add("param", "`K=V` a parameter, for every algorithm that has it", pairs(&o.params))
	f.add("focus", "`NAME` the algorithm that the table tests the others against (default: the first in rank)", text(&o.campaign.Focus))
	f.add("runs", fmt.Sprintf("`N` repeats of each algorithm on each problem (default: the folder's, or %d)", usualRuns), count(&o.runs, 1))
	f.searchFlags(s)
	f.add("out", "`DIR` the folder for the results (default: one under results/)", text(&o.campaign.Dir))
	f.toggle("quiet", "no progress bar and no warnings", &o.quiet)
	f.group("Beyond one machine")
	f.add("shard", "`I/N` run one slice of N, for train merge to join; 0/N is N/N", parser(o.parseShard))
	f.add("slurm", "`N` submit N shards as a Slurm job array, and a merge job", count(&o.tasks, 1))
	f.add("sbatch", "`OPTIONS` for sbatch, such as '-p short -t 30'; so is all that follows --", listParser(func(s string) error {
		o.sbatch = append(o.sbatch, strings.Fields(s)...)
		return nil
	}))
	return o
}

func (o *campaignOptions) parseShard(s string) error {
	before, after, _ := strings.Cut(s, "/")
	shard, shardErr := parseCount(before, 0)
	shards, shardsErr := parseCount(after, 1)
	parsed := shardErr == nil && shardsErr == nil
	if !parsed || shard > shards {
		return errors.New("want a slice such as 2/3")
	}
	if shard == 0 {
		shard = shards // so that schedulers may count from 0 or from 1
	}
	o.campaign.Shard = shard
	o.campaign.Shards = shards
	return nil
}

func (o *campaignOptions) parse(args []string) error {
	args, forSbatch := cutAtDashes(args)
	if _, err := o.flags.parse(args, 0); err != nil {
		return err
	}
	o.sbatch = append(o.sbatch, forSbatch...)
	switch {
	case o.tasks > 0 && o.campaign.Shards > 0:
		return usagef("choose one of -slurm and -shard")
	case o.tasks == 0 && len(o.sbatch) > 0:
		return usagef("options for sbatch need -slurm")
	}
	return o.parseAlgorithms()
}

// run makes the campaign's runs, or submits them.
func (o *campaignOptions) run(problems []eval.Problem) error {
	if err := o.complete(problems); err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	if o.tasks > 0 {
		return o.submit(ctx)
	}
	c := &o.campaign
	watcher := &runWatcher{bar: newProgress(o.quiet), quiet: o.quiet}
	c.Observer = watcher.observe
	results, err := c.Run(ctx)
	watcher.bar.clear()
	switch {
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w: %s holds %s, and the same command goes on from there",
			err, c.Dir, plural.Count(len(results.Records), "run"))
	case err != nil:
		return err
	case c.Shards > 0:
		mergeCommand := escape.Command([]string{o.program.name, "merge", c.Dir})
		fmt.Printf("Shard %d/%d is done, with %s. When all are: %s\n",
			c.Shard, c.Shards, plural.Count(watcher.done, "new run"), mergeCommand)
		return failedRuns(results)
	}
	if err := publish(c.Dir, results); err != nil {
		return err
	}
	if !o.quiet {
		warn(warning.FromTexts(warning.Skipped, results.Warnings)...)
	}
	return failedRuns(results)
}

// complete fills in the fields of the campaign that no flag sets directly.
func (o *campaignOptions) complete(problems []eval.Problem) error {
	c := &o.campaign
	c.Problems = problems
	c.Seed = o.search.Seed
	c.Workers = o.search.Workers
	c.Runs = cmp.Or(o.runs, o.usualRuns)
	if c.Dir == "" {
		id, err := c.Fingerprint()
		if err != nil {
			return err
		}
		c.Dir = filepath.Join("results", o.name+"-"+id)
	}
	flags := o.flags.given("shard", "slurm", "sbatch")
	if o.runs == 0 {
		stored, _ := eval.Merge(c.Dir) // the campaign reports a folder that cannot be read
		if stored != nil && stored.Runs != c.Runs {
			c.Runs = stored.Runs
			flags = append(flags, "-runs", strconv.Itoa(c.Runs))
		}
	}
	c.Command = escape.Command(append([]string{o.program.name, o.name}, flags...))
	return nil
}

// A runWatcher shows a campaign's progress, and warns once of each kind of failure.
type runWatcher struct {
	bar      *progress
	quiet    bool
	done     int
	failures []string
}

func (w *runWatcher) observe(r eval.Record, done, total int) {
	w.done = done
	newFailure := r.Failure != "" && !slices.Contains(w.failures, r.Failure)
	if newFailure && !w.quiet {
		w.failures = append(w.failures, r.Failure)
		w.bar.clear()
		warn(warning.New(warning.Skipped, "%s, %s, run %d failed: %s", r.Problem, r.Algorithm, r.Run, option.Phrase(r.Failure)))
		fmt.Fprint(os.Stderr, r.Stack) // where a user's own algorithm panicked
	}
	w.bar.showRuns(done, total)
}

// publish writes the report into dir, and prints its summary.
func publish(dir string, results *eval.Results) error {
	for i := range results.Records {
		results.Records[i].Failure = option.Phrase(results.Records[i].Failure).ForCommand() // a journal keeps text alone
	}
	if err := report.Write(dir, results); err != nil {
		return err
	}
	if err := report.Print(os.Stdout, results); err != nil {
		return err
	}
	fmt.Println("\nReport:", escape.Line(filepath.Join(dir, "report.html")))
	return nil
}

// failedRuns returns an error if any run failed.
func failedRuns(results *eval.Results) error {
	var failed []eval.Record
	for _, r := range results.Records {
		if r.Failure != "" && !r.Imported {
			failed = append(failed, r)
		}
	}
	if len(failed) == 0 {
		return nil
	}
	first := failed[0]
	return option.Messagef("%s failed, the first of them %s on %s: %s",
		plural.Count(len(failed), "run"), first.Algorithm, first.Problem, option.Phrase(first.Failure))
}
