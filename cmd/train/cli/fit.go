package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// fitOptions are the flags of the command without a subcommand.
type fitOptions struct {
	program              program
	data, test, init     string
	read                 datasets.Options
	holdout              *float64
	folds, ahead         int
	config               trainers.Config
	algo                 string
	params               []string
	out, plot, plotSets  string
	report, predictions  string
	importance, selects  bool
	json, quiet, version bool
	command              string
	set                  *flagSet // as parsed
}

func (p program) fit(args []string) error {
	o := fitOptions{program: p}
	if err := o.parse(args); err != nil {
		return err
	}
	if o.version {
		return printVersion(os.Stdout)
	}
	if err := o.parseAlgorithm(); err != nil {
		return err
	}
	if err := o.validate(); err != nil {
		return err
	}
	if workers := o.config.Search.Workers; workers > 0 {
		runtime.GOMAXPROCS(min(workers, runtime.GOMAXPROCS(0))) // so that reading and scoring keep to -workers too
	}
	nameWarnings, err := o.checkFiles()
	if err != nil {
		return err
	}
	if o.forecasts() {
		return o.fitForecasts(nameWarnings)
	}
	r := &fitReport{warnings: nameWarnings, resumed: resumedFrom(o.config.Search.Checkpoint)}
	if err := o.load(r); err != nil {
		return err
	}
	if o.importance && o.folds == 0 && !r.tested() {
		return usagef("-importance needs rows that the model was not trained on; use -holdout, -test or -cv")
	}
	o.checkIgnored()
	o.warn(r.warnings)

	ctx, stop := interruptible()
	defer stop()
	trainErr := o.train(ctx, r)
	if r.Findings == nil {
		return trainErr
	}
	// An interrupted search still gives its best model. A lost output is the worse news, so it decides the exit status.
	return errors.Join(append(o.write(context.WithoutCancel(ctx), r), trainErr)...)
}

func (o *fitOptions) flags() *flagSet {
	search := &o.config.Search
	f := newFlagSet(o.program.overview())
	f.usual = []string{"data", "target", "drop", "ahead", "cv", "algo", "out", "report"}
	f.group("Data")
	f.add("data", "`FILE` a table, - for standard input, or a built-in set", text(&o.data))
	f.columnFlags(&o.read)
	f.add("ahead", "`H` a time series, or with -group many: train a model that forecasts up to H steps", count(&o.ahead, 1))
	f.add("holdout", "`SHARE` rows kept for testing (default 0.25); 0 trains on all", optional(&o.holdout, share))
	f.add("test", "`FILE` test on this table instead", text(&o.test))
	f.add("cv", "`K` test by K-fold cross-validation instead, then train on all rows", count(&o.folds, 2))
	f.toggle("select", "feature selection, on the training rows alone", &o.selects)
	f.modelFlags(&o.config)
	f.group("Search")
	f.add("algo", "`NAME` the trainer, or a chain such as clbgwo+dfgn (default: the best for the loss)", text(&o.algo))
	f.add("param", "`K=V` a parameter of the trainer", pairs(&o.params))
	f.searchFlags(search)
	f.add("time", "`T` time limit, such as 30s or 5m", duration(&search.Time))
	f.group("Output")
	f.add("out", "`FILE` save the model", text(&o.out))
	f.add("report", "`FILE` an HTML page with scores, figures and methods; DIR/ also gets the figures as files", text(&o.report))
	f.add("predictions", "`FILE` each row's line, part of the split, target and prediction, as CSV", text(&o.predictions))
	f.toggle("importance", "rank the inputs by permutation importance on the test rows", &o.importance)
	f.add("plot", "`FILE` draw the convergence curve (.svg, .png or .pdf)", text(&o.plot))
	f.toggle("json", "print the report as one JSON object", &o.json)
	f.toggle("quiet", "no progress bar and no warnings", &o.quiet)
	f.rareColumnFlags(&o.read)
	f.rareModelFlags(&o.config)
	f.add("plot-sets", "`FILE` draw the membership functions", text(&o.plotSets))
	f.rareGroup("Long runs")
	f.add("init", "`FILE` go on training a saved model", text(&o.init))
	f.add("checkpoint", "`FILE` save the run here as it goes; the same command resumes it", text(&search.Checkpoint.Path))
	f.add("checkpoint-every", "`T` time between checkpoints (default 10s)", duration(&search.Checkpoint.Every))
	f.rareGroup("This build")
	f.toggle("version", "print the version, the Go version and the vector kernel in use", &o.version)
	return f
}

func (o *fitOptions) parse(args []string) error {
	o.set = o.flags()
	if len(args) == 0 {
		return errors.Join(o.set.printHelp(os.Stderr, false), usagef("-data is missing"))
	}
	o.command = escape.Command(append([]string{o.program.name}, args...))
	if _, err := o.set.parse(args, 0); err != nil {
		return err
	}
	o.set.checkCheckpointFlags(o.config.Search.Checkpoint)
	return nil
}

// validate reports the flags that are missing, or do not go together.
func (o *fitOptions) validate() error {
	mayBeTSK := o.config.Net == trainers.TSK || o.init != ""
	switch {
	case o.data == "":
		return usagef("-data is missing; try train -data iris")
	case o.waysToTest() > 1:
		return usagef("choose one of -holdout, -test and -cv")
	case o.folds > 0 && o.config.Search.Checkpoint.Path != "":
		return usagef("-checkpoint is for one fit, not for -cv; train compare keeps many")
	case o.plotSets != "" && !mayBeTSK:
		return usagef("-plot-sets needs -net tsk")
	case o.selects && o.init != "": // the study refuses it too, but only once the data are read
		return usagef("the model of -init decides the inputs, so leave out -select")
	case o.algo == "" && len(o.params) > 0:
		return usagef("-param needs -algo")
	}
	return nil
}

// waysToTest counts how many of -holdout, -test and -cv ask for test rows.
func (o *fitOptions) waysToTest() int {
	ways := 0
	if o.holdout != nil && *o.holdout > 0 {
		ways++
	}
	if o.test != "" {
		ways++
	}
	if o.folds > 0 {
		ways++
	}
	return ways
}

func (o *fitOptions) parseAlgorithm() error {
	if o.algo == "" {
		return nil
	}
	entrants, err := eval.ParseEntrants(o.program.own, o.algo, o.params...)
	if err != nil {
		return usageError{err}
	}
	if len(entrants) > 1 {
		return usagef("-algo takes one trainer; a sweep is for train compare -algos")
	}
	entrant := entrants[0]
	if o.init != "" && (len(entrant.Hidden) > 0 || entrant.Activation != nil) {
		return fmt.Errorf("the model of -init decides the network, and %s sets its own", o.entrantFlags())
	}
	o.checkOverrides(entrant)
	o.config = entrant.Apply(o.config)
	return nil
}

func (o *fitOptions) warn(warnings []warning.Warning) {
	if !o.quiet {
		warn(warnings...)
	}
}

// train runs the study. After an interruption r may still get findings.
func (o *fitOptions) train(ctx context.Context, r *fitReport) (err error) {
	bar := newProgress(o.quiet)
	defer bar.clear()
	searches := o.folds + 1
	if o.selects {
		searches *= 2
	}
	plan := study.Plan{Train: r.train, Test: r.test, Folds: o.folds, Config: o.config, Select: o.selects}
	showProgress := bar.fitObserver(searches)
	plan.Config.Search.Observer = func(now metaheur.Progress) {
		r.warnings = warning.Join(r.warnings, now.Warnings...)
		if !o.quiet {
			warnAfter(bar.clear, now.Warnings)
		}
		showProgress(now)
	}
	plan.Fitted = func(m *trainers.Model) {
		bar.clear()
		r.saved, r.saveErr = o.save(m.Save)
	}
	r.folds = o.folds
	r.Findings, err = study.Run(ctx, plan)
	return err
}
