package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file keeps the time of a series with lags, which is among its inputs.

// learnTime sets e.Series.Time, if the time of the rows of s is among the inputs and keeps to a step.
func (e *Encoder) learnTime(s *history) {
	if !s.keepsToStep {
		return
	}
	clock := s.fitted
	c := &calendar.InputClock{Clock: clock, Zone: s.lastMoment(clock.Grid).Zone}
	for _, name := range clock.Columns() {
		j := slices.IndexFunc(e.Inputs, func(f Feature) bool { return f.Name == name })
		if j < 0 {
			return
		}
		var ordinals []float64
		for _, category := range e.Inputs[j].Categories {
			ordinals = append(ordinals, min(calendar.LabelValue(category), math.MaxFloat64))
		}
		c.Inputs, c.Ordinals = append(c.Inputs, j), append(c.Ordinals, ordinals)
	}
	e.Series.Time, e.Series.Clock = c, s.clock
	for _, j := range c.Inputs {
		if e.Series.Steps[j].Stays() { // the clock moves it on
			e.Series.Steps[j] = step{Amount: clock.Length()}
		}
	}
}

// lastMoment returns that of the last row. If it has none, it counts on from the last row that has.
func (s *history) lastMoment(g calendar.Grid) calendar.Moment {
	last := len(s.rows) - 1
	known := last
	for math.IsNaN(s.time.moments[s.rows[known]].Days) {
		known--
	}
	return g.After(s.time.moments[s.rows[known]], last-known)
}

// countMisses counts the moments that do not follow the one before by a step.
func countMisses(g calendar.Grid, moments []calendar.Moment) (misses int) {
	for i := 1; i < len(moments); i++ {
		if g.Steps(moments[i-1], moments[i]) != 1 {
			misses++
		}
	}
	return misses
}

// fitClock finds the step of the series, once for all the encoders that are learnt from it, and warns of times that do not keep to it.
func (d *Dataset) fitClock() {
	s := d.series
	if s.time == nil {
		return
	}
	moments := s.time.known(s.rows)
	clock, hasStep := calendar.Fit(s.time.parts, moments)
	misses := 0
	if hasStep {
		misses = countMisses(clock.Grid, moments)
	}
	s.fitted = clock
	s.keepsToStep = hasStep && clock.HasDates() && !clock.Uneven && 2*misses <= len(moments)

	separator := s.time.separator(d.inputs, nil)
	switch {
	case separator != "":
		d.warnf(warning.Suspect, "%w, but Options.Lags takes them as one, so the scores and forecasts mean nothing",
			severalSeries(s.time, []string{separator}))
	case misses > 0:
		d.warnf(warning.Suspect, "the dates in %q repeat or skip a step in %s; Options.Lags counts rows, and takes them as one series",
			s.time.name(), plural.Count(misses, "row"))
	}
}

// timeOf returns that of a raw row in days, or NaN if it has none.
func (e *Encoder) timeOf(raw []float64) float64 {
	if c := e.Series.Time; c != nil {
		return c.Read(raw).Days
	}
	if j := e.clock(); j >= 0 {
		return raw[j]
	}
	return math.NaN()
}

// clock returns the index of the input whose dates order the rows, or −1.
func (e *Encoder) clock() int {
	return transform.DatesNamed(transform.View(e.Inputs), e.Series.Clock)
}

// followsOn reports whether a row comes next after the training table: by its time or,
// where there is none, by asking for a forecast with a missing target.
func (e *Encoder) followsOn(raw []float64, hasTarget bool) bool {
	next := e.Series.Next
	if c := e.Series.Time; c != nil {
		return !math.IsNaN(e.timeOf(raw)) && c.Steps(c.Read(next), c.Read(raw)) == 0
	}
	if j := e.clock(); j >= 0 {
		return math.Abs(raw[j]-next[j]) <= (e.Series.Steps[j].After(next[j])-next[j])/2
	}
	return !hasTarget
}

// orderRows turns round the rows of new data that run newest first, if it may, and refuses any other disorder.
func (e *Encoder) orderRows(d *Dataset, mayReverse bool) error {
	days := make([]float64, d.Len())
	raw := make([]float64, len(d.inputs))
	for i := range days {
		d.Row(raw, i)
		days[i] = e.timeOf(raw)
	}
	if mayReverse && direction(days) < 0 {
		slices.Reverse(d.rows)
		d.warn(sortedWarning(e.Series.Clock))
		return nil
	}
	latest := math.Inf(-1)
	for r, date := range days {
		if date < latest {
			return word{text: unixday.Format(date)}.outOfOrder(e.Series.Clock, r+1)
		}
		if !math.IsNaN(date) {
			latest = date
		}
	}
	return nil
}

func (w word) outOfOrder(column string, row int) error {
	return w.cellError(column, row, fmt.Errorf("%s is earlier than a date above it; sort the series with its oldest row first", w.text))
}

// OldestFirst turns round a series that runs newest first, which [Scanner.Next] would refuse, and reports whether it did.
// It must be called before Next. It then holds the whole stream in memory.
func (s *Scanner) OldestFirst() (reversed bool) {
	if s == nil || s.reader == nil || s.encoder.Series == nil || s.rows > 0 {
		return false
	}
	if s.encoder.Series.Time != nil {
		s.readAhead(headerSampleRows)
	}
	days := make([]float64, len(s.pending))
	raw := make([]float64, len(s.columns))
	for i := range s.pending {
		for j, c := range s.columns { // a copy, so that nothing is counted twice; Next reports the errors
			raw[j], _, _ = c.read(&s.pending[i], s.missing)
		}
		days[i] = s.encoder.timeOf(raw)
	}
	if direction(days) >= 0 {
		return false
	}
	for before := -1; len(s.pending) > before; {
		before = len(s.pending)
		s.readAhead(math.MaxInt)
	}
	slices.Reverse(s.pending)
	if s.failure != nil { // the rows that were read are not the oldest
		s.pending = nil
	}
	return true
}

// tellsTime reports whether f is a part of the calendar of a series. Such an input is kept, since its forecasts are dated by it.
func (d *Dataset) tellsTime(f *field) bool {
	if !d.findsTime || d.series == nil || d.series.time == nil {
		return false
	}
	clock := calendar.Clock{Parts: d.series.time.parts}
	return clock.HasDates() && slices.Contains(clock.Columns(), f.Name)
}
