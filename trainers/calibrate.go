package trainers

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/warning"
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
	if rows.Train != nil {
		test.Train, err = m.encoder.Align(rows.Train)
		if err != nil {
			return nil, err
		}
	}
	other := *m
	other.version = 0
	if err := other.calibrate(test.Rows, []plan.HeldOut{test}); err != nil {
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
	if option.IsNilMatrix(predicted) && m.encoder.Series == nil {
		return plan.HeldOut{Rows: d, Predict: m.rowPredictor(d)}, nil
	}
	if option.IsNilMatrix(predicted) {
		p, err := m.Predict(d)
		if err != nil {
			return plan.HeldOut{}, err
		}
		predicted = p.Values
	}
	rows, columns := predicted.Dims()
	if rows != d.Len() || rows > 0 && columns != m.Outputs() {
		return plan.HeldOut{}, fmt.Errorf("the predictions are %d × %d, and the rows and targets %d × %d",
			rows, columns, d.Len(), m.Outputs())
	}
	return plan.HeldOut{Rows: d, Predict: func(dst []float64, i int) { mat.Row(dst, i, predicted) }}, nil
}

// rowPredictor predicts rows of d, which is aligned, on demand. Of a long table, calibration needs only a sample.
func (m *Model) rowPredictor(d *datasets.Dataset) func(dst []float64, i int) {
	raw := make([]float64, len(m.encoder.Inputs))
	return func(dst []float64, i int) {
		d.Row(raw, i)
		_, _ = m.scoreRow(dst, raw) // the sizes fit, and a Dataset has no infinity
	}
}

// calibrate sets the residuals of a regression from the held-out parts of a table.
func (m *Model) calibrate(table *datasets.Dataset, parts []plan.HeldOut) error {
	rows, warnings := withoutMemorisedRepeats(m.errorsOn(table, parts))
	m.training.Warnings = warning.Join(m.training.Warnings, warnings...)
	m.profile.Residuals = residuals{Rows: len(rows)}
	if len(rows) == 0 {
		return nil
	}
	training, err := m.trainingErrors(parts)
	if err != nil {
		return err
	}
	for k := range m.Outputs() {
		m.profile.Residuals.Targets = append(m.profile.Residuals.Targets, conformal.Fit(halvesFor(rows, k), halvesFor(training, k)))
	}
	return nil
}

// trainingErrors returns those of a single network whose held-out rows are too few to learn the scale from, and otherwise nil.
func (m *Model) trainingErrors(parts []plan.HeldOut) ([]rowError, error) {
	const enoughAlone = 2000
	train := parts[0].Train
	if len(parts) > 1 || train == nil || parts[0].Rows.Len() >= min(train.Len(), enoughAlone) {
		return nil, nil
	}
	sample, _ := train.Subset(numeric.Spaced(train.Len(), maxCalibrationRows)) // they are in range
	fitted, err := m.withPredictions(sample, nil)
	if err != nil {
		return nil, err
	}
	return m.errorsOn(fitted.Rows, []plan.HeldOut{fitted}), nil
}

// A rowError holds a model's errors on one row.
type rowError struct {
	inputs   []float64 // of the scale
	sizes    []float64 // for each target
	weight   float64
	group    int
	half     uint8
	isRepeat bool // of a row that the model was trained on
}

func halvesFor(rows []rowError, target int) (halves conformal.Halves) {
	for _, r := range rows {
		residual := conformal.Residual{Inputs: r.inputs, Size: r.sizes[target], Weight: r.weight, Group: r.group}
		halves[r.half] = append(halves[r.half], residual)
	}
	return halves
}

// errorsOn returns those on evenly spaced rows of some parts of a table. It passes over the rows that cannot count.
func (m *Model) errorsOn(table *datasets.Dataset, parts []plan.HeldOut) (rows []rowError) {
	total := 0
	for _, part := range parts {
		total += part.Rows.Len()
	}
	if total == 0 {
		return nil
	}
	halfOf := halvesOf(table, parts)
	heaviest := 0.0
	for i := range table.Len() {
		heaviest = max(heaviest, table.Weight(i))
	}
	for _, part := range parts {
		picks := numeric.Spaced(part.Rows.Len(), numeric.DivideUp(maxCalibrationRows*part.Rows.Len(), total))
		isRepeat := findRepeats(part, picks)
		for n, i := range picks {
			r, ok := m.errorOf(part, i)
			r.weight = part.Rows.Weight(i) / heaviest // so that no sum overflows
			r.group, r.half, r.isRepeat = part.Rows.Group(i), halfOf[part.Rows.TableRow(i)], isRepeat[n]
			if ok && r.weight > 0 {
				rows = append(rows, r)
			}
		}
	}
	return rows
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

// errorOf returns the inputs and the sizes for row i. It reports false if the row lacks a target or its lags.
func (m *Model) errorOf(part plan.HeldOut, i int) (r rowError, ok bool) {
	raw, predicted := make([]float64, len(m.encoder.Inputs)), make([]float64, m.Outputs())
	part.Rows.Row(raw, i)
	part.Predict(predicted, i)
	r.inputs = make([]float64, scaleInputs(m.encoder))
	m.encodeForScale(r.inputs, raw, predicted)
	for k, y := range predicted {
		r.sizes = append(r.sizes, math.Abs(part.Rows.Target(i, k)-y))
	}
	return r, !m.encoder.LacksLags(raw) && !floats.HasNaN(r.sizes)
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
