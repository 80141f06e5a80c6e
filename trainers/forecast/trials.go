package forecast

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/series"
)

// The backtest has about wantedForecasts in all, from between leastOrigins and mostOrigins in each series.
const wantedForecasts, leastOrigins, mostOrigins = 2000, 6, 100

// A trial is a forecast of held-out values, with those of its rivals.
type trial struct {
	track  track // up to the origin
	actual []float64
	outlook
	unplanned              *outlook  // nil, or the same without the future inputs
	rivalTheta, rivalNaive []float64 // the benchmarks
	// scale is the mean error of the seasonal naive forecast within the past, which MASE divides by.
	scale float64
	// weight is 1, less the share of its steps that the trial before it has too.
	weight float64
}

// backtest learns without the end of each track, and forecasts that. After an interruption it still returns the trials.
func backtest(ctx context.Context, tracks []track, clock calendar.Clock, c Config) (method, []trial, error) {
	early, firstOrigins := make([]track, len(tracks)), make([]int, len(tracks))
	for i, t := range tracks {
		firstOrigins[i] = len(t.values) - c.heldOut(len(t.values))
		early[i] = t.upTo(firstOrigins[i])
	}
	m, err := learn(ctx, early, clock, c)
	return m, m.tryOn(tracks, firstOrigins), err
}

// tryOn forecasts the tracks from rolling origins. Each has a first one, from which on m has not learnt from it.
func (m method) tryOn(tracks []track, firstOrigins []int) (trials []trial) {
	perTrack := min(max(wantedForecasts/len(tracks), leastOrigins), mostOrigins)
	for i, t := range tracks {
		first, length := firstOrigins[i], len(t.values)
		last := length - 1 // so that each step is tested on the latest values that it can be
		count := min(perTrack, last-first+1)
		before := first - m.Ahead
		for k := range count {
			known := first + k*(last-first)/max(count-1, 1)
			if known < 2 || math.IsNaN(t.values[known-1]) {
				continue
			}
			weight := min(float64(known-before)/float64(m.Ahead), 1)
			trials = append(trials, trial{track: t.upTo(known), actual: t.values[known:min(known+m.Ahead, length)], weight: weight})
			before = known
		}
	}
	parallel.Each(len(trials), len(trials)*m.memory(), func(i int) { m.run(&trials[i]) })
	return trials
}

func (m method) run(t *trial) {
	t.outlook = m.look(t.track)
	if len(t.track.inputs) > 0 {
		unplanned := t.outlook
		unplanned.effect.sizes = t.effect.sizes[:min(t.known, len(t.effect.sizes))]
		t.unplanned = &unplanned
	}
	past := series.Interpolate(t.track.last(m.memory()).values)
	t.rivalTheta = series.SeasonalTheta(past, m.season(), m.Ahead)
	t.rivalNaive = series.SeasonalNaive(past, m.season(), m.Ahead)
	t.scale = series.MeanChange(past, m.season())
	if len(past) <= m.season() {
		t.scale = series.MeanChange(past, 1)
	}
}

// mase returns the mean absolute scaled error of a forecast, or NaN if it has none.
func (t *trial) mase(forecast []float64) float64 {
	var all tally
	for h := range t.actual {
		all.add(t, forecast, h)
	}
	return all.scores().MASE
}

// clearlyBetterShare returns all or nothing for the network, if that beats the usual share by 5%, and by more than chance would.
// A choice on less evidence loses to the fixed share.
func clearlyBetterShare(trials []trial, usual float64) (share float64, isClear bool) {
	const leastGain, standardErrors, leastEvidence = 0.05, 2, 3
	for _, tried := range []float64{1, 0} {
		var before, gains []float64
		evidence := 0.0
		for i := range trials {
			t := &trials[i]
			usualForecast, _ := t.forecast(usual)
			triedForecast, _ := t.forecast(tried)
			if mase := t.mase(usualForecast); !math.IsNaN(mase) {
				before, gains = append(before, mase), append(gains, mase-t.mase(triedForecast))
				evidence += t.weight
			}
		}
		if evidence < leastEvidence {
			break
		}
		gain, spread := stat.MeanStdDev(gains, nil)
		// Student's t with few degrees of freedom has long tails.
		needed := standardErrors * (1 + 3/(evidence-1)) * spread / math.Sqrt(evidence)
		if gain > leastGain*stat.Mean(before, nil) && gain > needed {
			return tried, true
		}
	}
	return usual, false
}
