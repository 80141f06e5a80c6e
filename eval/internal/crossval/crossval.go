// Package crossval fits a model on each fold of a table, and gives the out-of-fold predictions.
//
// It holds the one loop over folds. A hold-out split is the case of a single fold.
package crossval

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Fold is a split of the rows, with the model that was fitted on its training rows.
type Fold struct {
	datasets.Fold
	Model *trainers.Model
}

// An Estimator says how to fit a model on the training rows of a fold.
type Estimator struct {
	// Config is that of every fit. Its checkpoint is not used, since one file cannot serve many fits.
	Config trainers.Config
	// Fit takes the place of [trainers.Fit], for work that must not see the test rows either, such as feature selection.
	Fit func(context.Context, *datasets.Dataset, trainers.Config) (*trainers.Model, error)
	// Workers is the most fits at a time. Below 2 they run in order on the calling goroutine, as an observer needs.
	Workers int
}

// KFold fits a model on each of the k folds of d, which follow the search's seed.
func (e Estimator) KFold(ctx context.Context, d *datasets.Dataset, k int) ([]Fold, error) {
	splits, err := d.Folds(k, e.Config.Search.Seed)
	if err != nil {
		return nil, err
	}
	return e.FitEach(ctx, splits)
}

// FitEach fits a model on each split. The first error, such as that of a cancelled context, ends the other fits.
func (e Estimator) FitEach(ctx context.Context, splits []datasets.Fold) ([]Fold, error) {
	fit := e.Fit
	if fit == nil {
		fit = trainers.Fit
	}
	e.Config.Search.Checkpoint = metaheur.Checkpoint{}
	folds := make([]Fold, len(splits))
	err := forEach(ctx, len(splits), e.Workers, func(ctx context.Context, i int) (err error) {
		folds[i].Fold = splits[i]
		folds[i].Model, err = fit(ctx, splits[i].Train, e.Config)
		return inFold(err, i, len(splits))
	})
	if err != nil {
		return nil, err
	}
	return folds, nil
}

// Map returns the result of f for each fold, in order.
func Map[T any](folds []Fold, f func(Fold) (T, error)) ([]T, error) {
	results := make([]T, len(folds))
	for i, fold := range folds {
		var err error
		results[i], err = f(fold)
		if err != nil {
			return nil, inFold(err, i, len(folds))
		}
	}
	return results, nil
}

// forEach makes n calls of do, up to the first error.
func forEach(ctx context.Context, n, workers int, do func(ctx context.Context, i int) error) error {
	if workers < 2 {
		for i := range n {
			if err := do(ctx, i); err != nil {
				return err
			}
		}
		return nil
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i := range n {
		group.Go(func() error { return do(ctx, i) })
	}
	return group.Wait()
}

// inFold makes an error name fold i of n, unless there is only one.
func inFold(err error, i, n int) error {
	if err == nil || n == 1 {
		return err
	}
	return fmt.Errorf("fold %d: %w", i+1, err)
}
