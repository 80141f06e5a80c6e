package series

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Range holds the extremes of a series, which keep its forecasts from exploding. It is plain data, to be saved with a model.
type Range struct {
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Count int     `json:"count"` // of the values
}

// RangeOf passes over NaN.
func RangeOf(y []float64) (r Range) {
	for _, v := range y {
		r.Add(v)
	}
	return r
}

// Add takes in one more value, unless it is NaN.
func (r *Range) Add(v float64) {
	switch {
	case !numeric.IsFinite(v):
		return
	case r.Count == 0:
		r.Low, r.High = v, v
	}
	r.Low, r.High = min(r.Low, v), max(r.High, v)
	r.Count++
}

// IsFarFrom reports whether v lies outside r by more than its width.
func (r Range) IsFarFrom(v float64) bool { return v < 2*r.Low-r.High || v > 2*r.High-r.Low }

// Floor keeps v from going below zero, if the series never has.
func (r Range) Floor(v float64) float64 {
	if r.Low >= 0 {
		return max(v, 0)
	}
	return v
}

// Limit returns a forecast for so many steps ahead within its limits, and reports whether it lay beyond them.
// A forecast may leave the range by its width. A long one may go farther, so that a straight line is never cut off.
func (r Range) Limit(v float64, steps int) (limited float64, wasBeyond bool) {
	const rounding = 1e-9
	widths := max(1, 1.5*float64(steps)/float64(max(r.Count-1, 1)))
	low, high := (1+widths)*r.Low-widths*r.High, (1+widths)*r.High-widths*r.Low
	limited = min(max(v, low), high)
	return limited, math.Abs(r.Floor(v)-r.Floor(limited)) > rounding*math.Abs(v)
}
