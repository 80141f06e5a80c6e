package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file holds what predict does only for a model with lags.

// writeNewestFirst is writePredictions for a series that is read from its end. The rows go out in the order of the data.
func (job *predictJob) writeNewestFirst(out io.Writer) (warnings []warning.Warning, err error) {
	var oldestFirst bytes.Buffer
	warnings, err = job.writePredictions(&oldestFirst)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(&oldestFirst).ReadAll()
	if err != nil {
		return nil, err
	}
	slices.Reverse(records[1:])
	return warnings, csv.NewWriter(out).WriteAll(records)
}

// writeForecast reads any data to their end, and writes the steps beyond, each with its time if the series has one.
func (job *predictJob) writeForecast(out io.Writer, steps int) (warnings []warning.Warning, err error) {
	if job.rows != nil {
		warnings, err = job.writePredictions(io.Discard)
		if err != nil {
			return nil, err
		}
	}
	p, err := job.series.Ahead(steps)
	if err != nil {
		return nil, fmt.Errorf("%w (-ahead)", err)
	}
	var clock calendar.InputClock
	if p.Dates != nil {
		clock = clockOf(job.model.Encoder())
	}
	records := [][]string{job.header(clock.Columns())}
	for i := range steps {
		class := -1
		if p.Classes != nil {
			class = p.Classes[i]
		}
		record := job.appendPrediction(nil, class, p.Values.RawRowView(i))
		if p.Dates != nil {
			record = append(record, clock.Cells(calendar.Moment{Days: unixday.Of(p.Dates[i]), Zone: clock.Zone})...)
		}
		records = append(records, record)
	}
	// The predictions for the rows of data are not shown, so those that are poor do not matter.
	warnings = warning.Without(warnings, warning.WarmUp)
	warnings = append(warnings, warning.FromTexts(warning.Guess, p.Warnings)...)
	return warnings, csv.NewWriter(out).WriteAll(records)
}

// clockOf returns the columns of the time. A model of an earlier release, or of uneven dates, knows only the name of its dates.
func clockOf(enc *datasets.Encoder) (clock calendar.InputClock) {
	s := enc.Series
	if s.Time != nil {
		return *s.Time
	}
	clock.Parts = []calendar.Part{{Column: s.Clock, Unit: calendar.Date}}
	for j, step := range s.Steps {
		if enc.Inputs[j].Name == s.Clock {
			clock.Days = step.Amount // so that midnight is spelled with its time too
		}
	}
	return clock
}
