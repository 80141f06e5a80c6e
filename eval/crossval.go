package eval

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Trial is one model with its scores.
type Trial struct {
	Model       *trainers.Model
	Train, Test Scores
	// Baseline holds the test scores of a constant guess.
	Baseline Scores
}

// CrossValidate trains one model for each of k stratified folds, which follow the search's seed.
func CrossValidate(ctx context.Context, d *datasets.Dataset, k int, c trainers.Config) ([]Trial, error) {
	folds, err := d.Folds(k, c.Search.Seed)
	if err != nil {
		return nil, err
	}
	trials := make([]Trial, len(folds))
	for i, fold := range folds {
		if trials[i], err = try(ctx, fold, c); err != nil {
			return nil, fmt.Errorf("fold %d: %w", i+1, err)
		}
	}
	return trials, nil
}

// try fits and scores one model. With no test rows, it has no test scores.
func try(ctx context.Context, fold datasets.Fold, c trainers.Config) (t Trial, err error) {
	c.Search.Checkpoint = metaheur.Checkpoint{} // one file cannot serve many fits
	if t.Model, err = trainers.Fit(ctx, fold.Train, c); err != nil {
		return t, err
	}
	if t.Train, err = Score(t.Model, fold.Train); err != nil || fold.Test.Len() == 0 {
		return t, err
	}
	if t.Test, err = Score(t.Model, fold.Test); err != nil {
		return t, err
	}
	t.Baseline, err = Baseline(fold.Train, fold.Test)
	return t, err
}

// Average returns the mean and the standard deviation of each metric, over the scores that define it.
func Average(all []Scores) (mean, deviation Scores) {
	if len(all) == 0 {
		return nil, nil
	}
	mean, deviation = Scores{}, Scores{}
	for m := range all[0] {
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
func Holdout(asked *float64, d *datasets.Dataset, c trainers.Config) float64 {
	switch {
	case asked != nil:
		return *asked
	case c.Paper || d.Len() < 30:
		return 0
	}
	return 0.25
}
