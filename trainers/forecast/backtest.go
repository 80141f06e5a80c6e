package forecast

import (
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Backtest holds the forecasts from rolling origins, by a network that was trained without the end of any series.
// Each forecast knows the values before its origin, and the inputs of its steps.
type Backtest struct {
	// Model, Naive and Theta are the accuracy of the model, of the seasonal naive forecast and of the Theta method.
	Model Accuracy `json:"model"`
	Naive Accuracy `json:"seasonal_naive"`
	Theta Accuracy `json:"theta"`
	// Unplanned is nil, or the model's accuracy when the inputs stay at their last values.
	Unplanned *Accuracy `json:"inputs_unknown,omitzero"`

	// Forecasts holds the model's, series by series and the earliest first.
	// Those from the last origins end with the series. Their intervals are for a level of 0.8.
	Forecasts []Forecast `json:"-"`
	// Warnings tell of the training, and of a model that loses to its rivals.
	Warnings []datasets.Warning `json:"-"`

	panel *datasets.Panel
}

// An Accuracy holds the scores of each step ahead that was tested, and their means.
type Accuracy struct {
	Overall Scores   `json:"overall"`
	BySteps []Scores `json:"by_step"`
}

// Scores are means over forecast values. One without any value is NaN, which JSON spells null.
type Scores struct {
	// MASE is the absolute error over the mean one of the seasonal naive forecast within the past.
	MASE float64
	// SMAPE is 200·|error| / (|actual| + |forecast|), and MAE the absolute error.
	SMAPE, MAE float64
}

// MarshalJSON returns an object with the keys mase, smape and mae.
func (s Scores) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]*float64{
		"mase": numeric.FiniteOrNil(s.MASE), "smape": numeric.FiniteOrNil(s.SMAPE), "mae": numeric.FiniteOrNil(s.MAE),
	})
}

// A tally sums errors.
type tally struct{ scaled, relative, absolute, scaledCount, count float64 }

// add takes in one step of a forecast, unless its value is missing.
func (s *tally) add(t *trial, forecast []float64, h int) {
	actual := t.actual[h]
	if math.IsNaN(actual) {
		return
	}
	miss := math.Abs(actual - forecast[h])
	s.count++
	s.absolute += miss
	if miss > 0 {
		s.relative += 200 * miss / (math.Abs(actual) + math.Abs(forecast[h]))
	}
	if t.scale > 0 {
		s.scaled += miss / t.scale
		s.scaledCount++
	}
}

func (s *tally) scores() Scores {
	return Scores{MASE: s.scaled / s.scaledCount, SMAPE: s.relative / s.count, MAE: s.absolute / s.count}
}

func accuracyOf(trials []trial, forecastOf func(*trial) []float64) Accuracy {
	var bySteps []tally
	for i := range trials {
		t := &trials[i]
		forecast := forecastOf(t)
		for h := range t.actual {
			if h == len(bySteps) {
				bySteps = append(bySteps, tally{})
			}
			bySteps[h].add(t, forecast, h)
		}
	}
	a := Accuracy{BySteps: make([]Scores, len(bySteps))}
	var mase, smape, mae []float64
	for h := range bySteps {
		s := bySteps[h].scores()
		a.BySteps[h] = s
		mase, smape, mae = append(mase, s.MASE), append(smape, s.SMAPE), append(mae, s.MAE)
	}
	// The first steps have more forecasts, but must not count for more.
	mean := func(scores []float64) float64 { return stat.Mean(numeric.SortedPresent(scores), nil) }
	a.Overall = Scores{MASE: mean(mase), SMAPE: mean(smape), MAE: mean(mae)}
	return a
}

// shownLevel is that of the intervals of a Backtest.
const shownLevel = 0.8

// newBacktest scores the trials, with the given share for the network.
func newBacktest(p *datasets.Panel, trials []trial, share float64, intervals calibration) *Backtest {
	forecastOf := func(o *outlook) []float64 {
		values, _ := o.forecast(share)
		return values
	}
	b := &Backtest{
		Model: accuracyOf(trials, func(t *trial) []float64 { return forecastOf(&t.outlook) }),
		Naive: accuracyOf(trials, func(t *trial) []float64 { return t.rivalNaive }),
		Theta: accuracyOf(trials, func(t *trial) []float64 { return t.rivalTheta }),
		panel: p,
	}
	if len(p.Inputs) > 0 {
		b.Unplanned = new(accuracyOf(trials, func(t *trial) []float64 { return forecastOf(t.unplanned) }))
	}
	reaches := intervals.reaches(shownLevel)
	for i := range trials {
		t := &trials[i]
		values := forecastOf(&t.outlook)
		f := newForecast(p, t.track, values[:len(t.actual)])
		f.Lower, f.Upper = t.interval(f.Values, reaches)
		f.Actual, f.MASE = t.actual, t.mase(values)
		b.Forecasts = append(b.Forecasts, f)
	}
	b.warnOfWeakness()
	return b
}

func (b *Backtest) warnOfWeakness() {
	const clearlyWorse = 1.1
	warn := func(format string, args ...any) {
		b.Warnings = append(b.Warnings, warning.New(warning.PoorFit, format, args...))
	}
	switch own := b.Model.Overall.MASE; {
	case own > b.Naive.Overall.MASE+1e-6:
		warn("in the test, the model's MASE of %.3g is worse than the seasonal naive forecast's %.3g", own, b.Naive.Overall.MASE)
	case own > clearlyWorse*b.Theta.Overall.MASE+1e-6:
		warn("in the test, the model's MASE of %.3g is worse than Theta's %.3g", own, b.Theta.Overall.MASE)
	}
}
