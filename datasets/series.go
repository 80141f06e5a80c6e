package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets/internal/dates"
	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Series says how the rows of an Encoder with lags follow one another, and where its table ended.
// That is the end of the whole table, test rows included. It is there to forecast from, and has no part in the encoding.
type Series struct {
	Clock string    `json:"clock,omitzero"` // the name of the input that tells the time, or of the first of several
	Next  []float64 `json:"next"`           // the raw inputs of the row after the last
	Steps []step    `json:"steps,omitzero"` // for each input but the lags; it is there to be saved

	// Time is nil, or says how some inputs make up the time, and how that goes on. It overrules Steps, and is there to be saved.
	Time *calendar.InputClock `json:"time,omitzero"`
	// Ranges is nil, or holds the extremes of each target. It is there to be saved.
	Ranges []series.Range `json:"ranges,omitzero"`
}

type step = dates.Step

// Lags returns the number of earlier values of each target among the inputs, of which they are the last.
func (e *Encoder) Lags() int {
	if len(e.Inputs) == 0 {
		return 0
	}
	return e.Inputs[len(e.Inputs)-1].Lag
}

// LacksLags reports whether a raw row of a series misses any of its earlier values.
func (e *Encoder) LacksLags(raw []float64) bool { return floats.HasNaN(raw[len(e.columnInputs()):]) }

// columnInputs returns the inputs that are columns of a table.
func (e *Encoder) columnInputs() []Feature { return e.Inputs[:len(e.Inputs)-e.Lags()*len(e.Targets)] }

// Continued returns a copy of e whose Series ends where the table of d does, and whose Weight is that of d,
// as when a model goes on training.
//
// Deprecated: Set trainers.Config.Init to train on, or pass newer data to trainers.Model.Forecast.
func (e *Encoder) Continued(d *Dataset) (*Encoder, error) {
	d, err := e.Align(d)
	if err != nil || len(d.targets) == 0 {
		return e, err
	}
	continued := *e
	continued.learnWeight(d)
	if e.Series == nil || d.series == nil {
		return &continued, nil
	}
	return &continued, continued.learnSeries(d)
}

// learnSeries sets e.Series from the table that d is a part of.
func (e *Encoder) learnSeries(d *Dataset) error {
	e.Series = &Series{}
	for j, f := range e.columnInputs() {
		if f.Name == d.series.clock && f.Date {
			e.Series.Clock = f.Name
		}
		e.Series.Steps = append(e.Series.Steps, stepOf(d.series.valuesInTime(&d.inputs[j]), f))
	}
	if d.findsTime {
		e.learnTime(d.series)
		e.learnRanges(d)
	}
	end := *d
	end.rows = d.series.rows[len(d.series.rows)-1:]
	last, err := e.align(&end)
	if err != nil {
		return err
	}
	next := make([]float64, len(e.Inputs))
	last.Row(next, 0)
	for j, f := range e.Inputs {
		switch {
		case !math.IsNaN(next[j]):
		case len(f.Categories) > 0:
			next[j] = absent // since JSON has no NaN
		default:
			next[j] = f.Fill
		}
	}
	if c := e.Series.Time; c != nil {
		c.Write(next, d.series.lastMoment(c.Grid))
	}
	targets := make([]float64, len(e.Targets))
	for k := range targets {
		targets[k] = last.Target(0, k)
	}
	e.Advance(next, targets)
	e.Series.Next = next
	return nil
}

func (e *Encoder) learnRanges(d *Dataset) {
	if e.Task == Classify {
		return
	}
	for k := range d.targets {
		e.Series.Ranges = append(e.Series.Ranges, series.RangeOf(d.series.valuesInTime(&d.targets[k])))
	}
}

// stepOf returns how an input goes on: dates by their usual step, and a count such as the year by its even one. Any other stays.
func stepOf(values []float64, f Feature) step {
	switch {
	case f.Date && direction(values) > 0:
		usual := dates.UsualStep(values)
		if 2*usual.Misses(values) > len(values) { // as when a row for each hour has only its day
			return step{}
		}
		return usual
	case f.Date || len(f.Categories) > 0 || len(values) < 3:
		return step{}
	}
	amount := (values[len(values)-1] - values[0]) / float64(len(values)-1)
	for i := 1; i < len(values); i++ {
		if !(math.Abs(values[i]-values[i-1]-amount) <= 0.01*math.Abs(amount)) {
			return step{}
		}
	}
	return step{Amount: amount}
}

// Advance turns raw, a row of a series, into the next row, given its targets: values, or the index of a class.
// The earlier values move back, dates and evenly rising counts take a step, and the other inputs stay. E must have a Series.
//
// Deprecated: Use trainers.Model.Forecast, or a trainers.Forecaster for one row at a time.
func (e *Encoder) Advance(raw, targets []float64) {
	clock := e.Series.Time
	var now calendar.Moment
	if clock != nil {
		now = clock.Read(raw)
	}
	for j, s := range e.Series.Steps {
		switch {
		case math.IsNaN(raw[j]) || s.Stays():
		case e.Inputs[j].Date:
			raw[j] = s.After(raw[j])
		default:
			raw[j] += s.Amount
		}
	}
	if clock != nil && !math.IsNaN(now.Days) {
		clock.Write(raw, clock.After(now, 1))
	}
	push(raw[len(e.Series.Steps):], targets)
}

// pastOf returns the earlier values for the first row of new data, and whether they are known.
// They are those at the end of the training table, if the row follows that.
func (e *Encoder) pastOf(first []float64, hasTarget bool) (past []float64, known bool) {
	past = slices.Clone(e.Series.Next[len(e.Series.Steps):])
	if !e.followsOn(first, hasTarget) {
		return series.Missing(len(past)), false
	}
	return past, true
}

func (e *Encoder) warmUpWarning() Warning {
	return warning.New(warning.WarmUp,
		"the earlier values are not known for the first %s, so their predictions are poor; put the rows before them on top",
		plural.Count(e.Lags(), "row"))
}

// matchLags appends the lags to the inputs of d, which are new data in the numbering of e.
func (e *Encoder) matchLags(d *Dataset, mayReverse bool) error {
	if err := e.orderRows(d, mayReverse); err != nil {
		return err
	}
	first := make([]float64, len(d.inputs))
	d.Row(first, 0)
	past, known := e.pastOf(first, !math.IsNaN(d.Target(0, 0)))
	if !known {
		d.warmUp = e.Lags()
		d.warn(e.warmUpWarning())
	}
	whole := *d
	if len(d.targets) == 0 {
		for _, f := range e.Targets {
			blank := Column{Name: f.Name, Values: slices.Repeat([]float64{math.NaN()}, d.Len()), Categories: e.Classes}
			whole.targets = append(whole.targets, field{Column: blank})
		}
	}
	whole.appendLags(d.rows, past, false)
	d.inputs = whole.inputs
	d.sampling = Sampling{Lags: e.Lags(), ByTime: true}
	d.units = d.rows // whether they rise or fall, each is its own place
	d.series = &history{clock: e.Series.Clock, rows: d.rows[:1]}
	if labelled := d.withTargets(); labelled.Len() > 0 {
		d.series.rows = labelled.rows
	}
	return nil
}

// validateSeries checks that the lags are the last inputs, in order, and that the Series fits them.
func (e *Encoder) validateSeries() error {
	columns := len(e.Inputs) - e.Lags()*len(e.Targets)
	if e.Lags() < 0 || e.Lags() > maxLags || columns < 0 || (e.Series != nil) != (e.Lags() > 0) {
		return errors.New("a series needs lags, and lags need a series")
	}
	for j, f := range e.Inputs {
		wanted := 0
		if j >= columns {
			wanted = 1 + (j-columns)/len(e.Targets)
		}
		if f.Lag != wanted {
			return fmt.Errorf("column %q has the lag %d, not %d", f.Name, f.Lag, wanted)
		}
	}
	for _, f := range slices.Concat(e.Inputs, e.Targets) {
		if f.From != 0 && (f.From < 1 || f.From > len(e.Inputs) || e.Inputs[f.From-1].Lag != 1) {
			return fmt.Errorf("column %q is differenced against input %d, whose lag is not 1", f.Name, f.From)
		}
	}
	switch s := e.Series; {
	case s == nil:
	case len(s.Next) != len(e.Inputs) || len(s.Steps) != columns || s.Ranges != nil && len(s.Ranges) != len(e.Targets):
		return errors.New("the series does not have the inputs of the model")
	case s.Time != nil:
		return s.Time.Validate(columns)
	}
	return nil
}
