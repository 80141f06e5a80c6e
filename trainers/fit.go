package trainers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/blockwise"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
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
	c, d = c.underStoredRules(d)
	t, err := newTableTask(c, d)
	if err != nil {
		return nil, err
	}
	c.Ensemble = cmp.Or(c.Ensemble, defaultEnsemble(c, t))
	if c.Ensemble > 1 {
		return fitEnsemble(ctx, c, t)
	}
	p, err := planFit(c, t)
	if err != nil {
		return nil, err
	}
	params, res, err := p.train(ctx)
	if params == nil {
		return nil, err
	}
	m := p.model(params)
	m.training = p.record(res)
	return m, err
}

// train lays out the plan's rows, and searches on them. It returns all the parameters, or nil if none can serve.
func (p *plan) train(ctx context.Context) ([]float64, metaheur.Result, error) {
	all := layOut(p.spec, p.task, p.goal, p.rows.train)
	if p.rows.batch > 0 {
		all.Reorder(p.rows.order)
	}
	problem, seen := p.problemOn(all)
	res, err := p.minimize(ctx, problem, p.algorithmOn(seen))
	if res.X == nil {
		return nil, res, err
	}
	// The search may have seen samples only, so the head and the loss are settled on all the rows.
	params := slices.Clone(p.spec.NewEvaluator(all).Params(res.X))
	whole := *p.spec
	whole.Solve = false
	res.Value = whole.NewEvaluator(all).Value(params)
	return params, res, err
}

// algorithmOn returns the plan's algorithm, in its scope.
func (p *plan) algorithmOn(seen *objective.Rows) metaheur.Algorithm {
	if p.goal.scope == Whole {
		return p.algorithm
	}
	spec := *p.spec
	spec.Solve = p.goal.linear == SolveLinear
	return blockwise.Algorithm{Inner: p.algorithm, Population: p.search.Population, Spec: &spec, Rows: seen}
}

// problemOn returns the plan's box, with the loss as its objective. That
// is the loss on seen, which is all the rows, or follows the sample of them.
func (p *plan) problemOn(all *objective.Rows) (problem metaheur.Problem, seen *objective.Rows) {
	problem = p.box
	seen = all
	if batch := p.rows.batch; batch > 0 {
		seen = new(all.Window(batch, 0))
		problem.Resample = func(seed uint64) { *seen = all.Window(batch, seed) }
	}
	problem.NewEvaluator = func() metaheur.Evaluator { return p.spec.NewEvaluator(seen) }
	switch {
	case !objective.HasResiduals(p.spec.Loss):
	case p.spec.Float64:
		problem.Residuals = func(x []float64) []float64 { return p.spec.NewEvaluator(seen).Residuals(x) }
	default:
		problem.Gram = p.spec.NewProber(seen).Gram
	}
	if p.spec.HasGradient() {
		problem.Gradient = p.spec.NewBackpropagator(seen).Gradient
		problem.Rows = seen.Len()
	}
	if p.rows.held.Len() > 0 {
		problem.Validate = p.validator(seen)
	}
	return problem, seen
}

// validator returns the loss of a point on the rows that are set aside, without the penalty.
// A head that is solved for is solved on the rows that the search sees.
func (p *plan) validator(seen *objective.Rows) func(x []float64) float64 {
	onSeen := p.spec.NewEvaluator(seen)
	onHeld := p.lossOn(p.rows.held)
	return func(x []float64) float64 { return onHeld(onSeen.Params(x)) }
}

// lossOn returns the loss of all the parameters on some rows, without the penalty.
func (p *plan) lossOn(d *datasets.Dataset) func(params []float64) float64 {
	bare := *p.spec
	bare.L2, bare.Prior, bare.Solve = 0, 0, false
	return bare.NewEvaluator(layOut(&bare, p.task, p.goal, d)).Value
}

// layOut encodes for spec the rows of d, which is a part of the task's data.
func layOut(spec *objective.Spec, t *task, g goal, d *datasets.Dataset) *objective.Rows {
	return spec.NewRowsInParallel(d.Len(), func() objective.Filler {
		encode := t.rowEncoder(d)
		return func(i int, in, target []float64) float64 {
			raw := encode(in, i)
			if t.classes > 0 {
				class := int(d.Target(i, 0))
				clear(target)
				target[class] = 1
				return g.classWeights[class]
			}
			for k := range target {
				target[k] = scale(d.Target(i, k), t.encoder, raw, k)
			}
			return 1
		}
	})
}

// scale encodes y, the regression target k of a row.
func scale(y float64, enc *datasets.Encoder, raw []float64, k int) float64 {
	f := &enc.Targets[k]
	y -= enc.Base(raw, f)
	return (y/2 - f.Offset/2) / f.Scale * 2 // halving first keeps the difference from overflowing
}
