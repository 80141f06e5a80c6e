package datasets

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file finds what would ruin the standardising of a column: rounding, wild cells and heavy tails.

const (
	// rounding is the relative difference that arithmetic leaves between numbers that are meant to be equal.
	rounding = 1e-14

	// Cells are wild if they are few, and if no others come near them for so many doublings of the distance from the median.
	wildGap, mostWildShare = 3, 0.05
	// leastOrdinary is the number of other cells that it takes to tell.
	leastOrdinary = 10

	// A tail is heavy if the root mean square distance from the median is so many times the typical one. For a normal column it is 1.5.
	heavyRatio = 5
	// tailSample is the most cells that a typical value is taken from.
	tailSample = 10_000
)

// learnRobustScale is learnScale for an input with the Robust scaling.
func (f *Feature) learnRobustScale(x []float64) {
	f.learnScale(x, Standard, false) // which leaves Fill in place of the missing values
	lo, hi := f.Low, f.High
	if lo >= hi {
		return
	}
	if differByRounding(lo, hi) {
		f.Limit = hi - lo
		f.Offset = 0
		f.Scale = max(math.Abs(f.Fill), 1)
		return
	}
	f.Limit = ordinaryReach(x, f.Fill, lo, hi)
	f.Spread = f.heavySpread(x)
	if !f.isTamed() {
		return
	}
	for i, v := range x {
		x[i] = f.tamed(v)
	}
	var standard Feature
	standard.learnScale(x, Standard, false)
	f.Offset = standard.Offset
	f.Scale = standard.Scale
}

// differByRounding is true of 0.3 and 0.1 + 0.2. Whole numbers, such as large serial numbers, are exact.
func differByRounding(lo, hi float64) bool {
	exact := isWhole(lo) && isWhole(hi)
	return !exact && hi-lo <= rounding*math.Abs(hi)
}

// distance returns |x − centre|, or the largest number if that overflows.
func distance(x, centre float64) float64 { return min(math.Abs(x-centre), math.MaxFloat64) }

// ordinaryReach returns how far the other cells reach from the centre, if some are wild, and otherwise 0. It passes over NaN.
// The least and greatest of x are lo and hi.
func ordinaryReach(x []float64, centre, lo, hi float64) float64 {
	farthest := max(distance(lo, centre), distance(hi, centre))
	if len(x) > tailSample && isCrowdedNear(sampleOf(x), centre, farthest) {
		return 0
	}
	// Cells are counted by the binary exponent of their distance. Those at the centre tell nothing of the spread.
	var counts [2048]int
	octave := func(d float64) int { return int(math.Float64bits(d) >> 52) }
	total := 0
	for _, v := range x {
		d := distance(v, centre)
		if d > 0 {
			counts[octave(d)]++
			total++
		}
	}
	ordinary := max(total-max(int(mostWildShare*float64(total)), 1), leastOrdinary)
	last, within := 0, 0 // the last octave of the ordinary cells, and their number
	for o, count := range counts {
		if count == 0 {
			continue
		}
		if within >= ordinary && o-last > wildGap {
			break
		}
		last = o
		within += count
	}
	if within == total {
		return 0
	}
	reach := 0.0
	for _, v := range x {
		d := distance(v, centre)
		if octave(d) <= last && d > reach {
			reach = d
		}
	}
	return reach
}

// isCrowdedNear reports whether too many cells come near the farthest for that to be wild. It spares a long column two passes.
func isCrowdedNear(sample []float64, centre, farthest float64) bool {
	near := 0
	for _, v := range sample {
		if distance(v, centre) > farthest/(1<<wildGap) {
			near++
		}
	}
	return float64(near) > 4*mostWildShare*float64(len(sample))
}

// heavySpread returns the Spread for a column whose tails are heavy even within f.Limit, and otherwise 0.
func (f *Feature) heavySpread(x []float64) float64 {
	var distances []float64
	for _, v := range sampleOf(x) {
		d := math.Abs(f.limited(v))
		if d > 0 {
			distances = append(distances, d)
		}
	}
	if len(distances) < leastOrdinary {
		return 0
	}
	typical := numeric.Median(distances)
	squares := 0.0
	for _, d := range distances {
		squares += (d / typical) * (d / typical)
	}
	if squares <= heavyRatio*heavyRatio*float64(len(distances)) {
		return 0
	}
	return min(2*typical, math.MaxFloat64) // the middle half of the cells then stays nearly as it is
}

// sampleOf returns a copy of x, or of evenly spaced cells of a long one.
func sampleOf(x []float64) []float64 {
	sample := make([]float64, min(len(x), tailSample))
	stride := float64(len(x)) / float64(len(sample))
	for i := range sample {
		sample[i] = x[int(float64(i)*stride)]
	}
	return sample
}

func (f *Feature) isTamed() bool { return f.Limit > 0 || f.Spread > 0 }

// limited returns x − Fill, within the Limit.
func (f *Feature) limited(x float64) float64 {
	d := distance(x, f.Fill)
	if f.Limit > 0 {
		d = min(d, f.Limit)
	}
	return math.Copysign(d, x-f.Fill)
}

// tamed returns what takes the place of x in a feature with a Limit or a Spread.
func (f *Feature) tamed(x float64) float64 {
	d := f.limited(x)
	if f.Spread == 0 {
		return d
	}
	ratio := min(math.Abs(d)/f.Spread, math.MaxFloat64)
	return math.Copysign(math.Asinh(ratio), d)
}
