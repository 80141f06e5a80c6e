package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file turns the rows of a table into series with a value for each step.

// panelRows holds the rows of a table, series by series.
type panelRows struct {
	data      *Dataset
	time      *timeline // nil if no column tells it
	groupName string
	groups    []float64 // nil, or for each row the number of its series
	names     []string
	series    [][]int
}

// groupBy divides the rows by the group, if there is one. The series come in order of appearance.
func (d *Dataset) groupBy(group []field) (*panelRows, error) {
	if len(group) == 0 {
		return &panelRows{data: d, names: []string{""}, series: [][]int{slices.Clone(d.rows)}}, nil
	}
	names, index := group[0].distinct()
	rows := &panelRows{data: d, groupName: group[0].Name, names: names, series: make([][]int, len(names))}
	rows.groups = make([]float64, len(index))
	for r, s := range index {
		rows.groups[r] = float64(s)
		switch {
		case s != absent:
			rows.series[s] = append(rows.series[s], r)
		case !d.isBlank(r):
			return nil, d.cellError(r, group[0].Name, errors.New("the name of the series is missing"))
		}
	}
	return rows, nil
}

// isBlank reports whether a row of the table has no value for any target.
func (d *Dataset) isBlank(r int) bool {
	return !slices.ContainsFunc(d.targets, func(f field) bool { return !math.IsNaN(f.Values[r]) })
}

// cellError reports a fault in a row of the table.
func (d *Dataset) cellError(r int, column string, reason error) error {
	if len(d.targets) > 0 && !d.targets[0].fromFile {
		return &CellError{Row: r + 1, Column: column, Err: reason}
	}
	return &CellError{Line: d.lines.lineOf(r), Column: column, Err: reason}
}

// sort puts each series in order of time.
func (rows *panelRows) sort() {
	if rows.time == nil {
		rows.data.warn(noTimeWarning())
		return
	}
	moved := false
	for _, members := range rows.series {
		moved = rows.time.sort(members) || moved
	}
	if moved {
		rows.data.warn(sortedWarning(rows.time.name()))
	}
}

// mostlyRepeats reports whether more rows share their time than a change of the clocks, or a few slips, would explain.
func (rows *panelRows) mostlyRepeats() bool {
	known := 0
	for _, members := range rows.series {
		known += len(rows.time.known(members))
	}
	return known-rows.time.countDistinct(rows.groups) > 1+known/20
}

// checkTimes refuses a value without a time, and many rows with the same time. It drops the rows that have neither.
func (rows *panelRows) checkTimes() error {
	d, line := rows.data, rows.time
	lacksTime := func(r int) bool { return math.IsNaN(line.moments[r].Days) }
	for s, members := range rows.series {
		for _, r := range members {
			if lacksTime(r) && !d.isBlank(r) {
				return line.noTime(d, r)
			}
		}
		rows.series[s] = slices.DeleteFunc(members, lacksTime)
	}
	if !rows.mostlyRepeats() {
		return nil
	}
	if separator := line.separator(d.inputs); separator != "" && rows.groups == nil {
		return severalSeries(line, separator)
	}
	return option.Messagef("many rows of a series have the same time in %q; give each series a name of its own in one column "+
		"(Options.Group), add up the rows of each time, or count each row as a step with Options.Drop", line.name())
}

func severalSeries(line *timeline, separator string) error {
	return option.Messagef("the times in %q repeat for each %q, so the table holds several series (use Options.Group %s)",
		line.name(), separator, separator)
}

// noTime quotes the cell that keeps a row from having a time.
func (line *timeline) noTime(d *Dataset, r int) error {
	k := 0
	for k < len(line.parts)-1 && line.parts[k].Unit.Fits(line.values[k][r]) {
		k++
	}
	cells := line.fields[k].undated()
	text, present := cells.label(cells.Values[r])
	if !present {
		return d.cellError(r, line.parts[k].Column, errors.New("the time is missing; fill it in, or delete the row"))
	}
	return d.cellError(r, line.parts[k].Column, fmt.Errorf("%.60q is no time like the others; correct it, or delete the row", text))
}

// isFixedOrCounts reports whether f changes alike from each row of a series to the next: not at all, or as a row number does.
func (rows *panelRows) isFixedOrCounts(f field) bool {
	for _, members := range rows.series {
		var values []float64
		for _, r := range members {
			switch {
			case !math.IsNaN(f.Values[r]):
				values = append(values, f.Values[r])
			case f.categorical(): // no label is a category too, as beside a tick
				values = append(values, absent)
			}
		}
		if len(slices.Compact(series.Changes(values))) > 1 {
			return false
		}
	}
	return true
}

// A gapCount tallies the steps that have no value, and the rows that share a step.
type gapCount struct {
	missing, shared          int
	longest, after, sharedAt int // the length of the longest gap, the row after it, and a row that shares its step
}

// place fills p.Series.
func (p *Panel) place(rows *panelRows) error {
	const mostSteps = 100_000_000
	d := rows.data
	var gaps gapCount
	total := 0
	for s, members := range rows.series {
		if len(members) == 0 {
			continue
		}
		steps := p.stepsOf(rows.time, members, &gaps)
		if total += steps[len(steps)-1]; total > mostSteps {
			return d.cellError(gaps.after, rows.time.name(), fmt.Errorf("this time is %d steps after the one before", gaps.longest+1))
		}
		record := p.newRecord(rows, members, steps)
		record.Name = rows.names[s]
		gaps.missing += record.CountGaps()
		p.Series = append(p.Series, record)
	}
	if p.Clock.Uneven {
		d.warnf(warning.Suspect, "the times in %q keep to no step, so each row counts as one, and the dates of forecasts are rough",
			rows.time.name())
	}
	gaps.warn(d)
	return nil
}

// stepsOf returns the step of each of the rows of a series, counted from 0.
func (p *Panel) stepsOf(line *timeline, members []int, gaps *gapCount) []int {
	steps := sequence(len(members))
	if line == nil || p.Clock.Uneven {
		return steps
	}
	for i := 1; i < len(members); i++ {
		r := members[i]
		apart := max(p.Clock.Steps(line.moments[members[i-1]], line.moments[r]), 0)
		steps[i] = steps[i-1] + apart
		if apart == 0 {
			gaps.shared, gaps.sharedAt = gaps.shared+1, r
		}
		if apart-1 > gaps.longest {
			gaps.longest, gaps.after = apart-1, r
		}
	}
	return steps
}

func (g gapCount) warn(d *Dataset) {
	if g.shared > 0 {
		d.warnf(warning.Suspect, "%s fell on the step of another, such as line %d, and their mean was taken",
			plural.Count(g.shared, "row"), d.lines.lineOf(g.sharedAt))
	}
	var longest string
	if g.longest > 0 {
		longest = fmt.Sprintf(" (the longest gap, of %d, ends at line %d)", g.longest, d.lines.lineOf(g.after))
	}
	if g.missing > 0 {
		d.warnf(warning.Missing, "%s had no value%s; they are interpolated and not scored, so add rows with 0 if that is what they mean",
			plural.Count(g.missing, "step"), longest)
	}
}

// newRecord puts the rows of one series at their steps.
func (p *Panel) newRecord(rows *panelRows, members, steps []int) series.Record {
	d := rows.data
	length := steps[len(steps)-1] + 1
	known := 0 // the steps up to the last value
	for i, r := range members {
		if !d.isBlank(r) {
			known = steps[i] + 1
		}
	}
	var record series.Record
	for _, f := range d.targets {
		record.Values = append(record.Values, meansByStep(f.Values, members, steps)[:known])
	}
	for _, f := range d.inputs {
		values := series.Missing(length)
		for i, r := range members {
			values[steps[i]] = f.Values[r]
		}
		record.Inputs = append(record.Inputs, values)
	}
	record.Planned = length - known
	if rows.time == nil {
		return record
	}
	// The last value is the surest start for the times to come, and the first row if there is none.
	anchor, _ := slices.BinarySearch(steps, max(known-1, 0))
	record.Anchor, record.AnchorStep = rows.time.moments[members[anchor]], steps[anchor]
	if p.Clock.Uneven {
		record.Moments = rows.time.known(members)
	}
	return record
}

// meansByStep returns the mean of the values in the rows of each step, or NaN where there is none.
func meansByStep(values []float64, rows, steps []int) []float64 {
	means := make([]float64, steps[len(steps)-1]+1)
	counts := make([]float64, len(means))
	for i, r := range rows {
		if !math.IsNaN(values[r]) {
			means[steps[i]] += values[r]
			counts[steps[i]]++
		}
	}
	for t, count := range counts {
		means[t] /= count
	}
	return means
}
