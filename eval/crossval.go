package eval

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Trial is one model with its scores.
type Trial struct {
	Model *trainers.Model
	// Train and Test are the scores on the rows that it was trained on, and on the held-out rows.
	Train, Test Scores
	// Baseline holds the test scores of a constant prediction, as of a dummy estimator. With costs, it is the class of least expected cost.
	Baseline Scores
	// LastValue holds, for a series, those of the naive forecast, which repeats the last value.
	LastValue Scores
	// ByTarget is nil, or holds the scores of each of several targets, in the order of the model's. These have no Model.
	ByTarget []Trial

	// What [Pool] needs: the rows, and the predictions behind Test, Baseline and LastValue.
	fold                       datasets.Fold
	tested, guessed, lastValue outcome
}

// CrossValidate trains one model for each of the k folds of [datasets.Dataset.Folds], which follow the search's seed.
// [Average] gives the mean of their scores, and [Pool] the scores of all their predictions together.
func CrossValidate(ctx context.Context, d *datasets.Dataset, k int, c trainers.Config) ([]Trial, error) {
	if d == nil {
		return nil, errNilDataset
	}
	folds, err := crossval.Estimator{Config: c}.KFold(ctx, d, k)
	if err != nil {
		return nil, err
	}
	return crossval.Map(folds, assessFold)
}

func assessFold(f crossval.Fold) (Trial, error) { return Assess(f.Model, f.Fold) }

// Assess scores a model that was trained on fold.Train.
// With no test rows it has no test scores, and the baselines are scored on the training rows.
func Assess(m *trainers.Model, fold datasets.Fold) (Trial, error) {
	if err := checkModel(m); err != nil {
		return Trial{}, err
	}
	trial := Trial{Model: m, fold: fold}
	var byTarget []Scores
	var parts errgroup.Group // so that no core waits while one part of a long table is scored
	parts.Go(func() error {
		trained, err := predictTrainingRows(m, fold.Train)
		trial.Train, byTarget = trained.scoresByTarget()
		return err
	})
	parts.Go(trial.scoreTestRows)
	err := parts.Wait()
	for k, scores := range byTarget {
		trial.target(k).Train = scores
	}
	return trial, err
}

func (t *Trial) scoreTestRows() (err error) {
	rows := t.fold.Train
	if t.fold.Test != nil && t.fold.Test.Len() > 0 {
		rows = t.fold.Test
		t.tested, err = predict(t.Model, rows)
		if err != nil {
			return err
		}
	}
	t.guessed, err = guessConstant(t.fold.Train, rows, crossval.Costs(t.Model))
	if err == nil && t.Model.Encoder().Series != nil {
		t.lastValue, err = guessLastValue(t.Model, rows)
	}
	t.scoreOutcomes()
	return err
}

// scoreOutcomes fills in all but the training scores.
func (t *Trial) scoreOutcomes() {
	var tests, baselines, lastValues []Scores
	t.Test, tests = t.tested.scoresByTarget()
	t.Baseline, baselines = t.guessed.scoresByTarget()
	t.LastValue, lastValues = t.lastValue.scoresByTarget()
	for k, scores := range tests {
		t.target(k).Test = scores
	}
	for k, scores := range baselines {
		t.target(k).Baseline = scores
	}
	for k, scores := range lastValues {
		t.target(k).LastValue = scores
	}
}

// target returns element k of ByTarget, which grows to hold it.
func (t *Trial) target(k int) *Trial {
	for len(t.ByTarget) <= k {
		t.ByTarget = append(t.ByTarget, Trial{})
	}
	return &t.ByTarget[k]
}

// Average returns the mean and the standard deviation of each metric, over the scores that define it.
// A metric that any of them lacks altogether, as MAPE where a target is 0, is left out.
func Average(all []Scores) (mean, deviation Scores) {
	if len(all) == 0 {
		return nil, nil
	}
	mean, deviation = Scores{}, Scores{}
	for m := range all[0] {
		if slices.ContainsFunc(all, func(s Scores) bool { return !s.has(m) }) {
			continue
		}
		var values []float64
		for _, s := range all {
			if !math.IsNaN(s[m]) {
				values = append(values, s[m])
			}
		}
		mean[m], deviation[m] = stat.MeanStdDev(values, nil)
	}
	return mean, deviation
}

// Holdout returns the share of d to test on: *asked if that is set, and otherwise a quarter.
// The paper's protocol tests on none, nor do tables of under 30 rows, where a test says nothing.
//
// Deprecated: Holdout serves the train command. Give [datasets.Dataset.Split] a share, or leave Protocol.Holdout nil for this default.
func Holdout(asked *float64, d *datasets.Dataset, c trainers.Config) float64 {
	switch {
	case asked != nil:
		return *asked
	case c.Paper || d == nil || d.Len()+d.Sampling().Lags < 30:
		return 0
	}
	return 0.25
}
