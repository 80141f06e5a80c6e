package eval

import (
	"errors"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file checks on new rows what a model says of its own uncertainty.

func (r *Review) checkIntervals(m *trainers.Model, rows *datasets.Dataset) (err error) {
	if m.CheckLevel(crossval.ReportedLevel) != nil {
		return nil //nolint:nilerr // it has no such intervals
	}
	r.Intervals, err = ScoreIntervals(m, rows, crossval.ReportedLevel)
	for _, s := range r.Intervals {
		if s.Rows >= fewestToJudge && s.Coverage < crossval.LeastCoverage(m, rows) {
			r.warnf(warning.PoorFit, "the %g%% intervals of %q cover only %.1f%% of these rows; train the model on recent rows",
				100*s.Level, s.Target, 100*s.Coverage)
		}
	}
	return err
}

func (r *Review) checkRegion(m *trainers.Model, d *datasets.Dataset) error {
	x, err := m.InputMatrix(d)
	if err != nil {
		return err
	}
	found, err := m.Outside(x)
	if errors.Is(err, trainers.ErrNoRegion) {
		return nil
	}
	var outside warning.OutsideRows
	for _, e := range found {
		outside.Add(d.TableRow(e.Row)+1, e.Reason)
	}
	r.Outside = outside.Count
	const ordinaryShare, deviations = 0.02, 2 // of rows like those of training, fewer are outside
	ordinary := ordinaryShare * float64(d.Len())
	if float64(r.Outside) > ordinary+deviations*math.Sqrt(ordinary) {
		r.Warnings = append(r.Warnings, outside.Warnings()...)
	}
	return err
}
