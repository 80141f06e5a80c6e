package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/backtest"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/forecast"
)

// This file trains a model for forecasts.

// forecasts reports whether the flags ask for one. Several series cannot share plain lags, so those get one too.
func (o *fitOptions) forecasts() bool { return o.ahead > 0 || o.read.Lags > 0 && o.read.Group != "" }

// checkForecastFlags refuses the flags whose outputs would be missing, and warns of those that only have no effect.
func (o *fitOptions) checkForecastFlags() error {
	switch {
	case o.test != "":
		return usagef("a model for forecasts is tested on the end of each series; for later rows, use train score in place of -test")
	case o.init != "":
		return usagef("a model for forecasts is always trained anew, so leave out -init; predict -data takes newer rows")
	case o.plotSets != "":
		return usagef("the inputs of a model for forecasts are scaled windows, so leave out -plot-sets")
	case o.read.Split == datasets.SplitAtRandom:
		return usagef("with -ahead a random split would train on the test values; leave out -split")
	}
	o.set.ignore("a model for forecasts is tested on rolling origins; -holdout says on how much", "cv")
	o.set.ignore("a model for forecasts has neither classes nor inputs to rank", "select", "importance", "costs", "class-weights")
	o.config.Costs, o.config.BalanceCosts, o.config.ClassWeights, o.config.BalanceClasses = nil, false, nil, false
	return nil
}

func (o *fitOptions) fitForecasts(warnings []warning.Warning) error {
	if err := o.checkForecastFlags(); err != nil {
		return err
	}
	data, err := datasets.LoadPanel(o.data, o.read)
	if err != nil {
		return err
	}
	warnings = warning.Join(warnings, data.Warnings...)
	o.warn(warnings)

	ctx, stop := interruptible()
	defer stop()
	c := forecast.Config{Ahead: o.ahead, Window: o.read.Lags, Holdout: *cmp.Or(o.holdout, new(0.0)), Network: o.config}
	bar := newProgress(o.quiet)
	c.Network.Search.Observer = bar.fitObserver(2)
	start := time.Now()
	model, test, fitErr := forecast.Fit(ctx, data, c)
	bar.clear()
	if model == nil {
		return fitErr
	}
	summary := newForecastSummary(data, model, test)
	summary.Seconds = time.Since(start).Seconds()
	saved, saveErr := o.save(model.Save)

	warnings = warning.Join(slices.Concat(o.set.ignored, warnings), test.Warnings...)
	summary.Warnings = wordsOf(warnings)
	r := &backtest.Report{Data: data, Model: model, Backtest: test, Command: o.command, Warnings: summary.Warnings}
	printErr := printForecastReport(r, summary, o.json, saved)
	o.warn(warnings)
	return errors.Join(saveErr, printErr, o.saveForecastOutputs(r), fitErr)
}

func (o *fitOptions) saveForecastOutputs(r *backtest.Report) error {
	var errs []error
	switch net := r.Model.Network(); {
	case o.plot == "":
	case net == nil:
		errs = append(errs, fmt.Errorf("%s: no network was trained, so there is no curve to draw (-plot)", o.plot))
	default:
		curve := drawConvergence(net, r.Data.Name, o.plot)
		o.warn(curve.warnings)
		errs = append(errs, curve.save())
	}
	if o.predictions != "" {
		errs = append(errs, atomicfile.Write(o.predictions, r.Backtest.WriteCSV))
	}
	errs = append(errs, writePage(o.report, r.SaveHTML, r.WriteHTML))
	return errors.Join(errs...)
}

// forecastSummary is what -json prints for a model for forecasts. Its keys stay as they are in later releases.
type forecastSummary struct {
	Rows    int      `json:"rows"`
	Series  int      `json:"series"`
	Group   string   `json:"group,omitzero"`
	Targets []string `json:"targets"`
	Inputs  []string `json:"inputs,omitempty"`
	Time    []string `json:"time,omitempty"`
	Step    string   `json:"step"`
	forecast.Design
	*networkSummary
	Seconds float64 `json:"seconds,omitzero"`

	Forecasts int                `json:"test_forecasts"`
	Test      *forecast.Backtest `json:"test"`
	Warnings  []string           `json:"warnings,omitempty"`
}

type networkSummary struct {
	Algo   string        `json:"algo"`
	Net    trainers.Kind `json:"net"`
	Seed   uint64        `json:"seed"`
	Params int           `json:"params"`
	Evals  int           `json:"evals"`
	Stop   metaheur.Stop `json:"stop"`
}

func newForecastSummary(data *datasets.Panel, m *forecast.Model, test *forecast.Backtest) forecastSummary {
	s := forecastSummary{
		Rows: data.Rows, Series: len(data.Series), Group: strings.Join(data.Groups, ","), Targets: data.Targets,
		Time: data.Clock.Columns(), Step: data.Clock.StepWords(),
		Design: m.Design(), Forecasts: len(test.Forecasts), Test: test,
	}
	for _, f := range data.Inputs {
		s.Inputs = append(s.Inputs, f.Name)
	}
	if net := m.Network(); net != nil {
		t := net.Training()
		s.networkSummary = &networkSummary{
			Algo: t.Algorithm, Net: net.Kind(), Seed: t.Seed, Params: net.Network().NumParams(), Evals: t.Evaluations, Stop: t.Stop,
		}
	}
	return s
}

// printForecastReport makes one write, which a reader of the first lines alone does not cut short.
func printForecastReport(r *backtest.Report, summary forecastSummary, asJSON bool, saved string) error {
	var report bytes.Buffer
	write := r.WriteText
	if asJSON {
		write = func(w io.Writer) error { return newJSONEncoder(w).Encode(summary) }
	}
	if err := write(&report); err != nil {
		return err
	}
	if saved != "" && !asJSON {
		fmt.Fprintf(&report, "\nSaved %s\n", saved)
	}
	_, err := report.WriteTo(os.Stdout)
	return err
}
