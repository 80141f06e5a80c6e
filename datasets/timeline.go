package datasets

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A timeline holds the time of each row of a table, and the columns that make it up.
type timeline struct {
	parts   []calendar.Part
	fields  []field
	values  [][]float64 // of each part, as numbers
	moments []calendar.Moment
}

func newTimeline(f field, unit calendar.Unit) *timeline { return new(timeline).with(f, unit) }

// with returns line with one more part.
func (line *timeline) with(f field, unit calendar.Unit) *timeline {
	out := &timeline{
		parts:   append(slices.Clip(line.parts), calendar.Part{Column: f.Name, Unit: unit}),
		fields:  append(slices.Clip(line.fields), f),
		values:  append(slices.Clip(line.values), f.ordinals()),
		moments: make([]calendar.Moment, len(f.Values)),
	}
	row := make([]float64, len(out.parts))
	for r := range out.moments {
		for k, values := range out.values {
			row[k] = values[r]
		}
		out.moments[r].Days = calendar.Join(out.parts, row)
	}
	if len(out.parts) == 1 && f.dated != nil {
		for r, zone := range f.dated.zones() {
			out.moments[r].Zone = zone
		}
	}
	return out
}

// ordinals returns the values of c, with that of [calendar.LabelValue] in place of a label.
func (c *Column) ordinals() []float64 {
	if !c.categorical() && len(c.words) == 0 {
		return c.Values
	}
	labels, index := c.distinct()
	numbers := make([]float64, len(labels))
	for k, label := range labels {
		numbers[k] = calendar.LabelValue(label)
	}
	return spread(numbers, index)
}

// name joins those of the columns, for messages.
func (line *timeline) name() string {
	return strings.Join(calendar.Clock{Parts: line.parts}.Columns(), ", ")
}

func (line *timeline) days() []float64 {
	days := make([]float64, len(line.moments))
	for r, m := range line.moments {
		days[r] = m.Days
	}
	return days
}

// known returns the moments of those of the rows that have one.
func (line *timeline) known(rows []int) (moments []calendar.Moment) {
	for _, r := range rows {
		if !math.IsNaN(line.moments[r].Days) {
			moments = append(moments, line.moments[r])
		}
	}
	return moments
}

// groupAt returns that of a row, where nil stands for a single group.
func groupAt(groups []float64, r int) uint64 {
	if groups == nil {
		return 0
	}
	return canonicalBits(groups[r])
}

// countMoves counts the rows that are later, and those that are earlier, than the last one above them in their group.
func (line *timeline) countMoves(groups []float64) (rises, falls int) {
	last := map[uint64]float64{}
	for r, m := range line.moments {
		if math.IsNaN(m.Days) {
			continue
		}
		group := groupAt(groups, r)
		before, seen := last[group]
		if seen && m.Days > before {
			rises++
		} else if seen && m.Days < before {
			falls++
		}
		last[group] = m.Days
	}
	return rises, falls
}

// countDistinct counts the different pairs of a group and a time.
func (line *timeline) countDistinct(groups []float64) int {
	seen := make(map[[2]uint64]struct{}, len(line.moments))
	for r, m := range line.moments {
		seen[[2]uint64{groupAt(groups, r), canonicalBits(m.Days)}] = struct{}{}
	}
	return len(seen)
}

// sort puts rows in order of time, and reports whether they were not. A row without a time stays with the one above it.
func (line *timeline) sort(rows []int) (moved bool) {
	type timed struct {
		row  int
		days float64
	}
	known := line.known(rows)
	if len(known) == 0 {
		return false
	}
	entries, days := make([]timed, len(rows)), make([]float64, len(rows))
	latest := known[0].Days
	for i, r := range rows {
		if numeric.IsFinite(line.moments[r].Days) {
			latest = line.moments[r].Days
		}
		entries[i], days[i] = timed{r, latest}, latest
	}
	if slices.IsSorted(days) {
		return false
	}
	if direction(days) < 0 {
		slices.Reverse(entries)
	}
	slices.SortStableFunc(entries, func(a, b timed) int { return cmp.Compare(a.days, b.days) })
	for i, entry := range entries {
		rows[i] = entry.row
	}
	return true
}

func sortedWarning(column string) Warning {
	return warning.New(warning.Guess, "the rows were put in the order of the dates in %q", column)
}

func noTimeWarning() Warning {
	return warning.New(warning.Guess, "no column tells the time, so the rows are taken to run from the oldest to the newest")
}

// separator returns the name of the one of fields that tells apart the rows of the same group and time,
// as a shop's name does, or else "".
func (line *timeline) separator(fields []field, groups []float64) string {
	const nearlyAll = 0.95
	rows := float64(len(line.moments))
	if float64(line.countDistinct(groups)) >= nearlyAll*rows {
		return ""
	}
	best, fewest := "", len(line.moments)/2+1
	for _, f := range fields {
		if f.dated != nil || f.lag > 0 {
			continue
		}
		labels, index := f.distinct()
		if len(labels) >= fewest {
			continue
		}
		finer := make([]float64, len(index))
		for r, k := range index {
			finer[r] = float64(k)
			if groups != nil {
				finer[r] += groups[r] * float64(len(labels)+1)
			}
		}
		if float64(line.countDistinct(finer)) >= nearlyAll*rows {
			best, fewest = f.Name, len(labels)
		}
	}
	return best
}
