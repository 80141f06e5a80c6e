package series

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// A Record holds one series of a table, with a value for each step. It is plain data, to be saved with a model.
type Record struct {
	// Keys holds its cell in each column that names the series.
	Keys []string `json:"keys,omitzero"`
	// Values holds those of each target, up to the last step that has any.
	Values []Values `json:"values"`
	// Inputs holds those of each input, for Planned steps more. A category is given by its index.
	Inputs  []Values `json:"inputs,omitzero"`
	Planned int      `json:"planned,omitzero"`
	// Anchor is the time of step AnchorStep. Moments holds that of every step, if they are uneven.
	Anchor     calendar.Moment   `json:"anchor,omitzero"`
	AnchorStep int               `json:"anchor_step,omitzero"`
	Moments    []calendar.Moment `json:"moments,omitzero"`
}

// Name joins the keys.
func (r *Record) Name() string { return strings.Join(r.Keys, " / ") }

// Len returns the number of steps up to the last value.
func (r *Record) Len() int { return len(r.Values[0]) }

// MomentAt returns the time of a step, which may lie in the future.
func (r *Record) MomentAt(step int, g calendar.Grid) calendar.Moment {
	last := len(r.Moments) - 1
	switch {
	case last < 0:
		return g.After(r.Anchor, step-r.AnchorStep)
	case step <= last:
		return r.Moments[step]
	}
	return g.After(r.Moments[last], step-last)
}

// StepAfter returns the first step that is later than a moment. It may be negative.
func (r *Record) StepAfter(m calendar.Moment, g calendar.Grid) int {
	if r.Moments == nil {
		return r.AnchorStep + g.CalendarSteps(r.Anchor, m) + 1
	}
	return sort.Search(len(r.Moments), func(step int) bool { return r.Moments[step].Days > m.Days })
}

// HasEveryTarget reports whether each has a value.
func (r *Record) HasEveryTarget() bool {
	return !slices.ContainsFunc(r.Values, func(y Values) bool { return y.First() < 0 })
}

// CountGaps counts the missing values after the first of each target.
func (r *Record) CountGaps() (gaps int) {
	for _, y := range r.Values {
		if first := y.First(); first >= 0 {
			gaps += len(y) - first - RangeOf(y).Count
		}
	}
	return gaps
}

// Last returns r with at most so many of its last steps, and all its planned ones.
func (r Record) Last(steps int) Record {
	first := max(r.Len()-steps, 0)
	for _, y := range r.Values { // each target keeps a value
		for first > 0 && y[first:].First() < 0 {
			first--
		}
	}
	r.Values, r.Inputs = slices.Clone(r.Values), slices.Clone(r.Inputs)
	for _, columns := range [][]Values{r.Values, r.Inputs} {
		for j := range columns {
			columns[j] = columns[j][first:]
		}
	}
	r.AnchorStep -= first
	if r.Moments != nil {
		r.Moments = r.Moments[first:]
	}
	return r
}

// Join returns r up to a step, and then a later part. If that has no values, r keeps all its own.
// Where the part lacks an input, that of r stands. So does the rest of its plan, if the part has none.
func (r Record) Join(part Record, start int) Record {
	joined := part
	joined.Values, joined.Inputs = nil, nil
	for k, y := range r.Values {
		if part.Len() > 0 {
			y = slices.Concat(y[:start], part.Values[k])
		}
		joined.Values = append(joined.Values, y)
	}
	length := max(start+part.Len()+part.Planned, joined.Len())
	if part.Planned == 0 && joined.Len() >= r.Len() && r.Moments == nil {
		length = max(length, r.Len()+r.Planned)
	}
	joined.Planned = length - joined.Len()
	for j, x := range r.Inputs {
		values := Missing(length)
		copy(values, x)
		for t, v := range part.Inputs[j] {
			if !math.IsNaN(v) {
				values[start+t] = v
			}
		}
		joined.Inputs = append(joined.Inputs, values)
	}
	joined.AnchorStep += start
	if r.Moments != nil {
		joined.Moments = slices.Concat(r.Moments[:start], part.Moments)
	}
	return joined
}

// Validate checks a record from a file.
func (r *Record) Validate(keys, targets, inputs int) error {
	if len(r.Keys) != keys || len(r.Values) != targets || len(r.Inputs) != inputs || r.Planned < 0 || !r.HasEveryTarget() {
		return errors.New("a series lacks one of its columns")
	}
	steps := r.Len() + r.Planned
	badValues := slices.ContainsFunc(r.Values, func(y Values) bool { return len(y) != r.Len() })
	badInputs := slices.ContainsFunc(r.Inputs, func(x Values) bool { return len(x) != steps })
	if badValues || badInputs || r.Moments != nil && len(r.Moments) != steps {
		return errors.New("the columns of a series differ in length")
	}
	return nil
}

// Words names some series for a message. One without a name is the only one.
func Words(names []string) string {
	if names[0] == "" {
		return "the series"
	}
	return "the series " + plural.List(names)
}

// Values are those of one column, step by step. NaN is a missing one, which JSON spells null.
type Values []float64

// Missing returns n missing values.
func Missing(n int) Values { return slices.Repeat(Values{math.NaN()}, n) }

// First returns the index of the first value that is not missing, or −1.
func (y Values) First() int { return slices.IndexFunc(y, numeric.IsFinite) }

// MarshalJSON returns an array.
func (y Values) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for t, v := range y {
		if t > 0 {
			text = append(text, ',')
		}
		switch {
		case math.IsNaN(v):
			text = append(text, "null"...)
		case math.IsInf(v, 0):
			return nil, fmt.Errorf("%v is not a finite number", v)
		default:
			text = strconv.AppendFloat(text, v, 'g', -1, 64)
		}
	}
	return append(text, ']'), nil
}

// UnmarshalJSON reads an array.
func (y *Values) UnmarshalJSON(text []byte) error {
	var cells []*float64
	if err := json.Unmarshal(text, &cells); err != nil {
		return err
	}
	*y = numeric.WithNaNs(cells)
	return nil
}

// ByName indexes some records.
func ByName(records []Record) map[string]*Record {
	byName := make(map[string]*Record, len(records))
	for s := range records {
		byName[records[s].Name()] = &records[s]
	}
	return byName
}
