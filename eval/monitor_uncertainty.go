package eval

import (
	"errors"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file checks on new rows what a model says of its own uncertainty.

// checkIntervals warns of a coverage that is too low to be chance, in the new rows or in those that calibrated it.
func (r *Review) checkIntervals(m *trainers.Model, rows *datasets.Dataset) (err error) {
	const level, leastShortfall, deviations = 0.9, 0.03, 3
	if m.CheckLevel(level) != nil {
		return nil //nolint:nilerr // it has no such intervals
	}
	r.Intervals, err = ScoreIntervals(m, rows, level)
	effectiveRows := numeric.EffectiveRows(numeric.RelativeWeights(rows.Len(), rows.Weight))
	for _, s := range r.Intervals {
		variance := level * (1 - level) * (1/effectiveRows + 1/float64(m.CalibrationRows()))
		if s.Rows >= fewestToJudge && level-s.Coverage > max(leastShortfall, deviations*math.Sqrt(variance)) {
			r.warnf(warning.PoorFit, "the %g%% intervals of %q cover only %.1f%% of these rows; train the model on recent rows",
				100*level, s.Target, 100*s.Coverage)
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
