// Package spaced samples a long table without drawing random numbers.
package spaced

// Indices returns at most so many of the numbers below n, evenly spaced and in order.
func Indices(n, most int) []int {
	picks := make([]int, min(n, most))
	for i := range picks {
		picks[i] = i * n / len(picks)
	}
	return picks
}
