package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file gives the series of a Panel a value for each step.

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
		total += steps[len(steps)-1]
		if total > mostSteps {
			return d.cellError(gaps.after, rows.time.name(), fmt.Errorf("this time is %d steps after the one before", gaps.longest+1))
		}
		record := p.newRecord(rows, members, steps)
		record.Keys = rows.keys[s]
		gaps.missing += record.CountGaps()
		p.Series = append(p.Series, record)
	}
	if areManyRepeats(gaps.shared, d.Len()) {
		reason := option.Messagef("this time, like many, is less than the step of %s from the one before; "+
			"give a row for each step, or use Options.Dates if day and month are the wrong way round", p.Clock.StepWords())
		return d.cellError(gaps.sharedAt, rows.time.name(), reason)
	}
	if p.Clock.Uneven {
		d.warnf(warning.Suspect, "the times in %q keep to no step, so each row counts as one, and the dates of forecasts are rough%s",
			rows.time.name(), gaps.longestWords(d))
		return nil
	}
	gaps.warn(d)
	return nil
}

// stepsOf returns the step of each of the rows of a series, counted from 0.
func (p *Panel) stepsOf(line *timeline, members []int, gaps *gapCount) []int {
	steps := sequence(len(members))
	if line == nil {
		return steps
	}
	byCalendar := 0 // which goes back when the clocks do
	for i := 1; i < len(members); i++ {
		r := members[i]
		before, now := line.moments[members[i-1]], line.moments[r]
		apart := p.Clock.Steps(before, now)
		if apart-1 > gaps.longest {
			gaps.longest, gaps.after = apart-1, r
		}
		if p.Clock.Uneven {
			continue
		}
		if apart == 0 {
			gaps.shared, gaps.sharedAt = gaps.shared+1, r
		}
		if before.Zone != now.Zone {
			skipped := p.Clock.CalendarSteps(before, now) - apart
			gaps.missing -= max(skipped, 0) // the hour that summer time leaves out is no gap in the data
			apart += skipped
		}
		byCalendar += apart
		steps[i] = max(steps[i-1], byCalendar)
	}
	return steps
}

func (g gapCount) longestWords(d *Dataset) string {
	if g.longest == 0 {
		return ""
	}
	return fmt.Sprintf(" (the longest gap, of %s, ends at line %d)", plural.Count(g.longest, "step"), d.lines.lineOf(g.after))
}

func (g gapCount) warn(d *Dataset) {
	if g.shared > 0 {
		d.warnf(warning.Suspect, "%s fell on the step of another, such as line %d, and their mean was taken",
			plural.Count(g.shared, "row"), d.lines.lineOf(g.sharedAt))
	}
	if g.missing > 0 {
		d.warnf(warning.Missing, "%s had no value%s; they are interpolated and not scored, so add rows with 0 if that is what they mean",
			plural.Count(g.missing, "step"), g.longestWords(d))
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
