package trainers

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/internal/shift"
)

// ErrNoDistributions is the error of [Model.Shifts] for a model from an earlier release, or from [Optimize].
var ErrNoDistributions = errors.New("the model has no record of the distributions of its training rows; fit it again")

// A Shift compares a column of new rows with the same column in training.
type Shift struct {
	Column string `json:"column"`
	// Target tells a target from an input.
	Target bool `json:"target"`
	// PSI is the population stability index. As a rule of thumb, 0.1 is a moderate shift and 0.25 a large one.
	PSI float64 `json:"psi"`
	// Shifted is set if PSI is at least 0.1, and beyond chance for the sizes of both samples and the number of columns.
	Shifted bool `json:"shifted"`
	// Change is empty, or says how a shifted column has moved, such as "median from 35 to 41".
	Change string `json:"change,omitzero"`
}

// Shifts compares every input of d, and any targets, with the training rows. The result is in descending order of PSI.
// Of a date only the share of missing values is compared. Lags are left out, since they repeat the target.
func (m *Model) Shifts(d *datasets.Dataset) ([]Shift, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if m.profile.Distributions == nil {
		return nil, ErrNoDistributions
	}
	d, err := m.encoder.Align(d)
	if err != nil {
		return nil, err
	}
	if d.Weighted() { // any other row has a weight of 0
		d = d.Labelled()
	}
	if d.Len() == 0 {
		return nil, errors.New("there are no rows to compare")
	}
	columns := watchedColumns(m.encoder)
	var shifts []Shift
	sample, weighting := histogramSample(d)
	for j, values := range columnValues(sample, m.encoder, columns) {
		h := m.profile.Distributions[j]
		h.Reweighting = weighting
		if len(values) > 0 {
			shifts = append(shifts, columns[j].compare(h, values, len(columns)))
		}
	}
	slices.SortStableFunc(shifts, func(a, b Shift) int { return cmp.Compare(b.PSI, a.PSI) })
	return shifts, nil
}

// compare judges the values as those of one among so many columns.
func (c watchedColumn) compare(h shift.Histogram, values []float64, columns int) Shift {
	var r shift.Result
	switch {
	case len(c.labels) == 0:
		r = h.CompareNumbers(values)
	case c.isTarget:
		r = h.CompareCategories(values, c.labels, "new classes")
	default:
		r = h.CompareCategories(values, c.labels, "missing or new categories") // the model cannot tell them apart
	}
	s := Shift{Column: c.feature.Name, Target: c.isTarget, PSI: r.PSI, Shifted: r.Shifted(columns)}
	switch {
	case s.Shifted && c.feature.From > 0:
		s.Change = "change from the last value: " + r.Change
	case s.Shifted:
		s.Change = r.Change
	}
	return s
}
