package series

import (
	"math"
	"slices"
)

// Interpolate returns y with each NaN on the straight line between its neighbours. At either end, the nearest value stands in.
// Without any value it returns zeros.
func Interpolate(y []float64) []float64 {
	filled := slices.Clone(y)
	known := -1 // the last time with a value
	for t, v := range y {
		if math.IsNaN(v) {
			continue
		}
		for gap := known + 1; gap < t; gap++ {
			filled[gap] = v
			if known >= 0 {
				filled[gap] += (y[known] - v) * float64(t-gap) / float64(t-known)
			}
		}
		known = t
	}
	for gap := known + 1; gap < len(y); gap++ {
		filled[gap] = 0
		if known >= 0 {
			filled[gap] = y[known]
		}
	}
	return filled
}

// Changes returns the difference of each value from the one before.
func Changes(y []float64) []float64 {
	changes := make([]float64, max(len(y)-1, 0))
	for t := range changes {
		changes[t] = y[t+1] - y[t]
	}
	return changes
}

// HoldLast returns x with the last known value in place of each NaN. Before the first, that one stands in.
func HoldLast(x []float64) []float64 {
	held := Interpolate(x)
	for t := 1; t < len(x); t++ {
		if math.IsNaN(x[t]) {
			held[t] = held[t-1]
		}
	}
	return held
}
