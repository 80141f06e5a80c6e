package forecast

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Forecast holds the next steps of one target of one series.
type Forecast struct {
	// Series joins its cells in the columns that name it, with " / " between them.
	Series string
	Target string
	// Past holds the values before the first step, with NaN for a missing one. It must not be changed.
	Past   []float64
	Values []float64
	// Lower and Upper are nil, or bound the interval of each step.
	Lower, Upper []float64
	// In a Backtest, Actual holds what came, with NaN for a missing value, and MASE scores the forecast.
	Actual []float64
	MASE   float64

	record *series.Record
	clock  *calendar.Clock
	origin int // the step of the record that comes first
}

func newForecast(p *datasets.Panel, t track, values []float64) Forecast {
	record := &p.Series[t.record]
	return Forecast{
		Series: record.Name(), Target: p.Targets[t.target], Past: t.values, Values: values,
		record: record, clock: &p.Clock, origin: t.start + len(t.values),
	}
}

// Time returns that of a step, in the zone of the table, or the zero time if that has no dates.
// Step 0 is the first of Values, and step −1 the last of Past.
func (f Forecast) Time(step int) time.Time {
	if f.clock == nil || !f.clock.HasDates() {
		return time.Time{}
	}
	return f.record.MomentAt(f.origin+step, f.clock.Grid).Time()
}

// timeCells spells the time of a step for the columns of the table.
func (f Forecast) timeCells(step int) []string {
	if f.clock == nil || len(f.clock.Parts) == 0 {
		return nil
	}
	return f.clock.Cells(f.record.MomentAt(f.origin+step, f.clock.Grid))
}

// A Query says what to forecast.
type Query struct {
	// Data is from the methods of [Model.Panel]. Nil stands for the series of the training table.
	Data *datasets.Panel
	// Steps follow the last value of each series. The default is those that it has future rows for, or else the model's horizon.
	Steps int
	// Level is 0, or the share of the values that the intervals should hold, such as 0.9.
	Level float64
}

// A Result holds a forecast for each target of each series, in their order.
type Result struct {
	Forecasts []Forecast
	Warnings  []datasets.Warning

	panel *datasets.Panel
}

// Forecast answers a query.
func (m *Model) Forecast(q Query) (*Result, error) {
	if m == nil || m.panel == nil {
		return nil, errEmptyModel
	}
	if q.Data == nil {
		q.Data = m.panel
	}
	if err := m.check(q); err != nil {
		return nil, err
	}
	tracks := tracksOf(q.Data)
	r := &Result{Forecasts: make([]Forecast, len(tracks)), panel: q.Data}
	reaches := m.intervals.reaches(q.Level)
	wasLimited := make([]bool, len(tracks))
	parallel.Each(len(tracks), len(tracks)*m.method.memory(), func(i int) {
		t := tracks[i]
		o := m.method.look(t)
		steps := m.stepsFor(&q.Data.Series[t.record], q)
		o.network = o.network[:steps] // which sets the length of the forecast
		values, limited := o.forecast(m.method.Share)
		r.Forecasts[i], wasLimited[i] = newForecast(q.Data, t, values), limited
		if q.Level > 0 {
			r.Forecasts[i].Lower, r.Forecasts[i].Upper = o.interval(values, reaches)
		}
	})
	r.warnOf(warning.Extrapolation, func(i int) bool { return wasLimited[i] },
		"the forecast of %s was limited, since it would have left the range of the past by more than its width")
	m.addWarnings(r, q)
	return r, nil
}

func (m *Model) check(q Query) error {
	ahead := m.method.Ahead
	sameInput := func(a, b datasets.Feature) bool { return a.Name == b.Name && slices.Equal(a.Categories, b.Categories) }
	if err := q.Data.Validate(); err != nil {
		return err
	}
	switch {
	case q.Steps < 0 || q.Steps > ahead:
		return option.Errorf("Query.Steps", "the model forecasts at most %s, not %d; train it with a larger forecast.Config.Ahead",
			plural.Count(ahead, "step"), q.Steps)
	case !(q.Level >= 0 && q.Level < 1):
		return fmt.Errorf("the level %v is not above 0 and below 1, as 0.9 is", q.Level)
	case q.Data.Clock.Length() != m.panel.Clock.Length() || !slices.EqualFunc(q.Data.Inputs, m.panel.Inputs, sameInput):
		return errors.New("the data have another step or other inputs than the model; read them with its Panel")
	}
	return nil
}

func (m *Model) stepsFor(record *series.Record, q Query) int {
	switch {
	case q.Steps > 0:
		return q.Steps
	case record.Planned > 0:
		return min(record.Planned, m.method.Ahead)
	}
	return m.method.Ahead
}

// warnOf names the series of the forecasts that meet a condition, if there are any.
func (r *Result) warnOf(kind warning.Kind, holds func(i int) bool, format string, args ...any) {
	var names []string
	for i, f := range r.Forecasts {
		if holds(i) {
			names = append(names, f.Series)
		}
	}
	if len(names) > 0 {
		r.Warnings = append(r.Warnings, warning.New(kind, format, append([]any{series.Words(slices.Compact(names))}, args...)...))
	}
}

// An inputCondition is given the values of an input before a forecast of so many steps, and those that are planned for it.
type inputCondition func(input datasets.Feature, past, planned []float64, steps int) bool

// warnOfInputs is warnOf for a condition on the values of an input, and names those inputs too.
func (r *Result) warnOfInputs(kind warning.Kind, holds inputCondition, format string) {
	var names []string
	affected := make([]bool, len(r.Forecasts))
	for j, input := range r.panel.Inputs {
		for i, f := range r.Forecasts {
			values, steps := f.record.Inputs[j], len(f.Values)
			if holds(input, values[:f.origin], values[f.origin:min(f.origin+steps, len(values))], steps) {
				affected[i] = true
				names = append(names, input.Name)
			}
		}
	}
	r.warnOf(kind, func(i int) bool { return affected[i] }, format, plural.List(slices.Compact(names)))
}

// addWarnings tells what the forecasts had to assume.
func (m *Model) addWarnings(r *Result, q Query) {
	least := max(2*m.method.season(), leastPast)
	r.warnOf(warning.WarmUp, func(i int) bool { return len(r.Forecasts[i].Past) < least },
		"the past of %s is under %d steps long, which shows neither a season nor a trend, so its forecast is rough", least)
	r.warnOf(warning.Output, func(i int) bool { return q.Steps == 0 && r.Forecasts[i].record.Planned > m.method.Ahead },
		"the future rows of %s go on beyond the model's %s, and those have no forecast", plural.Count(m.method.Ahead, "step"))
	r.warnOfInputs(warning.Guess, func(input datasets.Feature, _, planned []float64, steps int) bool {
		return len(planned) < steps || len(input.Categories) == 0 && slices.ContainsFunc(planned, math.IsNaN)
	}, "the forecast of %s holds %s at the last value; for other values, fill it in for future rows, whose target is empty")
	r.warnOfInputs(warning.Extrapolation, func(_ datasets.Feature, past, planned []float64, _ int) bool {
		return slices.ContainsFunc(planned, series.RangeOf(past).IsFarFrom)
	}, "the plan for %s has values of %s far from any in its past, so their effect is a guess")
	r.warnOfInputs(warning.Extrapolation, func(_ datasets.Feature, past, planned []float64, _ int) bool {
		period := m.method.season()
		return period > 1 && repeats(past, period) && !repeats(slices.Concat(past, planned), period)
	}, "the plan for %s breaks the seasonal pattern that %s has always had, so the past cannot tell its effect from the season's")
	if q.Data.Clock.Uneven {
		r.Warnings = append(r.Warnings, warning.New(warning.Guess, "the times keep to no step, so the dates of the forecast are rough"))
	}
}

// repeats reports whether x has two cycles or more, which are all alike.
func repeats(x []float64, period int) bool {
	return len(x) >= 2*period && floats.Same(x[period:], x[:len(x)-period])
}
