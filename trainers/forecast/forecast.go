// Package forecast trains one small network on all the series of a table, and forecasts several steps of each at once.
//
// The network sees a window of a series without its season, its level and its scale, so it serves new series too.
// Its forecast is averaged with those of classical methods, which carry a series that is too short to learn from.
// docs/reference/forecasts.md has the method.
package forecast

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// maxSteps limits both the horizon and the window. It is listed in docs/reference/forecasts.md.
const maxSteps = 1000

// A Config says what to forecast, and how. The zero value chooses everything from the table.
type Config struct {
	// Ahead is the horizon: the most steps that the model can forecast. The default is one season, and at least 12.
	Ahead int
	// Window is the number of last values that the network sees. The default is twice Ahead, and at least a season.
	Window int
	// Holdout is the share of each series that the backtest forecasts. The default is a quarter, and more of a short series.
	Holdout float64
	// Network says how the network is trained, once for the backtest and once on all the values. Each gets half of any time limit.
	// What it leaves open is filled in for windows, and not as for a table. It can have no Init and no checkpoint.
	Network trainers.Config
}

func (c Config) validate() error {
	switch {
	case c.Ahead < 0 || c.Ahead > maxSteps:
		return option.Errorf("forecast.Config.Ahead", "%d steps are outside the range 1 to %d", c.Ahead, maxSteps)
	case c.Window < 0 || c.Window > maxSteps:
		return option.Errorf("forecast.Config.Window", "a window of %d values is outside the range 1 to %d", c.Window, maxSteps)
	case !(c.Holdout >= 0 && c.Holdout < 1):
		return option.Errorf("forecast.Config.Holdout", "the share %v is not at least 0 and less than 1", c.Holdout)
	case c.Network.Init != nil:
		return option.Errorf("Config.Init", "a model for forecasts is always trained anew; leave out Config.Init")
	case c.Network.Search.Checkpoint.Path != "":
		return option.Errorf("Settings.Checkpoint", "a model for forecasts has no checkpoint; leave out Settings.Checkpoint")
	}
	return nil
}

// A Model forecasts the series that it was trained on, whose last values it holds, and others like them.
// It is safe for concurrent use. It comes from [Fit], [Load] or [Read].
type Model struct {
	panel     *datasets.Panel
	method    method
	intervals calibration
}

// Fit backtests a model that has not seen the end of any series, and then trains one on all the values.
// The backtest gives the intervals, and may change the network's share in the forecast.
// When ctx is cancelled it returns the best model so far, if there is one, together with the context's error.
func Fit(ctx context.Context, p *datasets.Panel, c Config) (*Model, *Backtest, error) {
	if err := cmp.Or(c.validate(), p.Validate()); err != nil {
		return nil, nil, err
	}
	const leastDefaultAhead = 12
	c.Ahead = cmp.Or(c.Ahead, max(firstOr(p.Clock.Periods(), 1), leastDefaultAhead))
	c.Ahead = min(c.Ahead, maxSteps)
	c.Network.Search.Time -= c.Network.Search.Time / 2

	all := tracksOf(p)
	tested, trials, err := backtest(ctx, all, p.Clock, c)
	if err != nil && ctx.Err() == nil {
		return nil, nil, err
	}
	final, err := learn(ctx, all, p.Clock, c)
	switch {
	case err != nil && ctx.Err() == nil:
		return nil, nil, err
	case err != nil && tested.Network != nil: // it has had more of its search
		final = tested
	}
	share, isClear := clearlyBetterShare(trials, tested.Share)
	if isClear && tested.Network != nil && final.Network != nil { // a test without a network says nothing of its share
		tested.Share, final.Share = share, share
	}
	m := &Model{panel: keepLast(p, final.memory()), method: final, intervals: calibrate(trials, tested.Share, c.Ahead)}
	b := newBacktest(p, trials, tested.Share, m.intervals)
	b.Warnings = slices.Concat(final.warnings(c), m.intervals.warnings(), b.Warnings)
	return m, b, ctx.Err()
}

// heldOut returns how many of the last values of a series the backtest forecasts.
func (c Config) heldOut(length int) int {
	if c.Holdout > 0 {
		return min(max(int(c.Holdout*float64(length)), 1), length-1)
	}
	return min(max(length/4, c.Ahead), length/2)
}

// keepLast returns p with so many last steps of each series, and only what is saved.
func keepLast(p *datasets.Panel, steps int) *datasets.Panel {
	kept := *p
	kept.Rows, kept.Warnings = 0, nil
	kept.Series = make([]series.Record, len(p.Series))
	for s, record := range p.Series {
		kept.Series[s] = record.Last(steps)
	}
	return &kept
}

func (m method) warnings(c Config) []datasets.Warning {
	if m.Network == nil {
		return []datasets.Warning{warning.New(warning.PoorFit, "the values are too few, or too even, to train a network for %d steps, "+
			"so the forecast is that of the classical methods alone", c.Ahead)}
	}
	return m.Network.Training().Warnings
}

func firstOr(list []int, otherwise int) int {
	if len(list) == 0 {
		return otherwise
	}
	return list[0]
}

var errEmptyModel = errors.New("the model is empty: it was neither fitted nor loaded")

// Panel returns the columns of the training table, and the last values of its series. It must not be changed.
// Its methods Read and Match find the same columns in new data.
func (m *Model) Panel() *datasets.Panel { return m.panel }

// A Design says what [Fit] chose.
type Design struct {
	Ahead  int `json:"ahead"`
	Window int `json:"window"`
	// Seasons holds the lengths of the cycles that are taken out of each series, as far as it shows them.
	Seasons []int `json:"seasons"`
	// Share is the weight of the network in the forecast. Theta has most of the rest, and a damped drift some if Share is under a half.
	Share float64 `json:"network_share"`
}

// Design returns what was chosen.
func (m *Model) Design() Design {
	d := m.method.Design
	d.Seasons = slices.Clone(d.Seasons)
	return d
}

// Network returns the network, whose inputs and outputs are scaled windows. It is nil if the series were too short to train one.
func (m *Model) Network() *trainers.Model { return m.method.Network }
