package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/series"
)

// An adjusted series is the past of a forecast without its seasons and its gross outliers, and in logs if it is all positive.
// It is made anew for each origin, in training too, so that no later value can reach it.
type adjusted struct {
	values  []float64
	inLogs  bool
	seasons []series.Season
}

// adjust takes a past that has a value. A season after the first needs three cycles, since it may well be absent.
func adjust(past []float64, periods []int) adjusted {
	a := adjusted{values: series.Interpolate(past)}
	a.inLogs = slices.Min(a.values) > 0
	if a.inLogs {
		a.values = logs(a.values)
	}
	if outliers := series.Outliers(a.values, periods); outliers != nil {
		past = slices.Clone(past)
		for _, t := range outliers {
			past[t] = math.NaN()
		}
		a.refill(past)
	}
	for i, period := range periods {
		if i > 0 && len(past) < 3*period {
			break
		}
		season := series.FitSeason(a.values, period)
		if season == nil {
			continue
		}
		a.seasons = append(a.seasons, season)
		for t := range a.values {
			a.values[t] -= season.At(t)
		}
		a.refill(past)
	}
	return a
}

// refill interpolates the gaps of past again, so that they keep their season.
func (a *adjusted) refill(past []float64) {
	if !floats.HasNaN(past) {
		return
	}
	for t, v := range past {
		if math.IsNaN(v) {
			a.values[t] = v
		}
	}
	a.values = series.Interpolate(a.values)
}

func (a adjusted) seasonAt(t int) (sum float64) {
	for _, season := range a.seasons {
		sum += season.At(t)
	}
	return sum
}

// encode adjusts the value of a step that is still to come. In logs, one that is not positive gives −Inf.
func (a adjusted) encode(v float64, t int) float64 {
	if a.inLogs {
		v = math.Log(max(v, 0))
	}
	return v - a.seasonAt(t)
}

// decode is the inverse of encode.
func (a adjusted) decode(v float64, t int) float64 {
	v += a.seasonAt(t)
	if a.inLogs {
		return math.Exp(v)
	}
	return v
}

// unlogged returns the values in the units of the series.
func (a adjusted) unlogged() []float64 {
	values := slices.Clone(a.values)
	if a.inLogs {
		for t, v := range values {
			values[t] = math.Exp(v)
		}
	}
	return values
}

// reseason puts the season of step t back into one of the unlogged values.
func (a adjusted) reseason(v float64, t int) float64 {
	if a.inLogs {
		return v * math.Exp(a.seasonAt(t))
	}
	return v + a.seasonAt(t)
}

// recentChange returns the mean absolute change within the last values of y, plus a tenth of that of all.
func recentChange(y []float64, window int) float64 {
	return series.MeanChange(y[max(len(y)-window, 0):], 1) + series.MeanChange(y, 1)/10
}

// A window holds the network's inputs at one origin. Its outputs are changes from last, in units of scale.
type window struct {
	inputs      []float64
	last, scale float64
}

// summaries is the number of inputs that are not values of the window.
const summaries = 5

// window has no inputs if the series has never changed, so that there is nothing to scale by.
func (a adjusted) window(length int) window {
	const rounding = 1e-12
	y, n := a.values, len(a.values)
	w := window{last: y[n-1], scale: recentChange(y, length)}
	if !(w.scale > rounding*math.Abs(w.last)) {
		return window{last: w.last}
	}
	w.inputs = make([]float64, 0, length-1+summaries)
	for t := n - length; t < n-1; t++ {
		w.inputs = append(w.inputs, (y[max(t, 0)]-w.last)/w.scale)
	}
	volatility := w.scale // which in logs is relative to the level already
	if !a.inLogs {
		volatility /= w.scale + floats.Norm(y[max(n-length, 0):], 1)/float64(min(length, n))
	}
	// The other four tell what the window cannot: where the whole past has been heading.
	theta := series.Theta(y, 2)
	w.inputs = append(w.inputs,
		math.Log(volatility),
		(w.last-y[0])/float64(n)/w.scale,
		(theta[0]-w.last)/w.scale,
		(theta[1]-theta[0])/w.scale,
		math.Asinh((stat.Mean(y, nil)-w.last)/w.scale))
	return w
}
