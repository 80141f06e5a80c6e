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
	if s.spec.Loss, s.spec.Positive = c.kernelLoss(), t.positive(); c.LossFunc != nil {
		s.spec.NewCustom = func() func(targets, outputs []float64) float64 { return c.LossFunc.adapt(t) }
	}
	return s.fit(ctx)
}

// fit gives the session's problem its rows, and runs it.
func (s *session) fit(ctx context.Context) (*Model, error) {
	c, t, spec := &s.config, s.task, s.spec
	train, held, err := t.data.Split(*c.Validation, c.stream(validationStream).Uint64())
	if err != nil {
		return nil, fmt.Errorf("-validation: %w", err)
	}
	batch := s.batchSize(train.Len())
	if batch > 0 {
		if train, err = train.Subset(c.stream(shuffleStream).Perm(train.Len())); err != nil {
			return nil, err
		}
	}
	all := t.layOut(spec, train)
	rows := all // those that the search sees
	if batch > 0 {
		rows = new(all.Window(batch, 0))
		s.problem.Resample = func(seed uint64) { *rows = all.Window(batch, seed) }
	}
	s.choosePenalty(rows, all.Len())
	s.chooseBudget(rows.Len())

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
		completer, validator := spec.NewEvaluator(rows), bare.NewEvaluator(t.layOut(&bare, held))
		s.problem.Validate = func(x []float64) float64 { return validator.Value(completer.Params(x)) }
	}

	final, best := spec.NewEvaluator(all), 0.0
	m, err := s.run(ctx, func(x []float64) []float64 {
		best = final.Value(x)
		return final.Params(x)
	})
	if m != nil {
		r := &m.training
		r.Rows, r.Loss, r.Validation, r.Prior, r.Best = t.rows, c.Loss, *c.Validation, spec.Prior, best
		if batch > 0 {
			r.Batch = rows.Len()
		}
	}
	return m, err
}
