package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/chart"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const fitExamples = `
Train a small network without gradients.

  train -data iris.csv -algo clbgwo -out model.json    fit, report and save
  train predict -model model.json -data new.csv        predictions as CSV
  train compare -data iris,cancer                      compare trainers, with statistics
  train bench -suite classic -algos gwo,de             the same on benchmark functions
  train merge DIR                                      join the shards of a campaign
  train reproduce clbgwo                               a paper's experiments, measured beside published
  train export -model model.json -out model.onnx       ONNX
  train list                                           algorithms and built-in data sets
`

type fitOptions struct {
	data, test, init    string
	read                datasets.Options
	holdout             *float64
	folds               int
	config              trainers.Config
	algo                string
	params              []string
	out, plot, plotSets string
	json, quiet         bool
}

func (o *fitOptions) parse(args []string) error {
	f := newFlagSet(fitExamples)
	f.group("Data")
	f.add("data", "`FILE` a table, - for standard input, or a built-in set", text(&o.data))
	f.columnFlags(&o.read)
	f.add("holdout", "`SHARE` rows kept for testing (default 0.25); 0 trains on all", optional(&o.holdout, share))
	f.add("test", "`FILE` test on this table instead", text(&o.test))
	f.add("cv", "`K` test by K-fold cross-validation instead, then train on all rows", count(&o.folds, 2))
	f.modelFlags(&o.config)
	f.group("Search")
	f.add("algo", "`NAME` the trainer, or a chain such as clbgwo+dfgn (default: the best for the loss)", text(&o.algo))
	f.add("param", "`K=V` a parameter of the trainer", words(&o.params))
	f.searchFlags(&o.config.Search)
	f.add("time", "`T` time limit, such as 30s or 5m", duration(&o.config.Search.Time))
	f.add("init", "`FILE` go on training a saved model", text(&o.init))
	f.add("checkpoint", "`FILE` save the run here as it goes; the same command resumes it", text(&o.config.Search.Checkpoint.Path))
	f.group("Output")
	f.add("out", "`FILE` save the model", text(&o.out))
	f.add("plot", "`FILE` draw the convergence curve (.svg, .png or .pdf)", text(&o.plot))
	f.add("plot-sets", "`FILE` draw the membership functions of a TSK system", text(&o.plotSets))
	f.toggle("json", "print the report as one JSON object", &o.json)
	f.toggle("quiet", "no progress bar and no warnings", &o.quiet)
	f.rareColumnFlags(&o.read)
	f.rareModelFlags(&o.config)
	f.rareGroup("Long runs")
	f.add("checkpoint-every", "`T` time between checkpoints (default 10s)", duration(&o.config.Search.Checkpoint.Every))
	if _, err := f.parse(args, 0); err != nil {
		return err
	}
	switch {
	case len(args) == 0:
		return errors.Join(f.printHelp(os.Stderr, false), usagef("-data is missing"))
	case o.data == "":
		return usagef("-data is missing; try train -data iris")
	case o.test != "" && o.folds > 0, o.holdout != nil && *o.holdout > 0 && (o.test != "" || o.folds > 0):
		return usagef("choose one of -holdout, -test and -cv")
	case o.folds > 0 && o.config.Search.Checkpoint.Path != "":
		return usagef("-checkpoint is for one fit, not for -cv; train compare keeps many")
	case o.plotSets != "" && o.config.Net != trainers.TSK && o.init == "":
		return usagef("-plot-sets needs -net tsk")
	case o.algo == "" && len(o.params) > 0:
		return usagef("-param needs -algo")
	case o.algo != "":
		var err error
		if o.config.Algorithm, err = metaheur.Parse(o.algo, o.params...); err != nil {
			return usageError{err}
		}
	}
	return checkOutputs([]string{o.data, o.test}, []string{o.out, o.config.Search.Checkpoint.Path}, []string{o.plot, o.plotSets})
}

// checkOutputs finds out before any work whether the files and plots can be written, and would replace no input.
func checkOutputs(inputs, files, plots []string) error {
	for _, path := range plots {
		if _, err := chart.Format(path); path != "" && err != nil {
			return usageError{err}
		}
	}
	written := map[string]bool{"": false}
	for _, path := range append(files, plots...) {
		if written[path] {
			return usagef("%s is named for two outputs", path)
		}
		if written[path] = path != ""; path == "" {
			continue
		}
		for _, input := range inputs {
			if sameFile(input, path) {
				return usagef("%s is an input, and would be overwritten", path)
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

func fit(args []string) error {
	var o fitOptions
	if err := o.parse(args); err != nil {
		return err
	}
	r := &fitReport{}
	if err := o.load(r); err != nil {
		return err
	}
	if o.mayRetest(r) {
		r.warnings = append(r.warnings, "if "+o.init+" was trained on this table, it has seen some of these test rows and the test scores are too good; repeat its -seed and -holdout, or use -test")
	}
	if !o.quiet {
		warn(r.warnings...)
	}
	ctx, stop := interruptible()
	defer stop()
	interrupted := o.train(ctx, r)
	if r.model == nil {
		return interrupted
	}
	if o.out != "" {
		if err := r.model.Save(o.out); err != nil {
			return err
		}
		r.saved = o.out
	}
	if err := r.score(); err != nil {
		return err
	}
	if err := r.print(os.Stdout, o.json); err != nil {
		return err
	}
	if o.plot != "" {
		if err := plotConvergence(r.model, r.data.Name(), o.plot); err != nil {
			return err
		}
	}
	if o.plotSets != "" {
		if err := plotSets(r.model, o.plotSets); err != nil {
			return err
		}
	}
	return interrupted
}

// load reads the data, and sets apart the rows to test on.
func (o *fitOptions) load(r *fitReport) (err error) {
	if o.init != "" {
		if o.config.Init, err = trainers.Load(o.init); err != nil {
			return err
		}
		if enc := o.config.Init.Encoder(); len(o.read.Targets) == 0 {
			o.read.Task = enc.Task
			for _, target := range enc.Targets {
				o.read.Targets = append(o.read.Targets, target.Name)
			}
		}
	}
	if r.data, err = datasets.Load(o.data, o.read); err != nil {
		if o.init != "" {
			err = fmt.Errorf("%w; the data must have the columns of %s (-init)", err, o.init)
		}
		return err
	}
	r.train, r.warnings = r.data, r.data.Summary().Warnings
	switch {
	case o.folds > 0:
		return nil
	case o.test != "":
		r.test, err = loadTest(o.test, r.data, o.read)
		if err == nil {
			r.warnings = append(r.warnings, r.test.Summary().Warnings...)
		}
		return err
	}
	r.train, r.test, err = r.data.Split(eval.Holdout(o.holdout, r.data, o.config), o.config.Search.Seed)
	return err
}

// mayRetest reports whether the rows to test on are not the ones that the model of -init was kept from.
func (o *fitOptions) mayRetest(r *fitReport) bool {
	if o.config.Init == nil || o.test != "" {
		return false
	}
	t := o.config.Init.Training()
	return o.folds > 0 || r.tested() && (t.Seed != o.config.Search.Seed || t.Rows != r.train.Len())
}

func loadTest(path string, train *datasets.Dataset, o datasets.Options) (*datasets.Dataset, error) {
	table, err := datasets.Open(path, o)
	if err != nil {
		return nil, err
	}
	enc, err := datasets.NewEncoder(train, datasets.Standard)
	if err != nil {
		return nil, err
	}
	test, err := enc.Match(table)
	if err == nil && (len(test.Targets()) == 0 || test.Labelled().Len() == 0) {
		err = fmt.Errorf("%s: a -test file needs values in the target column %q", path, train.Targets()[0])
	}
	return test, err
}

// train cross-validates if asked, and fits the model. After an interruption r may still get a model.
func (o *fitOptions) train(ctx context.Context, r *fitReport) (err error) {
	bar, config := newProgress(o.quiet), o.config
	defer bar.clear()
	fits, last := 0, 0
	config.Search.Observer = func(p metaheur.Progress) {
		if p.Evaluations < last {
			fits++
		}
		last = p.Evaluations
		bar.show((float64(fits)+p.Share)/float64(o.folds+1), func() string { return fmt.Sprintf("loss %-9.4g", p.Value) })
	}
	if o.folds > 0 {
		if r.folds, err = eval.CrossValidate(ctx, r.data, o.folds, config); err != nil {
			return err
		}
	}
	r.model, err = trainers.Fit(ctx, r.train, config)
	return err
}
