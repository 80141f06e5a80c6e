package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file divides the rows of a table into series, each in order of time.

// panelRows holds the rows of a table, series by series.
type panelRows struct {
	data       *Dataset
	time       *timeline // nil if no column tells it
	groupNames []string
	groups     []float64  // nil, or for each row the number of its series
	keys       [][]string // of each series
	series     [][]int
}

// groupBy divides the rows by the cells of some columns, if there are any. The series come in order of appearance.
func (d *Dataset) groupBy(columns []field) (*panelRows, error) {
	rows := &panelRows{data: d, keys: [][]string{nil}, series: [][]int{slices.Clone(d.rows)}}
	for _, f := range columns {
		if f.respelled[0] != "" {
			d.warnf(warning.Guess, "column %q was read as numbers, so %q and %q name one series", f.Name, f.respelled[0], f.respelled[1])
		}
		if err := rows.divideBy(f); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// divideBy splits each series by the labels of one more column.
func (rows *panelRows) divideBy(f field) error {
	labels, index := f.distinct()
	var keys [][]string
	var divided [][]int
	rows.groups = slices.Repeat([]float64{absent}, len(index))
	for s, members := range rows.series {
		placeOf := map[int32]int{}
		for _, r := range members {
			label := index[r]
			if label == absent && rows.data.isBlank(r) {
				continue
			}
			if label == absent {
				return rows.data.cellError(r, f.Name, errors.New("the name of the series is missing"))
			}
			if _, seen := placeOf[label]; !seen {
				placeOf[label] = len(divided)
				keys, divided = append(keys, append(slices.Clip(rows.keys[s]), labels[label])), append(divided, nil)
			}
			place := placeOf[label]
			divided[place], rows.groups[r] = append(divided[place], r), float64(place)
		}
	}
	rows.groupNames, rows.keys, rows.series = append(rows.groupNames, f.Name), keys, divided
	return nil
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

// mostlyRepeats reports whether many rows share their time.
func (rows *panelRows) mostlyRepeats() bool {
	known := 0
	for _, members := range rows.series {
		known += len(rows.time.known(members))
	}
	return areManyRepeats(known-rows.time.countDistinct(rows.groups), known)
}

// areManyRepeats reports whether they are more than a change of the clocks, or a few slips, would explain.
func areManyRepeats(repeats, rows int) bool { return repeats > 1+rows/20 }

// checkTimes refuses a value without a time, and many rows with the same time. It drops the rows that have neither.
// The error names any of the candidates that would tell those rows apart.
func (rows *panelRows) checkTimes(candidates []field) error {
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
	if separator := line.separator(candidates, rows.groups); separator != "" {
		return severalSeries(line, append(rows.groupNames, separator))
	}
	return option.Messagef("many rows of a series have the same time in %q; add up the rows of each time, "+
		"name the series with Options.Group, or count each row as a step with Options.Drop", line.name())
}

// severalSeries takes the columns that name them, of which the last is new.
func severalSeries(line *timeline, groups []string) error {
	return option.Messagef("the times in %q repeat for each %q, so the table holds several series (use Options.Group %s)",
		line.name(), groups[len(groups)-1], strings.Join(groups, ","))
}

// noTime quotes the cell that keeps a row from having a time.
func (line *timeline) noTime(d *Dataset, r int) error {
	k := 0
	for k < len(line.parts)-1 && line.parts[k].Unit.Fits(line.values[k][r]) {
		k++
	}
	cells := line.fields[k].asSpelled()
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
