package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/blockwise"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// Train searches on the run's rows. It returns all the parameters, or nil if none can serve as a model.
func (r *Run) Train(ctx context.Context) ([]float64, metaheur.Result, error) {
	all := r.encode(r.spec, r.train)
	if r.BatchRows > 0 {
		all.Reorder(r.order)
	}
	problem, batch := r.problemOn(all)
	res, err := r.minimize(ctx, problem, r.algorithmOn(batch))
	if res.X == nil {
		return nil, res, err
	}
	// The search may have seen minibatches only, so the output layer and the loss are settled on all the rows.
	params := slices.Clone(r.spec.NewEvaluator(all).Params(res.X))
	unsolved := *r.spec
	unsolved.Solve = false
	res.Value = unsolved.NewEvaluator(all).Value(params)
	return params, res, err
}

// Minimize is Train for an objective of the caller's own. The function complete
// adds that to the problem, with the term that the L2 penalty gives for a point.
func (r *Run) Minimize(
	ctx context.Context, complete func(problem *metaheur.Problem, penalty func(x []float64) float64),
) (metaheur.Result, error) {
	problem := r.bounds
	complete(&problem, func(x []float64) float64 {
		_, term := r.spec.Penalty(x)
		return term
	})
	return r.minimize(ctx, problem, r.Algorithm)
}

// minimize returns a result without a point, unless that can serve as a model.
func (r *Run) minimize(ctx context.Context, problem metaheur.Problem, a metaheur.Algorithm) (metaheur.Result, error) {
	search := r.Search
	if observe := search.Observer; observe != nil {
		search.Observer = func(now metaheur.Progress) {
			now.Warnings = r.withOwnWarnings(now.Warnings)
			observe(now)
		}
	}
	res, err := metaheur.Minimize(ctx, problem, a, search)
	res.Warnings = r.withOwnWarnings(res.Warnings)
	if numeric.IsFinite(res.Value) {
		return res, err
	}
	failure := fmt.Sprintf("no weights with a finite loss were found in %d evaluations", res.Evaluations)
	if err != nil {
		return metaheur.Result{}, fmt.Errorf("%s: %w", failure, err)
	}
	return metaheur.Result{}, errors.New(failure)
}

// withOwnWarnings returns the warnings of the run, followed by those of its search.
func (r *Run) withOwnWarnings(ofSearch []warning.Warning) []warning.Warning {
	if r.presetPopulation {
		ofSearch = warning.Without(ofSearch, warning.Ignored)
	}
	return warning.Join(r.Warnings, ofSearch...)
}

// algorithmOn returns the run's algorithm, in its scope.
func (r *Run) algorithmOn(batch *objective.Rows) metaheur.Algorithm {
	if r.Scope == Whole {
		return r.Algorithm
	}
	spec := *r.spec
	spec.Solve = r.Linear == SolveLinear
	return blockwise.Algorithm{Inner: r.Algorithm, Population: r.Search.Population, Spec: &spec, Rows: batch}
}

// problemOn returns the problem of minimising the loss on batch. That is all the rows, or follows the current minibatch.
func (r *Run) problemOn(all *objective.Rows) (problem metaheur.Problem, batch *objective.Rows) {
	problem = r.bounds
	batch = all
	if r.BatchRows > 0 {
		batch = new(all.Window(r.BatchRows, 0))
		problem.Resample = func(seed uint64) { *batch = all.Window(r.BatchRows, seed) }
	}
	problem.NewEvaluator = func() metaheur.Evaluator { return r.spec.NewEvaluator(batch) }
	switch {
	case !objective.HasResiduals(r.spec.Loss):
	case r.spec.Float64:
		problem.Residuals = func(x []float64) []float64 { return r.spec.NewEvaluator(batch).Residuals(x) }
	default:
		problem.Gram = r.spec.NewProber(batch).Gram
	}
	if r.spec.HasGradient() {
		problem.Gradient = r.spec.NewBackpropagator(batch).Gradient
		problem.Rows = batch.Len()
	}
	if r.ValidationShare > 0 && r.validation.Len() > 0 {
		// An output layer that is solved for is solved on the rows that the search sees.
		onBatch := r.spec.NewEvaluator(batch)
		validationLoss := r.LossOn(r.validation)
		problem.Validate = func(x []float64) float64 { return validationLoss(onBatch.Params(x)) }
	}
	return problem, batch
}

// LossOn returns the weighted mean loss of all the parameters on some of the table's rows, without regularisation.
func (r *Run) LossOn(rows *datasets.Dataset) func(params []float64) float64 {
	bare := *r.spec
	bare.L2, bare.Prior, bare.Solve = 0, 0, false
	return bare.NewEvaluator(r.encode(&bare, rows)).Value
}

// encode lays out some of the table's rows for spec.
func (r *Run) encode(spec *objective.Spec, rows *datasets.Dataset) *objective.Rows {
	encoder := r.Data.newRowEncoder()
	weights := weightsOf(rows)
	return spec.NewRowsInParallel(rows.Len(), func() objective.Filler { return encoder.newFiller(rows, weights, r.classFactors) })
}

// Scorer is [Run.LossOn] for a plan that is not to be trained.
func (p Plan) Scorer(rows *datasets.Dataset) func(params []float64) float64 {
	return p.newRun().LossOn(rows)
}

// NewFiller returns the function that gives the inputs, the targets and the weight of each of some of the table's rows.
func (p Plan) NewFiller(rows *datasets.Dataset) objective.Filler {
	return p.Data.newRowEncoder().newFiller(rows, weightsOf(rows), p.classWeights.on(p.Data))
}

// newFiller returns a function for one goroutine.
func (e rowEncoder) newFiller(rows *datasets.Dataset, weights rowWeights, classWeights []float64) objective.Filler {
	d := e.data
	raw := make([]float64, len(d.Encoder.Inputs))
	return func(i int, in, target []float64) (weight float64) {
		e.encode(in, raw, rows, i)
		if d.Classes > 0 {
			class := int(rows.Target(i, 0))
			clear(target)
			target[class] = 1
			return classWeights[class] * weights.of(i)
		}
		for k := range target {
			target[k] = output.Scale(rows.Target(i, k), d.Encoder, raw, k)
		}
		return weights.of(i)
	}
}
