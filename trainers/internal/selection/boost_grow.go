package selection

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"fmt"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/nest"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/boost"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file runs package boost as a part of a fit: on its rows, within its time, and with its checkpoint.

const (
	// A booster learns from at most so many rows and cells, and is validated on at most a quarter as many.
	mostBoostedRows, mostBoostedCells = 65_536, 16 << 20
	// rulesSlot is their name in a checkpoint, which is part of the format.
	rulesSlot = "rules"
	// tunerPopulation is the least that every listed algorithm can work with.
	tunerPopulation = 12
)

// growRules returns nil if no rule gains, or if the fit has failed.
func (e *ensemble) growRules(d *plan.Data, folds []datasets.Fold, rivalLoss float64) *boost.Result {
	p := e.base
	p.Data = d
	data, boostFolds := boostData(p, folds)
	grown, err := e.runner.boost(data, boostFolds, boost.Options{
		Seed:    plan.Stream(p.Search.Seed, plan.RuleStream).Uint64(),
		Workers: p.Search.Workers,
		Most:    p.Boosting.Most,
		// The folds in time have the earlier rows only.
		Refit: d.Table.Sampling().ByTime && p.Boosting.Folds > 0,
		Rival: rivalLoss,
		Tuner: tunerOf(p),
	}, p.Boosting.Joining == plan.AsInputs && p.Search.Evaluations == 0)
	e.runner.fail(err)
	switch {
	case grown == nil || e.runner.failed():
		return nil
	case grown.Model == nil && grown.Finished && p.Boosting.Most > 0:
		e.runner.warn(warning.New(warning.Ignored, "Config.Boost has no effect: no rule lowered the loss on rows that it had not seen"))
		return nil
	case grown.Model == nil:
		return nil
	}
	return grown
}

// boostData returns the rows of the folds as package boost takes them, or an evenly spaced sample of each.
func boostData(p plan.Plan, folds []datasets.Fold) (boost.Data, []boost.Fold) {
	d := p.Data
	inTable := make([]int, plan.TableRows(d.Table))
	for i := range d.Rows {
		inTable[d.Table.TableRow(i)] = i
	}
	var sample []int
	places := make([]int, d.Rows) // in the sample, counted from 1
	pick := func(rows *datasets.Dataset, most int) (picked []int) {
		for _, i := range numeric.Spaced(rows.Len(), most) {
			row := inTable[rows.TableRow(i)]
			if places[row] == 0 {
				sample = append(sample, row)
				places[row] = len(sample)
			}
			picked = append(picked, places[row]-1)
		}
		return picked
	}
	most := min(mostBoostedRows, mostBoostedCells/d.Inputs)
	var boostFolds []boost.Fold
	for _, fold := range folds {
		boostFolds = append(boostFolds, boost.Fold{Train: pick(fold.Train, most), Test: pick(fold.Test, most/4)})
	}
	fill := p.NewFiller(d.Table)
	encoded := make([]float64, d.Inputs)
	targets := make([]float64, max(d.Classes, d.Outputs))
	return boost.Data{
		Rows: len(sample), Inputs: d.EncodedColumns(), Outputs: d.Outputs, Logits: p.Logits,
		Fill: func(i int, inputs, outputs []float64) float64 {
			weight := fill(sample[i], encoded, targets)
			copy(inputs, encoded)
			copy(outputs, targets[len(targets)-d.Outputs:]) // the one output of two classes is for the second
			return weight
		},
	}, boostFolds
}

// tunerOf returns nil unless p has an algorithm for that.
func tunerOf(p plan.Plan) boost.Tuner {
	if p.Boosting.Tuner == nil {
		return nil
	}
	return boost.TunerOf(p.Boosting.Tuner, p.Search.Population)
}

// boost is [boost.Fit] within the limits of the whole fit.
// If its time is a budget that the network is yet to spend, the rules end for good after half as much.
func (r *runner) boost(d boost.Data, folds []boost.Fold, o boost.Options, timeIsBudget bool) (*boost.Result, error) {
	store, err := r.openRules(&o.Resume)
	if err != nil {
		return nil, err
	}
	limit := r.settings.Time
	if timeIsBudget {
		limit /= 2
	}
	saved := time.Now()
	var saveErr error
	o.Observer = func(share float64, state func() boost.State) bool {
		r.observeRules(share)
		if store != nil && time.Since(saved) >= cmp.Or(r.settings.Checkpoint.Every, checkpoint.DefaultEvery) {
			saveErr = saveRules(store, state())
			saved = time.Now()
		}
		return saveErr == nil && (limit == 0 || time.Since(r.called) < limit)
	}
	grown, err := boost.Fit(r.ctx, d, folds, o)
	if err != nil || saveErr != nil {
		return nil, cmp.Or(err, saveErr)
	}
	switch {
	case grown.Finished:
	case r.ctx.Err() != nil:
		r.fail(r.ctx.Err())
	case timeIsBudget:
		grown.State.Frozen = true
	default:
		r.timeUp = true
	}
	if store == nil {
		return grown, nil
	}
	err = saveRules(store, grown.State)
	r.warn(store.Warnings()...)
	if err == nil && r.stopped() {
		err = store.CheckSaved()
	}
	return grown, err
}

// openRules returns their place in the checkpoint, or nil without one, and reads what it holds.
func (r *runner) openRules(state *boost.State) (*checkpoint.Store, error) {
	if r.file == nil {
		return nil, nil
	}
	store := r.file.Slot(rulesSlot)()
	stored := store.Load()
	if stored == nil {
		return store, nil
	}
	if err := gob.NewDecoder(bytes.NewReader(stored.Body)).Decode(state); err != nil {
		return nil, fmt.Errorf("%s: %w", r.settings.Checkpoint.Path, err)
	}
	return store, nil
}

func saveRules(store *checkpoint.Store, state boost.State) error {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(state); err != nil {
		return err
	}
	return store.Save(&checkpoint.Run{Body: body.Bytes()})
}
