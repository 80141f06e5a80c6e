// Package trainers fits a network to a data set with any [metaheur.Algorithm].
// The result is a [Model] that predicts, saves and loads.
//
// Error messages name the flag of the train command that settles the problem.
// Each such flag is a field of [Config].
package trainers

import (
	"cmp"
	"context"
	"errors"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/objective"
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
	scaling := datasets.Standard
	if c.Paper {
		scaling = datasets.MinMax
		c.Search.Population = cmp.Or(c.Search.Population, 50)
		c.L2, c.Linear = cmp.Or(c.L2, new(0.0)), cmp.Or(c.Linear, SearchLinear)
	}
	if c.Algorithm == nil {
		c.Algorithm = metaheur.ClbGWO{}
	}
	local := c.Net.family().local()
	if local {
		c.Linear = cmp.Or(c.Linear, SolveLinear)
	}
	c.Linear = cmp.Or(c.Linear, SearchLinear)
	d = d.Labelled()
	enc, err := datasets.NewEncoder(d, scaling)
	if err != nil {
		return nil, err
	}
	t, err := newTask(enc, d)
	if err != nil {
		return nil, err
	}
	if t.classes > 0 && !c.Paper && !local {
		t.link = logistic
	}
	s, err := newSession(c, t)
	if err != nil {
		return nil, err
	}
	if t.link == logistic {
		s.spec.Loss = objective.CrossEntropy
	}
	rows := t.layOut(s.spec, d.Len(), func(i int) int { return i })
	if c.L2 == nil {
		s.spec.L2 = 1e-4
		if s.spec.Solve {
			s.spec.L2 = 0
			s.spec.L2 = s.spec.NewEvaluator(rows).Value(s.config.Search.Start) / float64(rows.Len())
		}
	}
	s.problem.NewEvaluator = func() metaheur.Evaluator { return s.spec.NewEvaluator(rows) }
	return s.run(ctx, s.spec.NewEvaluator(rows).Params)
}
