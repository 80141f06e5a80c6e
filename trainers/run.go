package trainers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// minimize runs the plan's search on a problem. The result has no point unless it can serve as a model.
func (p *plan) minimize(ctx context.Context, problem metaheur.Problem, a metaheur.Algorithm) (metaheur.Result, error) {
	res, err := metaheur.Minimize(ctx, problem, a, p.search)
	finite := !math.IsNaN(res.Value) && !math.IsInf(res.Value, 0)
	if finite {
		return res, err
	}
	failure := fmt.Sprintf("no weights with a finite loss were found in %d evaluations", res.Evaluations)
	if err != nil {
		return metaheur.Result{}, fmt.Errorf("%s: %w", failure, err)
	}
	return metaheur.Result{}, errors.New(failure)
}

// model returns the plan's network with the given parameters, and no record of its training.
func (p *plan) model(params []float64) *Model {
	return &Model{
		kind:    p.design.kind,
		net:     p.design.net,
		params:  params,
		link:    p.goal.link,
		encoder: p.task.encoder,
		quick:   newQuickEncoder(p.task.encoder),
		buffers: new(sync.Pool),
	}
}

// record says what was planned, and how the search went.
func (p *plan) record(res metaheur.Result) Training {
	t := Training{
		Algorithm:  metaheur.Name(p.algorithm),
		Scope:      p.goal.scope,
		Seed:       p.search.Seed,
		Population: p.search.Population,
		Loss:       p.goal.loss,
		Batch:      p.rows.batch,
		Validation: p.rows.validation,
		Prior:      p.spec.Prior,
		Linear:     p.goal.linear,
		L2:         p.spec.L2,
		Bound:      p.design.bound,
		Positive:   p.task.positive(),
		Kernel:     kernel.Path(),

		Evaluations: res.Evaluations,
		Stop:        res.Stop,
		Best:        res.Value,
		Elapsed:     res.Elapsed,
		History:     res.History,
	}
	if p.task.data != nil {
		t.Rows = p.task.rows
	}
	if p.spec.Float64 {
		t.Kernel = "float64"
	}
	return t
}
