package main

import (
	"golang.org/x/sync/errgroup"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A fitReport collects what one fit read, did and scored.
type fitReport struct {
	data, train, test *datasets.Dataset
	warnings          []string
	model             *trainers.Model
	folds             []eval.Trial
	saved             string // the path of the model, if it was saved

	summary fitSummary
}

// fitSummary is what -json prints. Its keys stay as they are in later releases.
type fitSummary struct {
	Algo     string        `json:"algo"`
	Net      trainers.Kind `json:"net"`
	Task     datasets.Task `json:"task"`
	Seed     uint64        `json:"seed"`
	Rows     int           `json:"rows"`
	Features int           `json:"features"`
	Params   int           `json:"params"`
	Evals    int           `json:"evals"`
	Seconds  float64       `json:"seconds"`
	Stop     metaheur.Stop `json:"stop"`
	Train    eval.Scores   `json:"train"`
	Test     eval.Scores   `json:"test,omitempty"`
	TestSD   eval.Scores   `json:"test_sd,omitempty"`
	Baseline eval.Scores   `json:"baseline"`

	LastValue eval.Scores `json:"last_value,omitempty"`
	Lags      int         `json:"lags,omitzero"`
	Split     string      `json:"split,omitzero"`
	Group     string      `json:"group,omitzero"`
	Dates     []string    `json:"dates,omitempty"`

	Search       trainers.Scope       `json:"search"`
	Ensemble     int                  `json:"ensemble"`
	Candidates   []trainers.Candidate `json:"candidates,omitempty"`
	Loss         trainers.Loss        `json:"loss"`
	Inputs       []string             `json:"inputs"`
	Tamed        []string             `json:"tamed,omitempty"`
	Coded        []string             `json:"coded,omitempty"`
	Targets      []string             `json:"targets"`
	Classes      []string             `json:"classes,omitempty"`
	Confusion    [][]int              `json:"confusion,omitempty"`
	Rules        string               `json:"rules,omitempty"`
	RowsDropped  int                  `json:"rows_dropped"`
	MissingCells int                  `json:"missing_cells"`
	Warnings     []string             `json:"warnings,omitempty"`
}

func (r *fitReport) tested() bool { return r.test != nil && r.test.Len() > 0 }

// summarise scores the model, and fills in r.summary.
func (r *fitReport) summarise() error {
	training := r.model.Training()
	read := r.data.Summary()
	sampling := r.data.Sampling()
	r.summary = fitSummary{
		Algo:         training.Algorithm,
		Net:          r.model.Kind(),
		Task:         r.data.Task(),
		Seed:         training.Seed,
		Rows:         read.RowsRead,
		Features:     len(r.data.Inputs()),
		Params:       r.model.Network().NumParams(),
		Evals:        training.Evaluations,
		Seconds:      training.Elapsed.Seconds(),
		Stop:         training.Stop,
		Search:       training.Scope,
		Ensemble:     max(training.Ensemble, 1),
		Candidates:   training.Candidates,
		Loss:         training.Loss,
		Inputs:       r.data.Inputs(),
		Targets:      r.data.Targets(),
		Classes:      r.data.Classes(),
		RowsDropped:  read.RowsDropped,
		MissingCells: read.MissingCells,
		Lags:         sampling.Lags,
		Group:        sampling.Group,
	}
	if sampling.ByTime {
		r.summary.Split = datasets.SplitByTime.String()
	}
	for _, warning := range r.warnings {
		r.summary.Warnings = append(r.summary.Warnings, withFlags(warning))
	}
	for _, f := range r.model.Encoder().Inputs {
		if f.Limit > 0 || f.Spread > 0 {
			r.summary.Tamed = append(r.summary.Tamed, f.Name)
		}
		if f.Date {
			r.summary.Dates = append(r.summary.Dates, f.Name)
		}
		if len(f.Codes) > 0 {
			r.summary.Coded = append(r.summary.Coded, f.Name)
		}
	}
	if rules, ok := r.model.Rules(); ok {
		r.summary.Rules = rules.String()
	}
	return r.score()
}

// score measures the training rows beside the rest, so that no core waits while one part is summed up.
func (r *fitReport) score() error {
	var both errgroup.Group
	both.Go(func() (err error) {
		r.summary.Train, err = eval.Score(r.model, r.train)
		return err
	})
	both.Go(r.scoreRest)
	return both.Wait()
}

func (r *fitReport) scoreRest() error {
	switch {
	case len(r.folds) > 0:
		r.averageFolds()
		return nil
	case r.tested():
		return r.scoreTestRows()
	default:
		return r.scoreGuesses(r.train)
	}
}

func (r *fitReport) scoreGuesses(rows *datasets.Dataset) (err error) {
	r.summary.Baseline, err = eval.Baseline(r.train, rows)
	if err == nil && r.model.Encoder().Series != nil {
		r.summary.LastValue, err = eval.LastValue(r.model, rows)
	}
	return err
}

func (r *fitReport) averageFolds() {
	var tests, baselines, lastValues []eval.Scores
	for _, fold := range r.folds {
		tests = append(tests, fold.Test)
		baselines = append(baselines, fold.Baseline)
		lastValues = append(lastValues, fold.LastValue)
	}
	r.summary.Test, r.summary.TestSD = eval.Average(tests)
	r.summary.Baseline, _ = eval.Average(baselines)
	r.summary.LastValue, _ = eval.Average(lastValues)
}

func (r *fitReport) scoreTestRows() (err error) {
	s := &r.summary
	s.Test, err = eval.Score(r.model, r.test)
	if err != nil {
		return err
	}
	if s.Task == datasets.Classify {
		s.Confusion, s.Classes, err = eval.Confusion(r.model, r.test)
		if err != nil {
			return err
		}
	}
	return r.scoreGuesses(r.test)
}
