package numeric

import (
	"math"
	"slices"
)

// FiniteOrNil returns nil for a value that JSON cannot hold, so that it is written as null.
func FiniteOrNil(v float64) *float64 {
	if !IsFinite(v) {
		return nil
	}
	return &v
}

// WithNulls is FiniteOrNil for each of the values.
func WithNulls(values []float64) []*float64 {
	cells := make([]*float64, len(values))
	for j, v := range values {
		if IsFinite(v) {
			cells[j] = &values[j]
		}
	}
	return cells
}

// WithNaNs undoes WithNulls.
func WithNaNs(cells []*float64) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(cells))
	for j, cell := range cells {
		if cell != nil {
			values[j] = *cell
		}
	}
	return values
}
