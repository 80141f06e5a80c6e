package forecast

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/series"
)

// A track is one target of one series, from its first value on. NaN is a missing one.
type track struct {
	record, target int // its place in the panel
	start          int // the step of the record that it starts at
	values         []float64
	// inputs holds a column for each number or category. They have no gaps, and may go on beyond the values.
	inputs [][]float64
}

func tracksOf(p *datasets.Panel) (tracks []track) {
	for s, record := range p.Series {
		inputs := encodeInputs(p.Inputs, record.Inputs)
		for k, y := range record.Values {
			whole := track{record: s, target: k, values: y, inputs: inputs}
			tracks = append(tracks, whole.from(y.First()))
		}
	}
	return tracks
}

// encodeInputs gives each category a column of 0 and 1. A missing number is the last known one, or else the first.
func encodeInputs(features []datasets.Feature, raw []series.Values) (columns [][]float64) {
	for j, f := range features {
		if len(f.Categories) == 0 {
			columns = append(columns, series.HoldLast(raw[j]))
		}
		for category := range f.Categories {
			marks := make([]float64, len(raw[j]))
			for t, v := range raw[j] {
				if v == float64(category) {
					marks[t] = 1
				}
			}
			columns = append(columns, marks)
		}
	}
	return columns
}

// from drops the steps before one.
func (t track) from(first int) track {
	t.start += first
	t.values = t.values[first:]
	t.inputs = slices.Clone(t.inputs)
	for j := range t.inputs {
		t.inputs[j] = t.inputs[j][first:]
	}
	return t
}

// upTo returns t as it was known after so many steps. The later inputs stay, since they count as planned.
func (t track) upTo(origin int) track {
	t.values = t.values[:origin:origin]
	return t
}

// last returns at most so many of the last steps, or more if those have no value.
func (t track) last(steps int) track {
	first := max(len(t.values)-steps, 0)
	for first > 0 && math.IsNaN(t.values[first]) {
		first--
	}
	return t.from(first)
}
