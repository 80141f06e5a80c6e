// Package trainers fits a network to a data set with any [metaheur.Algorithm].
// The result is a [Model] that predicts, saves and loads.
//
// Error messages name the flag of the train command that settles the problem.
// Each such flag is a field of [Config].
package trainers

import (
	"context"
	"errors"
	"fmt"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// Fit trains a network on the rows of d, and learns their encoding from them alone.
// When ctx is cancelled it returns the best model so far, together with the context's error.
func Fit(ctx context.Context, d *datasets.Dataset, c Config) (*Model, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	if d == nil || len(d.Targets()) == 0 {
		return nil, errors.New("there is no target to learn")
	}
	c.label(d.Fingerprint)
	if err := c.inherit(); err != nil {
		return nil, err
	}
	t, err := c.newTask(d.Labelled())
	if err != nil {
		return nil, err
	}
	c.chooseModel(t)
	if t.weights, err = c.classWeights(t); err != nil {
		return nil, err
	}
	s, err := newSession(c, t)
	if err != nil {
		return nil, err
	}
	spec := s.spec
	if spec.Loss, spec.Positive = c.kernelLoss(), t.positive(); c.LossFunc != nil {
		spec.NewCustom = func() func(targets, outputs []float64) float64 { return c.LossFunc.adapt(t) }
	}
	train, held, err := t.data.Split(*c.Validation, c.stream(validationStream).Uint64())
	if err != nil {
		return nil, fmt.Errorf("-validation: %w", err)
	}
	rows := t.layOut(spec, train)
	s.choosePenalty(rows)
	s.chooseBudget(rows.Len())

	whole := spec.NewEvaluator(rows)
	s.problem.NewEvaluator = func() metaheur.Evaluator { return spec.NewEvaluator(rows) }
	switch {
	case !spec.Loss.Smooth():
	case spec.Float64:
		s.problem.Residuals = func(x []float64) []float64 { return spec.NewEvaluator(rows).Residuals(x) }
	default:
		s.problem.Gram = spec.NewProber(rows).Gram
	}
	if held.Len() > 0 {
		bare := *spec
		bare.L2, bare.Prior, bare.Solve = 0, 0, false
		validator := bare.NewEvaluator(t.layOut(&bare, held))
		s.problem.Validate = func(x []float64) float64 { return validator.Value(whole.Params(x)) }
	}
	return s.run(ctx, whole.Params)
}
