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
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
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
	scaling, loss, l2 := datasets.Standard, objective.Squared, 1e-4
	if c.Paper {
		scaling, l2 = datasets.MinMax, 0
		c.Search.Population = cmp.Or(c.Search.Population, 50)
		c.Bound = cmp.Or(c.Bound, 10)
	}
	c.Bound = cmp.Or(c.Bound, 5)
	if c.Algorithm == nil {
		c.Algorithm = metaheur.ClbGWO{}
	}
	if c.L2 != nil {
		l2 = *c.L2
	}
	d = d.Labelled()
	enc, err := datasets.NewEncoder(d, scaling)
	if err != nil {
		return nil, err
	}
	t, err := newTask(enc, d)
	if err != nil {
		return nil, err
	}
	if t.classes > 0 && !c.Paper {
		loss, t.link = objective.CrossEntropy, logistic
	}
	net, err := c.Net.family().shape(&c, t)
	if err != nil {
		return nil, err
	}
	if err := checkSize(net); err != nil {
		return nil, err
	}
	p := c.Net.family().plan(net, &c, t)
	spec := &objective.Spec{Program: p.program, Loss: loss, Classes: t.classes, L2: l2, Float64: c.Float64}
	rows := t.layOut(spec, d.Len(), func(i int) int { return i })
	problem := metaheur.Problem{Lower: p.lower, Upper: p.upper, Init: p.init, NewEvaluator: func() metaheur.Evaluator { return spec.NewEvaluator(rows) }}
	res, err := metaheur.Minimize(ctx, problem, c.Algorithm, c.Search)
	if res.X == nil {
		return nil, err
	}
	if math.IsNaN(res.Value) || math.IsInf(res.Value, 0) {
		return nil, fmt.Errorf("no weights with a finite loss were found in %d evaluations", res.Evaluations)
	}
	m := &Model{kind: c.Net, net: net, params: res.X, link: t.link, encoder: enc}
	m.training = Training{
		Algorithm: metaheur.Name(c.Algorithm), Seed: c.Search.Seed, Population: c.Search.Population, Rows: d.Len(),
		L2: l2, Bound: c.Bound, Positive: t.positive(), Kernel: kernel.Path(),
		Evaluations: res.Evaluations, Stop: res.Stop, Best: res.Value, Elapsed: res.Elapsed, History: res.History,
	}
	return m, err
}
