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

// newScale fits the values. It is logarithmic if that is allowed and they span a factor of 20.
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
	case allowLog && hi/20 > leastPositive && hi/100 > -lo:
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

// ticks marks about ten round values.
func (s scale) ticks() (ticks []plot.Tick) {
	least, multiples := s.hi/10-s.lo/10, []float64{1}
	if s.log {
		least = max(least, 1)
	}
	if s.hi-s.lo < 3.5 {
		multiples = []float64{1, 2, 5}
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
	mark := func(v float64) {
		label := strconv.FormatFloat(v, 'g', digits, 64)
		if v == math.Trunc(v) && math.Abs(v) < 1e7 {
			label = strconv.Itoa(int(v))
		}
		if at := s.at(v); at > -1e-9 && at < 1+1e-9 {
			ticks = append(ticks, plot.Tick{Value: at, Label: label})
		}
	}
	for i := math.Floor(s.lo / step); i <= math.Ceil(s.hi/step); i++ {
		if !s.log {
			mark(i * step)
			continue
		}
		for _, m := range multiples {
			mark(m * math.Pow10(int(i*step)))
		}
	}
	return uncrowd(ticks)
}

// uncrowd drops labels that are too long to stand side by side.
func uncrowd(ticks []plot.Tick) []plot.Tick {
	const room = 80 // characters along an axis
	longest := 0
	for _, t := range ticks {
		longest = max(longest, len(t.Label))
	}
	for i := range ticks {
		if i%(1+longest*len(ticks)/room) != 0 {
			ticks[i].Label = ""
		}
	}
	return ticks
}
