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

func newExtremes(measures, groups int) []extremes {
	const mostKept = 11
	kept := min(max(groups/5, 2), mostKept)
	all := make([]extremes, measures)
	for i := range all {
		all[i].high = slices.Repeat(tail{{value: math.Inf(-1), group: -1}}, kept)
		all[i].low = slices.Clone(all[i].high)
	}
	return all
}

func (e *extremes) add(v float64, group int) {
	if !math.IsNaN(v) {
		e.count++
		e.high.add(v, group)
		e.low.add(-v, group)
	}
}

// inner returns the values between which no other would be kept.
func (e *extremes) inner() (low, high float64) { return -e.low[0].value, e.high[0].value }

// extent has margins that aim at a small share of false alarms, for so many columns together.
func (e *extremes) extent(columns, groups int) Extent {
	const (
		falseAlarms    = 0.005
		tailsPerColumn = 6 // two each for the column, its residual, and an axis
	)
	rarity := float64(tailsPerColumn*columns) / (falseAlarms * float64(min(e.count, groups)+1))
	return Extent{Low: -e.low.end(), High: e.high.end(), Below: e.low.margin(rarity), Above: e.high.margin(rarity)}
}

// A tail holds the greatest values so far in rising order, one of each group. It starts full of −Inf.
type tail []peak

type peak struct {
	value float64
	group int
}

func (t tail) add(v float64, group int) {
	if v <= t[0].value {
		return
	}
	// It takes the place of its group's value, or else of the least.
	i := max(slices.IndexFunc(t, func(p peak) bool { return p.group == group }), 0)
	if v <= t[i].value {
		return
	}
	for ; i+1 < len(t) && t[i+1].value < v; i++ {
		t[i] = t[i+1]
	}
	t[i] = peak{v, group}
}

func (t tail) end() float64 { return t[len(t)-1].value }

// margin returns how far beyond its end a value lies that is so many times rarer than one in the whole table.
// It fits an exponential distribution to the excesses over the least value (peaks over threshold).
func (t tail) margin(rarity float64) float64 {
	const leastScales, mostRarity = 0.5, 100
	for math.IsInf(t[0].value, -1) {
		t = t[1:]
	}
	threshold, peaks := t[0].value, t[1:]
	scale := 0.0
	for _, p := range peaks {
		scale += finite(p.value-threshold) / float64(len(peaks))
	}
	scales := math.Log(min(rarity, mostRarity) * float64(len(t)))
	return finite(max(scale*scales-finite(t.end()-threshold), scale*leastScales))
}
