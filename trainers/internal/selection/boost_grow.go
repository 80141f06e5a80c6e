package selection

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"fmt"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers/internal/boost"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file runs package boost as a part of a fit: on its rows, within its time, and with its checkpoint.

const (
	// A booster learns from at most so many rows and cells, and is validated on at most a quarter as many.
	mostBoostedRows, mostBoostedCells = 65_536, 16 << 20
	// rulesSlot is their name in a checkpoint, which is part of the format.
	rulesSlot = "rules"
)

// growRules returns nil if no rule gains, or if the fit has failed.
func (e *ensemble) growRules(d *plan.Data, folds []datasets.Fold, rivalLoss float64) *boost.Result {
	p := e.base
	p.Data = d
	data, boostFolds := BoostData(p, folds)
	grown, err := e.runner.boost(data, boostFolds, boost.Options{
		Seed:    plan.Stream(p.Search.Seed, plan.RuleStream).Uint64(),
		Workers: p.Search.Workers,
		Most:    p.Boosting.Most,
		Final:   finalBoosters(p),
		Rival:   rivalLoss,
		Tuner:   tunerOf(p),
	}, p.Boosting.Joining == plan.AsInputs && p.Search.Evaluations == 0 && p.Search.Time > 0)
	e.runner.fail(err)
	if grown == nil || e.runner.failed() {
		return nil
	}
	if grown.Model == nil {
		e.remarkOnRules(noGain)
		return nil
	}
	return grown
}

func finalBoosters(p plan.Plan) boost.Final {
	switch {
	case p.Boosting.Folds == 0: // a long table, whose boosters have all the rows that they can take
		return boost.FoldsOnly
	case p.Data.Table.Sampling().ByTime: // the folds lack the latest rows
		return boost.RefitOnly
	}
	return boost.RefitAndFolds
}

// BoostData returns the rows of the folds as package boost takes them, or an evenly spaced sample of each.
func BoostData(p plan.Plan, folds []datasets.Fold) (boost.Data, []boost.Fold) {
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
		RowWeight: func(i int) float64 { return d.RowWeight(d.Table, sample[i]) },
	}, boostFolds
}

// tunerOf returns nil unless p has an algorithm for that.
func tunerOf(p plan.Plan) boost.Tuner {
	if p.Boosting.Tuner == nil {
		return nil
	}
	return boost.TunerOf(p.Boosting.Tuner, p.Search.Population)
}

// storedRules is what a checkpoint holds of the rules. The names of its fields are part of the format.
type storedRules struct {
	State boost.State
	// Time is 0, or what they have taken from a budget of time. The network has the rest, in every later call too.
	Time time.Duration
}

// boost is [boost.Fit] within the limits of the whole fit.
// If its time is a budget that the network is yet to spend, the rules end for good after half of that.
func (r *runner) boost(d boost.Data, folds []boost.Fold, o boost.Options, timeIsBudget bool) (*boost.Result, error) {
	stored, err := r.loadRules()
	if err != nil {
		return nil, err
	}
	limit := r.settings.Time
	if timeIsBudget {
		limit /= 2
	}
	saved := time.Now()
	var saveErr error
	o.Resume = stored.State
	o.Observer = func(share float64, state func() boost.State) bool {
		r.observeRules(share)
		if time.Since(saved) >= cmp.Or(r.settings.Checkpoint.Every, checkpoint.DefaultEvery) {
			saveErr = r.saveRules(storedRules{State: state()})
			saved = time.Now()
		}
		return saveErr == nil && (r.settings.Time == 0 || time.Since(r.called) < limit)
	}
	grown, err := boost.Fit(r.ctx, d, folds, o)
	if err != nil || saveErr != nil {
		return nil, cmp.Or(err, saveErr)
	}
	switch {
	case !grown.Finished && r.ctx.Err() != nil:
		r.fail(r.ctx.Err())
	case timeIsBudget && !stored.State.Frozen:
		grown.State.Frozen = true
		stored.Time = min(time.Since(r.called), limit)
	case !grown.Finished:
		r.timeUp = true
	}
	r.timeOfRules = stored.Time
	return grown, r.saveRules(storedRules{State: grown.State, Time: stored.Time})
}

// loadRules returns the zero value if none are stored.
func (r *runner) loadRules() (stored storedRules, err error) {
	if r.file == nil {
		return stored, nil
	}
	run := r.file.Slot(rulesSlot)().Load()
	if run == nil {
		return stored, nil
	}
	if err := gob.NewDecoder(bytes.NewReader(run.Body)).Decode(&stored); err != nil {
		return stored, fmt.Errorf("%s: %w", r.settings.Checkpoint.Path, err)
	}
	return stored, nil
}

// saveRules fails as the save of a search does: if it is the first, or if the fit has stopped and would lose its work.
func (r *runner) saveRules(stored storedRules) error {
	if r.file == nil {
		return nil
	}
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(stored); err != nil {
		return err
	}
	store := r.file.Slot(rulesSlot)()
	if err := store.Save(&checkpoint.Run{Body: body.Bytes()}); err != nil {
		return err
	}
	r.warn(store.Warnings()...)
	if r.stopped() {
		return store.CheckSaved()
	}
	return nil
}
