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

// Calibrated returns a copy of a regression model whose prediction intervals come from its errors on d.
// The model must not have been trained on those rows. If it has been, give their out-of-fold predictions, one row for each of d.
// Otherwise outOfFold is nil. [Fit] calibrates an ensemble itself, and a single network if that has validation rows.
func (m *Model) Calibrated(d *datasets.Dataset, outOfFold mat.Matrix) (*Model, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if m.encoder.Task != datasets.Regress {
		return nil, errors.New("intervals are for regression")
	}
	d, err := m.encoder.Align(d)
	if err != nil {
		return nil, err
	}
	if option.IsNilMatrix(outOfFold) {
		p, err := m.Predict(d)
		if err != nil {
			return nil, err
		}
		outOfFold = p.Values
	}
	if rows, columns := outOfFold.Dims(); rows != d.Len() || rows > 0 && columns != m.Outputs() {
		return nil, fmt.Errorf("the predictions are %d × %d, and the rows and targets %d × %d", rows, columns, d.Len(), m.Outputs())
	}
	other := *m
	other.version = 0
	other.calibrate(d, []plan.HeldOut{{Rows: d, Predict: func(dst []float64, i int) { mat.Row(dst, i, outOfFold) }}})
	if other.CalibrationRows() == 0 {
		return nil, fmt.Errorf("%s: no row with a target to calibrate on", d.Name())
	}
	return &other, nil
}

// calibrate sets the residuals of a regression from the held-out parts of a table.
func (m *Model) calibrate(table *datasets.Dataset, parts []plan.HeldOut) {
	m.profile.Residuals = residuals{}
	if m.encoder.Task != datasets.Regress || len(parts) == 0 {
		return
	}
	total := 0
	for _, part := range parts {
		total += part.Rows.Len()
	}
	halfOf := halvesOf(table, parts)
	byTarget := make([][2][]conformal.Residual, m.Outputs())
	rows := 0
	for _, part := range parts {
		share := numeric.DivideUp(maxCalibrationRows*part.Rows.Len(), max(total, 1))
		for _, i := range numeric.Spaced(part.Rows.Len(), share) {
			ofRow := m.residualsOf(part, i)
			h := halfOf[part.Rows.TableRow(i)]
			for k, r := range ofRow {
				byTarget[k][h] = append(byTarget[k][h], r)
			}
			rows += min(len(ofRow), 1)
		}
	}
	if rows == 0 {
		return
	}
	m.profile.Residuals.Rows = rows
	for _, halves := range byTarget {
		m.profile.Residuals.Targets = append(m.profile.Residuals.Targets, conformal.Fit(halves))
	}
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
