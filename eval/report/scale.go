package report

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// slot is the distance from the ends of a scale to the places of what it cannot hold.
const slot = 0.08

// A scale maps values to positions from 0 to 1. Plots are drawn in these positions, since
// gonum's own axes take neither zero on a logarithmic scale, nor infinities, nor the widest ranges.
type scale struct {
	log bool
	// lo and hi are the values at 0 and 1, or their logarithms.
	lo, hi float64
	// below and above tell whether a value lies off that end.
	below, above bool
}

// newScale fits the values. It is logarithmic if that is allowed and they span two decades.
func newScale(values []float64, allowLog bool) scale {
	lo, hi, leastPositive := math.Inf(1), math.Inf(-1), math.Inf(1)
	for _, v := range values {
		if !math.IsInf(v, 0) {
			lo, hi = min(lo, v), max(hi, v)
		}
		if v > 0 {
			leastPositive = min(leastPositive, v)
		}
	}
	s := scale{lo: lo, hi: hi, below: slices.Contains(values, math.Inf(-1)), above: slices.Contains(values, math.Inf(1))}
	switch size := max(math.Abs(lo), math.Abs(hi)); {
	case lo > hi:
		s.lo, s.hi = 0, 1
	case allowLog && hi/100 > max(leastPositive, -lo):
		s.log, s.lo, s.hi, s.below = true, log10(leastPositive), log10(hi), s.below || lo <= 0
	case size < 1e-300:
		s.lo, s.hi = -1, 1
	case hi-lo < 1e-12*size:
		s.lo, s.hi = max(lo-size/20, -math.MaxFloat64), min(hi+size/20, math.MaxFloat64)
	}
	return s
}

// log10 is right for subnormal numbers too, which math.Log10 is not on amd64.
func log10(v float64) float64 { return math.Log2(v) * (math.Ln2 / math.Ln10) }

func (s scale) at(v float64) float64 {
	switch {
	case math.IsInf(v, 1):
		return 1 + slot
	case math.IsInf(v, -1) || s.log && v <= 0:
		return -slot
	case s.log:
		v = log10(v)
	}
	return (v/2 - s.lo/2) / (s.hi/2 - s.lo/2) // halved against overflow
}

// apply sets the range and the ticks of an axis.
func (s scale) apply(axis *plot.Axis) {
	const air = 0.03
	ticks := s.ticks()
	axis.Min, axis.Max = -air, 1+air
	if s.below {
		label := "-Inf"
		if s.log {
			label = "≤ 0"
		}
		axis.Min, ticks = -slot-air, append(ticks, plot.Tick{Value: -slot, Label: label})
	}
	if s.above {
		axis.Max, ticks = 1+slot+air, append(ticks, plot.Tick{Value: 1 + slot, Label: "+Inf"})
	}
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}

// ticks marks at most nine round values.
func (s scale) ticks() (ticks []plot.Tick) {
	least := s.hi/8 - s.lo/8
	if s.log {
		least = max(least, 1)
	}
	unit := math.Pow10(int(math.Floor(log10(least))))
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if factor*unit >= least {
			step = factor * unit
		}
	}
	// Enough digits to tell neighbours apart, and none of the noise beyond.
	digits := max(4, 2+int(log10(max(math.Abs(s.lo), math.Abs(s.hi))/step)))
	for i := math.Ceil(s.lo/step - 1e-9); i <= s.hi/step+1e-9; i++ {
		v := i*step + 0 // never −0
		label := strconv.FormatFloat(v, 'g', digits, 64)
		if s.log {
			if v = math.Pow10(int(v)); v == 0 {
				continue
			}
			label = strconv.FormatFloat(v, 'g', 1, 64)
		}
		if v >= 1 && v < 1e7 && v == math.Trunc(v) {
			label = strconv.Itoa(int(v))
		}
		ticks = append(ticks, plot.Tick{Value: s.at(v), Label: label})
	}
	return ticks
}
