package numeric

import "math/rand/v2"

// Shuffle gives the order that rng.Shuffle does. It draws many places before it visits them, so that a long slice's cache misses overlap.
func Shuffle[E any](rng *rand.Rand, s []E) {
	var places [64]int
	for last := len(s) - 1; last > 0; last -= len(places) {
		drawn := places[:min(len(places), last)]
		for k := range drawn {
			drawn[k] = rng.IntN(last - k + 1)
		}
		for k, j := range drawn {
			s[last-k], s[j] = s[j], s[last-k]
		}
	}
}

// Perm gives the result of rng.Perm, as quickly as Shuffle.
func Perm(rng *rand.Rand, n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	Shuffle(rng, order)
	return order
}
