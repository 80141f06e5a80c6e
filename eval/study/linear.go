package study

import (
	"context"
	"reflect"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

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

// linearModel fits c on the rows and inputs of a fold's model, and with its costs, unless that model is such a fit already.
func (p Plan) linearModel(ctx context.Context, fold crossval.Fold, c trainers.Config) (*trainers.Model, error) {
	if isFitOf(fold.Model.Training(), p.Config, c) {
		return fold.Model, nil
	}
	rows, err := crossval.Labelled(fold.Model.Encoder(), fold.Train)
	if err != nil {
		return nil, err
	}
	c.Costs = crossval.Costs(fold.Model)
	return trainers.Fit(ctx, rows, c)
}

// isFitOf reports whether the training t, which was of the Config asked, is a finished one of c.
func isFitOf(t trainers.Training, asked, c trainers.Config) bool {
	asked.Validation = &t.Validation // what its default came to
	asked.Search.Observer = nil
	asked.Costs, asked.BalanceCosts = nil, false // the linear model gets the same
	return t.Stop != metaheur.Interrupted && reflect.DeepEqual(asked, c)
}
