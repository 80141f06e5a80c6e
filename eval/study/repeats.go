package study

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file warns of test rows that have the inputs of a training row, on which a model scores well by memory.

// warnOfRepeats adds a warning if many test rows repeat the inputs of a training row, and chance does not explain it.
func (f *Findings) warnOfRepeats() error {
	secondTable := f.plan.testsOnSecondTable()
	// Rows that are tested on because they come later repeat the past just as future rows will.
	if !f.tested() || f.plan.Train.Sampling().ByTime && !secondTable {
		return nil
	}
	splits, err := f.comparableSplits(secondTable)
	if err != nil {
		return err
	}
	count := countRepeats(splits)
	if !count.isMany() {
		return nil
	}
	onFresh, err := f.describeFreshRows(splits, count)
	if err != nil {
		return err
	}
	remedy := option.Phrase("remove copies from the table, or keep repeated measurements together with Options.Group")
	if secondTable {
		remedy = "remove them from one of the tables"
	}
	w := warning.New(warning.Leakage,
		"%d of the %d test rows have the same inputs as a training row, so the test scores may be too good for new cases%s; %s",
		count.repeats, count.rows, onFresh, remedy)
	f.warn(w)
	return nil
}

// comparableSplits returns the labelled rows of each fold, with the same numbers for the categories on both sides.
func (f *Findings) comparableSplits(secondTable bool) ([]datasets.Fold, error) {
	if !secondTable {
		return crossval.Map(f.folds, func(fold crossval.Fold) (datasets.Fold, error) {
			return datasets.Fold{Train: fold.Train.Labelled(), Test: fold.Test.Labelled()}, nil
		})
	}
	enc := f.Model.Encoder()
	if f.Selection != nil { // rows that differ in an input that was left out are no copies
		all, err := datasets.NewEncoder(f.plan.Train, datasets.Standard)
		if err != nil {
			return nil, err
		}
		if _, err := all.Align(f.plan.Test); err == nil { // the test table needs only the chosen inputs
			enc = all
		}
	}
	train, err := crossval.Labelled(enc, f.plan.Train)
	if err != nil {
		return nil, err
	}
	test, err := crossval.Labelled(enc, f.plan.Test)
	return []datasets.Fold{{Train: train, Test: test}}, err
}

// describeFreshRows gives the score on the test rows that repeat none, if they are enough to tell.
func (f *Findings) describeFreshRows(splits []datasets.Fold, count *repeatCount) (string, error) {
	const fewestRows = 10
	fresh := count.rows - count.repeats
	if fresh < fewestRows || len(f.ByTarget) > 0 {
		return "", nil
	}
	var accuracy, rmse, total float64
	weights := make([]float64, len(count.fresh)) // of each fold's fresh rows
	for i, rows := range count.fresh {
		for _, row := range rows {
			weights[i] += splits[i].Test.Weight(row)
		}
		total += weights[i]
	}
	for i, rows := range count.fresh {
		if len(rows) == 0 {
			continue
		}
		test, err := splits[i].Test.Subset(rows)
		if err != nil {
			return "", err
		}
		scores, err := eval.Score(f.folds[i].Model, test)
		if err != nil {
			return "", err
		}
		share := weights[i] / total
		accuracy += share * scores[eval.Accuracy]
		rmse = math.Hypot(rmse, math.Sqrt(share)*scores[eval.RMSE])
	}
	if f.plan.Train.Task() == datasets.Classify {
		return fmt.Sprintf(" (on the other %d the accuracy is %.4f)", fresh, accuracy), nil
	}
	return fmt.Sprintf(" (on the other %d the RMSE is %.4g)", fresh, rmse), nil
}
