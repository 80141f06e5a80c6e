package trainers

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// PredictStructs answers for structs, or pointers to structs, whose fields are read as by [datasets.StructTable].
// They are matched to the model's inputs by name, in any order or case. Other fields are ignored, and so is the target,
// except that the rows of a series follow one another and hold their targets in place of lags.
// A category that training did not see counts as missing, and is named in the Warnings.
func PredictStructs[T any](m *Model, rows []T) (*Predictions, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return m.PredictRows(nil)
	}
	table, err := datasets.StructTable(rows)
	if err != nil {
		return nil, err
	}
	d, err := m.encoder.MatchInputs(table)
	if err != nil {
		return nil, err
	}
	return m.predictMatched(d)
}

// predictMatched is Predict with the warnings that matching the rows gave, and one for any outside the training region.
func (m *Model) predictMatched(d *datasets.Dataset) (*Predictions, error) {
	p, err := m.Predict(d)
	if err != nil {
		return nil, err
	}
	p.Warnings = slices.Concat(d.Summary().Warnings, warning.Texts(m.outsideWarnings(d)))
	return p, nil
}
