package forecast

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A method turns the past of any series into a forecast.
type method struct {
	Design
	Network *trainers.Model `json:"network,omitzero"`
}

// season returns the length of the shortest, or 1.
func (m method) season() int { return firstOr(m.Seasons, 1) }

// memory returns the number of last values that a forecast depends on.
func (m method) memory() int {
	const least, cycles = 1000, 5
	return max(least, 3*m.Window, cycles*slices.Max(append([]int{0}, m.Seasons...)))
}

// An outlook holds what the forecast from one origin is made of. Each list has a number for each step.
type outlook struct {
	known                 int       // the number of values that it was made from
	network, theta, drift []float64 // all without the effect of the inputs
	// spread is the typical size of an error, as far as the past shows it.
	spread        []float64
	effect        effect
	bare, overall series.Range // without that effect, and with it
}

// look forecasts the steps that follow the values of t.
func (m method) look(t track) outlook {
	t = t.last(m.memory())
	o := outlook{known: len(t.values), effect: fitEffect(t, m.season()), overall: series.RangeOf(t.values)}
	past := o.effect.removeFrom(t.values)
	o.bare = series.RangeOf(past)
	a := adjust(past, m.Seasons)
	unlogged := a.unlogged()
	o.theta, o.drift = series.Theta(unlogged, m.Ahead), series.DampedDrift(a.values, m.Ahead)
	for h := range m.Ahead {
		o.theta[h], o.drift[h] = a.reseason(o.theta[h], o.known+h), a.decode(o.drift[h], o.known+h)
	}
	o.network = m.networkForecast(a)
	if o.network == nil {
		o.network = o.drift
	}
	o.spread = m.spreadOf(a, unlogged)
	if o.effect.inLogs {
		for h := range o.spread {
			o.spread[h] = o.effect.apply(o.spread[h], o.known+h, 1)
		}
	}
	return o
}

// networkForecast returns nil if there is no network, or no window for it.
func (m method) networkForecast(a adjusted) []float64 {
	if m.Network == nil {
		return nil
	}
	w := a.window(m.Window)
	if w.inputs == nil {
		return nil
	}
	for j, f := range m.Network.Encoder().Inputs { // beyond its training range, a network's answer is arbitrary
		w.inputs[j] = min(max(w.inputs[j], f.Low), f.High)
	}
	forecast := make([]float64, m.Ahead)
	if _, err := m.Network.PredictRow(forecast, w.inputs); err != nil {
		return nil // an input has overflowed
	}
	for h, change := range forecast {
		forecast[h] = min(a.decode(w.last+change*w.scale, len(a.values)+h), math.MaxFloat64)
	}
	return forecast
}

// spreadOf returns for each step the recent mean change, grown as a random walk's is.
// It grows less if the changes of the series do, which they can show over a third of its length.
func (m method) spreadOf(a adjusted, unlogged []float64) []float64 {
	recent, first := recentChange(unlogged, m.Window), series.MeanChange(a.values, 1)
	spread := make([]float64, m.Ahead)
	growth := 1.0
	for h := range spread {
		switch distance := h + 1; {
		case h == 0 || first == 0:
		case 3*distance <= len(a.values):
			own := series.MeanChange(a.values, distance) / first
			growth = min(max(own, growth), math.Sqrt(float64(distance)))
		default:
			growth *= math.Sqrt(float64(distance) / float64(h))
		}
		spread[h] = recent * growth
		if a.inLogs {
			spread[h] = a.reseason(spread[h], len(a.values)+h)
		}
	}
	return spread
}

// forecast gives the network a share, and reports whether any step had to be limited.
// A damped drift has a third without a network, and gives way to it. Theta has the rest.
func (o outlook) forecast(share float64) (values []float64, wasLimited bool) {
	driftShare := max(1-share/fullShare, 0) / 3
	thetaShare := 1 - share - driftShare
	values = make([]float64, len(o.network))
	for h := range values {
		v, wasBeyond := o.bare.Limit(share*o.network[h]+driftShare*o.drift[h]+thetaShare*o.theta[h], h+1)
		if !numeric.IsFinite(v) {
			v, wasBeyond = o.bare.High, true
		}
		values[h] = o.overall.Floor(o.effect.apply(v, o.known+h, 1))
		wasLimited = wasLimited || wasBeyond
	}
	return values, wasLimited
}
