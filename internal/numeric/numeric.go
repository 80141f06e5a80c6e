// Package numeric holds the small routines on numbers and slices that gonum and the standard library lack.
package numeric

import (
	"math"
	"slices"
	"strconv"
)

// Extremes returns the least and the greatest of the values that are not NaN. Without any, lo is above hi.
func Extremes(x []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	return lo, hi
}

// IsFinite reports whether v is neither NaN nor an infinity.
func IsFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// DivideUp returns a/b, rounded up.
func DivideUp(a, b int) int { return (a + b - 1) / b }

// Resize returns s with length n, and whatever contents. One that is outgrown gains half, in case it grows a little at a time.
func Resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, max(n, cap(s)*3/2))
	}
	return s[:n]
}

// Spaced returns at most so many of the numbers below n, evenly spaced and in order. It samples a long table without random numbers.
func Spaced(n, most int) []int {
	picks := make([]int, min(n, most))
	for i := range picks {
		picks[i] = i * n / len(picks)
	}
	return picks
}

// IsWhole reports whether v has no fraction.
func IsWhole(v float64) bool { return v == math.Trunc(v) }

// Significant rounds v to so many decimal digits, which makes it short in a file.
func Significant(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it is a number
	return short
}

// SortedPresent returns a sorted copy of the values that are not NaN.
func SortedPresent(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(sorted)
	return sorted
}

// SquaredDistance returns the square of the Euclidean distance.
func SquaredDistance(a, b []float64) (sum float64) {
	b = b[:len(a)] // spares the loop its bounds checks
	for j, v := range a {
		sum += (v - b[j]) * (v - b[j])
	}
	return sum
}
