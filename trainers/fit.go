package trainers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
	"github.com/wolfnet-go/wolfnet/trainers/internal/selection"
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
	file, err := c.openCheckpoint()
	if err != nil {
		return nil, err
	}
	d = checkpoint.AsStored(file, d, (*datasets.Dataset).Fingerprint)
	p, err := plan.New(ctx, c.request(file), d)
	if err != nil {
		return nil, err
	}
	costs, err := c.costsFor(p.Data.Table)
	if err != nil {
		return nil, err
	}
	c.attachCheckpoint(&p, file, d.Fingerprint)
	m, err := train(ctx, p, file)
	if m == nil {
		return nil, err
	}
	m.costs = costs
	m.training.Warnings = slices.Concat(m.training.Warnings, c.costWarnings(m))
	hasProfile := versions.Profiles.In(p.Defaults)
	if !hasProfile || c.Init != nil { // the starting model may have been trained on the rows that were held out now
		m.profile.Residuals = residuals{}
	}
	if hasProfile {
		m.profile.describe(p.Data.Table, m.encoder)
	}
	return m, err
}

// train carries out p. File is its open checkpoint, or nil.
func train(ctx context.Context, p plan.Plan, file *checkpoint.File) (*Model, error) {
	if p.Members > 1 || p.Boosting.Joining != 0 {
		return fitEnsemble(ctx, p, file)
	}
	if polynomial, err := selection.FitPolynomial(ctx, p); polynomial != nil || err != nil {
		return selectedModel(p, polynomial), err
	}
	run, err := p.Prepare(ctx)
	if err != nil {
		return nil, err
	}
	params, res, err := run.Train(ctx)
	if params == nil {
		return nil, err
	}
	m := newModel(run.Network, params, run.Data.Encoder, run.Logits, record(run, res))
	if split := run.Split(); split.Test != nil && p.Data.Classes == 0 {
		err = cmp.Or(err, m.calibrateSingle(run.HeldOut(split.Test, params), split.Train))
	}
	return m, err
}

func fitEnsemble(ctx context.Context, p plan.Plan, file *checkpoint.File) (*Model, error) {
	ensemble, err := selection.Fit(ctx, p, file)
	return selectedModel(p, ensemble), err
}

// selectedModel returns nil for a nil ensemble.
func selectedModel(p plan.Plan, ensemble *selection.Result) *Model {
	if ensemble == nil {
		return nil
	}
	t := record(ensemble.First, ensemble.Search)
	// A member has a seed and rows of its own.
	t.Seed, t.Rows, t.Positive = p.Search.Seed, p.Data.Rows, p.Data.Positive()
	t.Ensemble = ensemble.Members
	t.Remarks = slices.Concat(t.Remarks, ensemble.Remarks)
	for _, c := range ensemble.Candidates {
		t.Candidates = append(t.Candidates, Candidate(c))
	}
	m := newModel(ensemble.Network, ensemble.Params, ensemble.Encoder, p.Logits, t)
	if p.Data.Classes == 0 {
		m.calibrate(p.Data.Table, ensemble.HeldOut)
	}
	return m
}

// record says what was planned, and how the search went.
func record(run *plan.Run, res metaheur.Result) Training {
	t := Training{
		Algorithm:  metaheur.Name(run.Algorithm),
		Scope:      Scope(run.Scope),
		Seed:       run.Search.Seed,
		Population: run.Search.Population,
		Loss:       Loss(slices.Index(losses[:], run.Loss)),
		Batch:      run.BatchRows,
		Validation: run.ValidationShare,
		Prior:      run.Regularisation().Prior,
		Linear:     Linear(run.Linear),
		L2:         run.Regularisation().L2,
		Bound:      run.Bound,
		Positive:   run.Data.Positive(),
		Kernel:     kernel.Path(),

		Evaluations: res.Evaluations,
		Stop:        res.Stop,
		Best:        res.Value,
		Elapsed:     res.Elapsed,
		History:     res.History,
		Remarks:     run.Remarks,
		Warnings:    res.Warnings,
	}
	if run.Data.Table != nil {
		t.Rows = run.Data.Rows
	}
	if run.Float64 {
		t.Kernel = "float64"
	}
	return t
}
