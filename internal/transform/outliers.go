package transform

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file finds what would ruin the standardising of a column: rounding, outliers and heavy tails.

const (
	// rounding is the relative difference that arithmetic leaves between numbers that are meant to be equal.
	rounding = 1e-14

	// Cells are outliers if they are few, and if no others come near them for so many doublings of the distance from the median.
	outlierGap, mostOutlierShare = 3, 0.05
	// leastInliers is the number of other cells that it takes to tell.
	leastInliers = 10

	// tailSample is the most cells that a typical value is taken from.
	tailSample = 10_000
)

// A tailRule says which columns are compressed, and how much.
type tailRule struct {
	// A tail is heavy if the root mean square distance from the median is ratio times the typical one. For a normal column it is 1.5.
	ratio float64
	// Within spread times the typical distance, the cells stay nearly as they are.
	spread float64
}

var (
	heavyTails  = tailRule{ratio: 5, spread: 2}   // for [Fit]
	skewedTails = tailRule{ratio: 2.3, spread: 1} // for [Extend]; an exponential distribution has a ratio of 2.2
)

// DifferByRounding is true of 0.3 and 0.1 + 0.2. Whole numbers, such as large serial numbers, are exact.
func DifferByRounding(lo, hi float64) bool {
	exact := numeric.IsWhole(lo) && numeric.IsWhole(hi)
	return !exact && hi-lo <= rounding*math.Abs(hi)
}

// distance returns |x − centre|, or the largest number if that overflows.
func distance(x, centre float64) float64 { return min(math.Abs(x-centre), math.MaxFloat64) }

// inlierReach returns how far the other cells reach from the centre, if some are outliers, and otherwise 0. It passes over NaN.
// The least and greatest of x are lo and hi.
func inlierReach(x []float64, centre, lo, hi float64) float64 {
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
	inliers := max(total-max(int(mostOutlierShare*float64(total)), 1), leastInliers)
	last, within := 0, 0 // the last octave of the inliers, and their number
	for o, count := range counts {
		if count == 0 {
			continue
		}
		if within >= inliers && o-last > outlierGap {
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

// isCrowdedNear reports whether too many cells come near the farthest for that to be an outlier. It spares a long column two passes.
func isCrowdedNear(sample []float64, centre, farthest float64) bool {
	near := 0
	for _, v := range sample {
		if distance(v, centre) > farthest/(1<<outlierGap) {
			near++
		}
	}
	return float64(near) > 4*mostOutlierShare*float64(len(sample))
}

// sampleOf returns a copy of x, or of evenly spaced cells of a long one. It rounds otherwise than numeric.Spaced, and stored
// runs depend on the cells that it picks.
func sampleOf(x []float64) []float64 {
	sample := make([]float64, min(len(x), tailSample))
	stride := float64(len(x)) / float64(len(sample))
	for i := range sample {
		sample[i] = x[int(float64(i)*stride)]
	}
	return sample
}

// spreadOf returns the Spread for a column whose tails are heavy even within the limit, and otherwise 0. A limit of 0 is none.
func (r tailRule) spreadOf(x []float64, centre, limit float64) float64 {
	var distances []float64
	for _, v := range sampleOf(x) {
		d := min(distance(v, centre), cmp.Or(limit, math.MaxFloat64))
		if d > 0 {
			distances = append(distances, d)
		}
	}
	if len(distances) < leastInliers {
		return 0
	}
	typical := numeric.Median(distances)
	squares := 0.0
	for _, d := range distances {
		squares += (d / typical) * (d / typical)
	}
	if squares <= r.ratio*r.ratio*float64(len(distances)) {
		return 0
	}
	return min(r.spread*typical, math.MaxFloat64)
}

// GrossOutliers returns a test for the values of x that are surely mistakes, or nil if none is. The least and greatest of x are lo and hi.
func GrossOutliers(x []float64, lo, hi float64) func(v float64) bool {
	const leastRatio = 30 // a cell nearer than this, as a multiple of the others' distance, may be the end of a true tail
	sample := slices.DeleteFunc(sampleOf(x), math.IsNaN)
	if len(sample) == 0 {
		return nil
	}
	centre := numeric.Median(sample)
	reach := inlierReach(x, centre, lo, hi)
	if reach == 0 {
		return nil
	}
	return func(v float64) bool { return distance(v, centre) > leastRatio*reach }
}
