package study

import (
	"context"
	"fmt"
	"reflect"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// scoreLinearModel returns the scores of a linear or logistic regression, on the rows and inputs that each fold's model had.
func (f *Findings) scoreLinearModel(ctx context.Context) (eval.Scores, error) {
	c := f.plan.linearConfig()
	folds := f.folds
	if !f.tested() {
		folds = []crossval.Fold{{Fold: datasets.Fold{Train: f.plan.Train, Test: f.plan.Train}, Model: f.Model}}
	}
	all, err := crossval.Map(folds, func(fold crossval.Fold) (eval.Scores, error) {
		model, err := f.plan.linearModel(ctx, fold, c)
		if err != nil {
			return nil, err
		}
		return eval.Score(model, fold.Test)
	})
	if err != nil {
		return nil, fmt.Errorf("the linear model to compare with: %w", err)
	}
	mean, _ := eval.Average(all)
	return mean, nil
}

// linearConfig returns that of the linear model to compare with.
func (p Plan) linearConfig() trainers.Config {
	asked := p.Config
	c := trainers.Config{
		Hidden: []int{0}, Validation: new(0.0), ClassWeights: asked.ClassWeights, BalanceClasses: asked.BalanceClasses,
		Search: metaheur.Settings{Seed: asked.Search.Seed, Workers: asked.Search.Workers},
	}
	if asked.Loss == trainers.MAE && p.Train.Task() == datasets.Regress {
		c.Loss = asked.Loss
	}
	return c
}

// linearModel fits c on the rows and inputs of a fold's model, unless that model is such a fit already.
func (p Plan) linearModel(ctx context.Context, fold crossval.Fold, c trainers.Config) (*trainers.Model, error) {
	if isFitOf(fold.Model.Training(), p.Config, c) {
		return fold.Model, nil
	}
	rows, err := crossval.Labelled(fold.Model.Encoder(), fold.Train)
	if err != nil {
		return nil, err
	}
	return trainers.Fit(ctx, rows, c)
}

// isFitOf reports whether the training t, which was of the Config asked, is a finished one of c.
func isFitOf(t trainers.Training, asked, c trainers.Config) bool {
	asked.Validation = &t.Validation // what its default came to
	asked.Search.Observer = nil
	return t.Stop != metaheur.Interrupted && reflect.DeepEqual(asked, c)
}
