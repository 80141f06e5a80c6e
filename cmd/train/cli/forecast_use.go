package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/backtest"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/modelfile"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/forecast"
)

// This file holds what the subcommands do with a saved model for forecasts.

// isForecastModel reports whether an error of [trainers.Load] was for such a model.
func isForecastModel(err error) bool { return errors.Is(err, modelfile.ErrForecast) }

// loadTableModel refuses a model for forecasts. The reason follows "which".
func loadTableModel(path, reason string) (*trainers.Model, error) {
	model, err := trainers.Load(path)
	if isForecastModel(err) {
		return nil, fmt.Errorf("%s is a model for forecasts (-ahead), which %s; use train predict, or train one with -lags alone",
			path, reason)
	}
	return model, err
}

// loadForecasts returns a model, and the series of -data or else its own.
func loadForecasts(modelPath, dataPath string, o datasets.Options) (*forecast.Model, *datasets.Panel, error) {
	model, err := forecast.Load(modelPath)
	if err != nil {
		return nil, nil, err
	}
	if dataPath == "" {
		return model, model.Panel(), nil
	}
	in, name, err := openData(dataPath)
	if err != nil {
		return nil, nil, err
	}
	defer in.Close()
	data, err := model.Panel().Read(in, name, o)
	return model, data, err
}

func (o *predictOptions) predictForecasts(warnings []warning.Warning) error {
	if len(o.with) > 0 || o.explain || o.outside {
		return usagef("%s is a model for forecasts, which has no -with, -explain or -outside", o.model)
	}
	dieIfSignalled := watchForEnd()
	model, data, err := loadForecasts(o.model, o.data, o.read)
	dieIfSignalled() // in place of a forecast from input that the signal cut off
	if err != nil {
		return err
	}
	result, err := model.Forecast(forecast.Query{Data: data, Steps: o.ahead, Level: o.level})
	if err != nil {
		return fmt.Errorf("%s: %w", o.model, err)
	}
	if !o.quiet {
		warn(warning.Join(warning.Join(warnings, data.Warnings...), result.Warnings...)...)
	}
	if o.out == "" {
		return result.WriteCSV(os.Stdout)
	}
	return atomicfile.Write(o.out, result.WriteCSV)
}

func (o *scoreOptions) scoreForecasts() error {
	model, data, err := loadForecasts(o.model, o.data, o.read)
	if err != nil {
		return err
	}
	test, err := model.Score(data)
	if err != nil {
		return err
	}
	warnings := warning.Join(data.Warnings, test.Warnings...)
	summary := newForecastSummary(data, model, test)
	summary.Warnings = wordsOf(warnings)
	err = printForecastReport(&backtest.Report{Data: data, Model: model, Backtest: test, IsScore: true}, summary, o.json, "")
	if !o.quiet {
		warn(warnings...)
	}
	return err
}
