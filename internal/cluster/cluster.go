// Package cluster places the first centres of RBF units and fuzzy rules.
package cluster

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const lloydRounds = 10

// KMeans returns k centres for at least one row, seeded by k-means++. With
// fewer than k distinct rows, some centres coincide.
func KMeans(rows [][]float64, k int, rnd *rand.Rand) [][]float64 {
	centres := [][]float64{slices.Clone(rows[rnd.IntN(len(rows))])}
	squares, sums := slices.Repeat([]float64{math.Inf(1)}, len(rows)), make([]float64, len(rows))
	for len(centres) < k {
		for i, row := range rows {
			squares[i] = min(squares[i], squared(row, centres[len(centres)-1]))
		}
		floats.CumSum(sums, squares)
		i, _ := slices.BinarySearch(sums, rnd.Float64()*sums[len(sums)-1])
		centres = append(centres, slices.Clone(rows[min(i, len(rows)-1)]))
	}
	members := make([][]int, k)
	for range lloydRounds {
		for i, row := range rows {
			c, _ := Nearest(centres, row)
			members[c] = append(members[c], i)
		}
		for c, centre := range centres {
			if len(members[c]) > 0 {
				clear(centre)
			}
			for _, i := range members[c] {
				floats.AddScaled(centre, 1/float64(len(members[c])), rows[i])
			}
			members[c] = members[c][:0]
		}
	}
	return centres
}

// Nearest returns the index of the centre nearest to x, and its distance.
func Nearest(centres [][]float64, x []float64) (index int, distance float64) {
	least := math.Inf(1)
	for c, centre := range centres {
		if d := squared(centre, x); d < least {
			index, least = c, d
		}
	}
	return index, math.Sqrt(least)
}

// Spacing returns the mean distance from centre c to its two nearest distinct neighbours, or 1 if it has none.
func Spacing(centres [][]float64, c int) float64 {
	var distances []float64
	for _, other := range centres {
		if d := squared(centres[c], other); d > 0 {
			distances = append(distances, math.Sqrt(d))
		}
	}
	if len(distances) == 0 {
		return 1
	}
	slices.Sort(distances)
	return (distances[0] + distances[min(1, len(distances)-1)]) / 2
}

func squared(a, b []float64) (sum float64) {
	for j, v := range a {
		sum += (v - b[j]) * (v - b[j])
	}
	return sum
}
