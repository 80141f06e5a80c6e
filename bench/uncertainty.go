package main

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file checks what a model says of itself against the test rows of public tables.

// eachSplit calls use with a quarter of each table held out, or with each of four folds if the table is short.
func (l *lab) eachSplit(wanted func(publicTable) bool, use func(t publicTable, rows int, folds []datasets.Fold) error) error {
	const shortRows = 2000
	for _, folder := range []string{"league", "tables"} {
		tables, err := l.tablesIn(folder)
		if err != nil {
			return err
		}
		for _, t := range tables {
			if !wanted(t) {
				continue
			}
			d, err := datasets.Load(t.path, datasets.Options{Task: t.task})
			if err != nil {
				return err
			}
			folds, err := d.Folds(4, 1)
			if err != nil {
				return err
			}
			if d.Len() >= shortRows {
				folds = folds[:1]
			}
			if err := use(t, d.Len(), folds); err != nil {
				return fmt.Errorf("%s: %w", t.name, err)
			}
		}
	}
	return nil
}

// intervals measures the coverage of the default model's 90% intervals.
func (l *lab) intervals() error {
	heading("table", "rows", "coverage", "mean width")
	var coverages []float64
	isRegression := func(t publicTable) bool { return t.task == datasets.Regress }
	err := l.eachSplit(isRegression, func(t publicTable, rows int, folds []datasets.Fold) error {
		var pooled eval.IntervalScore
		for _, fold := range folds {
			m, err := trainers.Fit(context.Background(), fold.Train, trainers.Config{})
			if err != nil {
				return err
			}
			scores, err := eval.ScoreIntervals(m, fold.Test, 0.9)
			if err != nil {
				return err
			}
			pooled = pooled.Pool(scores[0])
		}
		coverages = append(coverages, 100*pooled.Coverage)
		fmt.Printf("| %s | %d | %.1f%% | %.4g |\n", t.name, rows, 100*pooled.Coverage, pooled.Width)
		return nil
	})
	if err == nil {
		printShares(coverages)
	}
	return err
}

// region measures the share of ordinary test rows that count as outside the training region.
func (l *lab) region() error {
	heading("table", "rows", "outside")
	var shares []float64
	// The region does not depend on the network.
	quickest := trainers.Config{Hidden: []int{0}, Algorithm: metaheur.GWO{}, Search: metaheur.Settings{Evaluations: 5, Population: 5}}
	err := l.eachSplit(func(publicTable) bool { return true }, func(t publicTable, rows int, folds []datasets.Fold) error {
		outside, tested := 0, 0
		for _, fold := range folds {
			m, err := trainers.Fit(context.Background(), fold.Train, quickest)
			if err != nil {
				return err
			}
			x, err := m.InputMatrix(fold.Test)
			if err != nil {
				return err
			}
			found, err := m.Outside(x)
			if err != nil {
				return err
			}
			outside += len(found)
			tested += fold.Test.Len()
		}
		shares = append(shares, 100*float64(outside)/float64(tested))
		fmt.Printf("| %s | %d | %.2f%% |\n", t.name, rows, shares[len(shares)-1])
		return nil
	})
	if err == nil {
		printShares(shares)
	}
	return err
}

func printShares(percents []float64) {
	fmt.Printf("\nThe mean is %.2f%%, the least %.2f%% and the most %.2f%%.\n",
		stat.Mean(percents, nil), slices.Min(percents), slices.Max(percents))
}
