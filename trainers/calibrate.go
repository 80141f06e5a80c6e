package trainers

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers/internal/conformal"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file turns the errors on held-out rows into what prediction intervals need.

// maxCalibrationRows is enough to hold a coverage within a third of a percentage point.
const maxCalibrationRows = 8000

// residuals is zero for a model without intervals.
type residuals struct {
	Rows    int                     `json:"rows"`
	Targets []conformal.Calibration `json:"targets"`
}

func (r *residuals) validate(enc *datasets.Encoder) error {
	if r.Rows == 0 && r.Targets == nil {
		return nil
	}
	if r.Rows <= 0 || len(r.Targets) != len(enc.Targets) {
		return errors.New("the residuals of its intervals do not fit its targets")
	}
	for _, c := range r.Targets {
		if len(c.Scores) != len(r.Targets[0].Scores) {
			return errors.New("its targets have different numbers of residuals")
		}
		if err := c.Validate(scaleInputs(enc)); err != nil {
			return err
		}
	}
	return nil
}

// Calibrated returns a copy of a regression model whose prediction intervals come from its errors on rows.Test.
// It must not have been trained on those. If it has been, give their out-of-fold predictions; otherwise outOfFold is nil.
// Rows.Train is nil, or the rows that it was trained on, which help to learn where the noise is larger.
//
// [Fit] calibrates an ensemble itself, and a single network if that has validation rows.
func (m *Model) Calibrated(rows datasets.Fold, outOfFold mat.Matrix) (*Model, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if m.encoder.Task != datasets.Regress {
		return nil, errors.New("intervals are for regression")
	}
	test, err := m.withPredictions(rows.Test, outOfFold)
	if err != nil {
		return nil, err
	}
	other := *m
	other.version = 0
	if err := other.calibrateSingle(test, rows.Train); err != nil {
		return nil, err
	}
	if other.CalibrationRows() == 0 {
		return nil, fmt.Errorf("%s: no row with a target to calibrate on", test.Rows.Name())
	}
	return &other, nil
}

// withPredictions returns the rows of d with the given predictions, or with m's own if those are nil.
func (m *Model) withPredictions(d *datasets.Dataset, predicted mat.Matrix) (plan.HeldOut, error) {
	d, err := m.encoder.Align(d)
	if err != nil {
		return plan.HeldOut{}, err
	}
	if option.IsNilMatrix(predicted) {
		p, err := m.Predict(d)
		if err != nil {
			return plan.HeldOut{}, err
		}
		predicted = p.Values
	}
	if rows, columns := predicted.Dims(); rows != d.Len() || rows > 0 && columns != m.Outputs() {
		return plan.HeldOut{}, fmt.Errorf("the predictions are %d × %d, and the rows and targets %d × %d", rows, columns, d.Len(), m.Outputs())
	}
	return plan.HeldOut{Rows: d, Predict: func(dst []float64, i int) { mat.Row(dst, i, predicted) }}, nil
}

// calibrateSingle sets the residuals of a regression from one set of held-out rows. Train may be nil.
func (m *Model) calibrateSingle(heldOut plan.HeldOut, train *datasets.Dataset) error {
	const enoughAlone = 2000 // rows, to learn the scale from
	if train == nil || heldOut.Rows.Len() >= min(train.Len(), enoughAlone) {
		m.calibrate(heldOut.Rows, []plan.HeldOut{heldOut})
		return nil
	}
	sample, _ := train.Subset(numeric.Spaced(train.Len(), maxCalibrationRows)) // they are in range
	fitted, err := m.withPredictions(sample, nil)
	if err != nil {
		return err
	}
	training := m.residualsOn(fitted.Rows, fitted)
	m.profile.Residuals = newResiduals(m.residualsOn(heldOut.Rows, heldOut), func(k int, h conformal.Halves) conformal.Calibration {
		return conformal.FitWithTraining(h, training[k])
	})
	return nil
}

// calibrate sets the residuals of a regression from the held-out parts of a table.
func (m *Model) calibrate(table *datasets.Dataset, parts []plan.HeldOut) {
	fit := func(_ int, h conformal.Halves) conformal.Calibration { return conformal.Fit(h) }
	m.profile.Residuals = newResiduals(m.residualsOn(table, parts...), fit)
}

func newResiduals(byTarget []conformal.Halves, fit func(target int, h conformal.Halves) conformal.Calibration) (r residuals) {
	r.Rows = len(byTarget[0][0]) + len(byTarget[0][1])
	if r.Rows == 0 {
		return r
	}
	for k, halves := range byTarget {
		r.Targets = append(r.Targets, fit(k, halves))
	}
	return r
}

// residualsOn returns those of each target, on evenly spaced rows of some parts of a table.
func (m *Model) residualsOn(table *datasets.Dataset, parts ...plan.HeldOut) []conformal.Halves {
	total := 0
	for _, part := range parts {
		total += part.Rows.Len()
	}
	byTarget := make([]conformal.Halves, m.Outputs())
	if total == 0 {
		return byTarget
	}
	halfOf := halvesOf(table, parts)
	heaviest := 0.0
	for i := range table.Len() {
		heaviest = max(heaviest, table.Weight(i))
	}
	for _, part := range parts {
		share := numeric.DivideUp(maxCalibrationRows*part.Rows.Len(), total)
		for _, i := range numeric.Spaced(part.Rows.Len(), share) {
			h := halfOf[part.Rows.TableRow(i)]
			for k, r := range m.residualsOf(part, i) {
				r.Weight /= heaviest // so that no sum overflows
				byTarget[k][h] = append(byTarget[k][h], r)
			}
		}
	}
	return byTarget
}

// halvesOf gives each held-out row 0 or 1, by its place in the whole table. The halves keep to groups and to time.
func halvesOf(table *datasets.Dataset, parts []plan.HeldOut) []uint8 {
	halfOf := make([]uint8, plan.TableRows(table))
	rows := table
	if len(parts) == 1 {
		rows = parts[0].Rows
	}
	_, second, err := rows.Split(0.5, 0)
	if err != nil { // as for a single group, whose scale stays constant
		return halfOf
	}
	for i := range second.Len() {
		halfOf[second.TableRow(i)] = 1
	}
	return halfOf
}

// residualsOf returns one for each target of row i, or none if the row cannot count.
func (m *Model) residualsOf(part plan.HeldOut, i int) []conformal.Residual {
	raw, predicted := make([]float64, len(m.encoder.Inputs)), make([]float64, m.Outputs())
	part.Rows.Row(raw, i)
	part.Predict(predicted, i)
	inputs := make([]float64, scaleInputs(m.encoder))
	m.encodeForScale(inputs, raw, predicted)
	var all []conformal.Residual
	for k, y := range predicted {
		all = append(all, conformal.Residual{Inputs: inputs, Size: math.Abs(part.Rows.Target(i, k) - y), Weight: part.Rows.Weight(i)})
	}
	isVoid := func(r conformal.Residual) bool { return math.IsNaN(r.Size) || r.Weight == 0 }
	if m.lacksLags(raw) || slices.ContainsFunc(all, isVoid) {
		return nil
	}
	return all
}

// scaleInputs returns the number of values that the width of an interval may depend on: the encoded columns and the predictions.
func scaleInputs(enc *datasets.Encoder) int {
	return transform.Width(transform.View(enc.Inputs)) + len(enc.Targets)
}

func (m *Model) encodeForScale(dst, raw, predicted []float64) {
	m.pipeline.EncodeColumns(dst, raw)
	scaled := dst[len(dst)-len(predicted):]
	for k, y := range predicted {
		scaled[k] = output.Scale(y, m.encoder, raw, k)
	}
	transform.Limit(dst)
}
