package trainers

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// maxSteps is the longest forecast.
const maxSteps = 1_000_000

// A Forecaster answers for the rows of a series, in order. Where an earlier value is
// missing, its own prediction stands in, so rows without targets get a forecast.
// That never goes below zero if the series has not, and is limited before it can explode.
type Forecaster struct {
	model   *Model
	next    []float64 // the raw inputs of the row after the last
	targets []float64
	started bool

	ranges  []series.Range // nil, or the extremes of each target so far
	ahead   int            // the number of rows since the last with a target
	limited int            // the number of values that were limited
}

// Forecaster returns one that stands at the end of the model's table. The model must have lags.
func (m *Model) Forecaster() (*Forecaster, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if m.encoder.Series == nil {
		return nil, option.Errorf("Options.Lags", "only a model that was trained with Options.Lags can forecast")
	}
	return m.newForecaster(), nil
}

func (m *Model) newForecaster() *Forecaster {
	s := m.encoder.Series
	return &Forecaster{
		model: m, next: slices.Clone(s.Next), ranges: slices.Clone(s.Ranges),
		targets: make([]float64, len(m.encoder.Targets)),
	}
}

// check reports a Forecaster that is nil or zero.
func (f *Forecaster) check() error {
	if f == nil || f.model == nil {
		return errors.New("the forecaster is empty: get one from Model.Forecaster")
	}
	return nil
}

// Next is [Model.PredictRow] for the next row. Actual holds its targets, with NaN for a missing one; it may be nil.
func (f *Forecaster) Next(dst, raw, actual []float64) (class int, err error) {
	if err := f.check(); err != nil {
		return -1, err
	}
	if err := f.model.checkRow(raw, dst); err != nil {
		return -1, err
	}
	enc := f.model.encoder
	clock := enc.Series.Time
	for j, v := range raw {
		followsOn := enc.Inputs[j].Lag > 0 || clock != nil && slices.Contains(clock.Inputs, j)
		if !f.started || !math.IsNaN(v) || !followsOn {
			f.next[j] = v
		}
	}
	for k := range f.ranges { // the caller may give the values as lags alone
		if last := raw[len(enc.Series.Steps)+k]; last < f.ranges[k].Low || last > f.ranges[k].High {
			f.ranges[k].Add(last)
		}
	}
	f.started = true
	return f.step(dst, actual)
}

// step answers for f.next, and moves on.
func (f *Forecaster) step(dst, actual []float64) (class int, err error) {
	likeliest, err := f.model.scoreRow(dst, f.next)
	if err != nil {
		return -1, err
	}
	f.limit(dst, actual)
	for k := range f.targets {
		switch {
		case k < len(actual) && !math.IsNaN(actual[k]):
			f.targets[k] = actual[k]
		case likeliest >= 0: // not the decision, or costs would change the later scores
			f.targets[k] = float64(likeliest)
		default:
			f.targets[k] = dst[k]
		}
	}
	f.model.encoder.Advance(f.next, f.targets)
	return f.model.decide(dst, likeliest), nil
}

// limit keeps the forecast of each target that is missing within its limits.
func (f *Forecaster) limit(dst, actual []float64) {
	f.ahead++
	for k := range f.ranges {
		if k < len(actual) && !math.IsNaN(actual[k]) {
			f.ranges[k].Add(actual[k])
			f.ahead = 0
			continue
		}
		v, wasBeyond := f.ranges[k].Limit(dst[k], f.ahead)
		dst[k] = f.ranges[k].Floor(v)
		if wasBeyond {
			f.limited++
		}
	}
}

// Warnings tells of the forecasts so far that had to be limited.
func (f *Forecaster) Warnings() []string {
	if f == nil || f.limited == 0 {
		return nil
	}
	const text option.Phrase = " would have left the range of the series by more than its width, and had to be limited; " +
		"a model that is trained for several steps (forecast.Config.Ahead) is steadier"
	return []string{plural.Count(f.limited, "forecast") + string(text)}
}

// predict calls Next for the rows of d, which is aligned.
func (f *Forecaster) predict(d *datasets.Dataset) (*Predictions, error) {
	p := f.model.newPredictions(d.Len())
	raw := make([]float64, len(f.next))
	actual := make([]float64, len(f.targets))
	for i := range d.Len() {
		d.Row(raw, i)
		for k := range actual {
			actual[k] = d.Target(i, k)
		}
		class, err := f.Next(p.Values.RawRowView(i), raw, actual)
		if err != nil {
			return nil, inRow(i, err)
		}
		p.setClass(i, class, f.model.encoder)
	}
	p.Warnings = f.Warnings()
	return p, nil
}

// Ahead forecasts so many steps beyond the last row, each from the predictions before it.
// Dates and evenly rising counts take a step, and the other inputs keep their last value.
func (f *Forecaster) Ahead(steps int) (*Predictions, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	enc := f.model.encoder
	switch {
	case steps < 1 || steps > maxSteps:
		return nil, fmt.Errorf("a forecast of %d steps is outside the range 1 to %d", steps, maxSteps)
	case math.IsNaN(f.next[len(f.next)-1]):
		return nil, errors.New("a forecast needs the last " + plural.Count(enc.Lags(), "row") + " of the series, and the data have fewer")
	}
	p := f.model.newPredictions(steps)
	p.Warnings = f.farStartWarnings()
	for i := range steps {
		date := f.nextDate()
		if !date.IsZero() {
			p.Dates = append(p.Dates, date)
		}
		class, err := f.step(p.Values.RawRowView(i), nil)
		if err != nil {
			return nil, inRow(i, err)
		}
		p.setClass(i, class, enc)
	}
	if len(p.Dates) < steps {
		p.Dates = nil
	}
	p.Warnings = append(p.Warnings, f.Warnings()...)
	if held := f.heldInputs(); len(held) > 0 {
		const remedy = "for other values, predict rows with an empty target"
		p.Warnings = append(p.Warnings, "the forecast holds "+plural.List(held)+" at the last value; "+remedy)
	}
	return p, nil
}

// farStartWarnings tells of a series that has left the values of the training rows far behind, as one that grows by a factor does.
func (f *Forecaster) farStartWarnings() (warnings []string) {
	enc := f.model.encoder
	for j, input := range enc.Inputs {
		seen := series.Range{Low: input.Low, High: input.High}
		if input.Lag == 1 && seen.Low < seen.High && seen.IsFarFrom(f.next[j]) {
			const text = "the forecast starts from %.6g, far outside the %.6g to %.6g of %q in the training rows; " +
				"the model may not follow a trend or growth that far, so train on all the rows"
			warnings = append(warnings, fmt.Sprintf(text, f.next[j], seen.Low, seen.High, input.Name))
		}
	}
	return warnings
}

// nextDate returns the date of the next row, or the zero time if it has none.
func (f *Forecaster) nextDate() time.Time {
	enc := f.model.encoder
	if c := enc.Series.Time; c != nil {
		if now := c.Read(f.next); !math.IsNaN(now.Days) {
			return now.Time()
		}
	}
	clock := transform.DatesNamed(transform.View(enc.Inputs), enc.Series.Clock)
	if clock < 0 || math.IsNaN(f.next[clock]) {
		return time.Time{}
	}
	return unixday.Time(f.next[clock])
}

// heldInputs returns the names of the inputs that a forecast leaves as they are.
func (f *Forecaster) heldInputs() []string {
	enc := f.model.encoder
	var names []string
	for j, step := range enc.Series.Steps {
		if step.Stays() {
			names = append(names, enc.Inputs[j].Name)
		}
	}
	return names
}

// Forecast predicts so many steps beyond the rows of d or, if that is nil, beyond the table that the model was trained on.
func (m *Model) Forecast(d *datasets.Dataset, steps int) (*Predictions, error) {
	f, err := m.Forecaster()
	if err != nil {
		return nil, err
	}
	if d == nil {
		return f.Ahead(steps)
	}
	d, err = m.encoder.Align(d)
	if err != nil {
		return nil, err
	}
	if _, err := f.predict(d); err != nil {
		return nil, err
	}
	return f.Ahead(steps)
}
