package region

import (
	"math"
	"slices"
)

// An Extent holds the least and the greatest value of a measure in the training rows.
// Ordinary new rows go a little farther now and then, so each end has a margin.
type Extent struct {
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Below float64 `json:"below,omitzero"`
	Above float64 `json:"above,omitzero"`
}

// excludes is false for NaN.
func (e *Extent) excludes(v float64) bool { return v < e.Low-e.Below || v > e.High+e.Above }

// widen gives each end a margin of at least a share of its distance from 0, and lets it reach ±reach.
func (e *Extent) widen(share, reach float64) {
	e.Below = max(e.Below+share*max(-e.Low, 0), reach+e.Low)
	e.Above = max(e.Above+share*max(e.High, 0), reach-e.High)
}

// extremes holds the few greatest values of a measure, and the few least with their signs changed.
type extremes struct {
	high, low tail
	count     int
}

func newExtremes(measures, rows int) []extremes {
	const mostKept = 11
	kept := min(max(rows/5, 2), mostKept)
	all := make([]extremes, measures)
	for i := range all {
		all[i].high = slices.Repeat(tail{math.Inf(-1)}, kept)
		all[i].low = slices.Clone(all[i].high)
	}
	return all
}

func (e *extremes) add(v float64) {
	if !math.IsNaN(v) {
		e.count++
		e.high.add(v)
		e.low.add(-v)
	}
}

// extent takes the tails to be exponential. A new row passes a tail's end with a chance of 1/(n+1), and then
// goes m times its scale farther with a chance of exp(−m). The margins aim at a share of false alarms for all the columns together.
func (e *extremes) extent(columns int) Extent {
	const (
		falseAlarms     = 0.005
		tailsPerColumn  = 6 // two each for the column, its residual, and an axis
		least, greatest = 1, 4
	)
	m := math.Log(float64(tailsPerColumn*columns) / (falseAlarms * float64(e.count+1)))
	m = min(max(m, least), greatest)
	return Extent{Low: -e.low.end(), High: e.high.end(), Below: finite(m * e.low.scale()), Above: finite(m * e.high.scale())}
}

// A tail holds the greatest values so far, in rising order. It starts full of −Inf.
type tail []float64

func (t tail) add(v float64) {
	if v <= t[0] {
		return
	}
	i := 1
	for ; i < len(t) && t[i] < v; i++ {
		t[i-1] = t[i]
	}
	t[i-1] = v
}

func (t tail) end() float64 { return t[len(t)-1] }

// scale returns the mean excess over the least value, which estimates the scale of an exponential tail.
func (t tail) scale() float64 {
	for math.IsInf(t[0], -1) {
		t = t[1:]
	}
	mean := 0.0
	for _, v := range t[1:] {
		mean += (v - t[0]) / float64(len(t)-1)
	}
	return mean
}
