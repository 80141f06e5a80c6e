package trainers

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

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
	m, heldOut, err := train(ctx, p, file)
	if m == nil {
		return nil, err
	}
	m.costs = costs
	m.training.Warnings = slices.Concat(m.training.Warnings, c.costWarnings(m))
	if !versions.Profiles.In(p.Defaults) {
		return m, err
	}
	var described sync.WaitGroup
	defer described.Wait()
	described.Go(func() { m.profile.describe(p.Data.Table, m.encoder) })
	if p.Data.Classes == 0 && c.Init == nil { // a starting model may have been trained on the rows that were held out now
		err = cmp.Or(err, m.calibrate(p.Data.Table, heldOut))
	}
	return m, err
}

// train carries out p, and returns the model with any rows that were held out. File is its open checkpoint, or nil.
func train(ctx context.Context, p plan.Plan, file *checkpoint.File) (*Model, []plan.HeldOut, error) {
	if p.Members > 1 || p.Boosting.Joining != 0 {
		ensemble, err := selection.Fit(ctx, p, file)
		m, heldOut := selectedModel(p, ensemble)
		return m, heldOut, err
	}
	polynomial, err := selection.FitPolynomial(ctx, p)
	if polynomial != nil || err != nil {
		m, heldOut := selectedModel(p, polynomial)
		return m, heldOut, err
	}
	run, err := p.Prepare(ctx)
	if err != nil {
		return nil, nil, err
	}
	params, res, err := run.Train(ctx)
	if params == nil {
		return nil, nil, err
	}
	var heldOut []plan.HeldOut
	if split := run.Split(); split.Test != nil {
		heldOut = append(heldOut, run.HeldOut(split, params))
	}
	return newModel(run.Network, params, run.Data.Encoder, run.Logits, record(run, res)), heldOut, err
}

// selectedModel returns nil for a nil ensemble.
func selectedModel(p plan.Plan, ensemble *selection.Result) (*Model, []plan.HeldOut) {
	if ensemble == nil {
		return nil, nil
	}
	t := record(ensemble.First, ensemble.Search)
	// A member has a seed and rows of its own.
	t.Seed, t.Rows, t.Positive = p.Search.Seed, p.Data.Rows, p.Data.Positive()
	t.Ensemble = ensemble.Members
	t.Remarks = slices.Concat(t.Remarks, ensemble.Remarks)
	for _, c := range ensemble.Candidates {
		t.Candidates = append(t.Candidates, Candidate(c))
	}
	return newModel(ensemble.Network, ensemble.Params, ensemble.Encoder, p.Logits, t), ensemble.HeldOut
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
		Members:     res.Population,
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
