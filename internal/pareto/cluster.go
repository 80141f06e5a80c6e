package pareto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// representatives returns the indices of at most n normalised points: the best in each objective, and one from each cluster of k-means.
func representatives(points [][]float64, n int) []int {
	const rounds = 6
	ends := extremes(points)
	if n <= len(ends) {
		return ends[:n]
	}
	chosen := farthestFirst(points, ends, n)
	centres := make([][]float64, len(chosen))
	for c, i := range chosen {
		centres[c] = slices.Clone(points[i])
	}
	clusters := make([][]int, len(centres))
	for range rounds {
		assign(clusters, points, centres)
		for c := len(ends); c < len(centres); c++ {
			moveToMean(centres[c], points, clusters[c])
		}
	}
	chosen = slices.Clone(ends)
	for c := len(ends); c < len(centres); c++ {
		if len(clusters[c]) > 0 {
			chosen = append(chosen, bestNear(centres[c], points, clusters[c]))
		}
	}
	return chosen
}

// farthestFirst adds to the first points, again and again, the one that is farthest from all so far.
func farthestFirst(points [][]float64, first []int, n int) []int {
	chosen := slices.Clone(first)
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(points))
	for c := 0; len(chosen) < n; c++ {
		latest := points[chosen[c]]
		for i, p := range points {
			gaps[i] = min(gaps[i], numeric.SquaredDistance(p, latest))
		}
		if c == len(chosen)-1 {
			chosen = append(chosen, floats.MaxIdx(gaps))
		}
	}
	return chosen
}

// assign lists, for each centre, the points that it is nearest to.
func assign(clusters [][]int, points, centres [][]float64) {
	for c := range clusters {
		clusters[c] = clusters[c][:0]
	}
	for i, p := range points {
		nearest, least := 0, math.Inf(1)
		for c, centre := range centres {
			distance := numeric.SquaredDistance(p, centre)
			if distance < least {
				nearest, least = c, distance
			}
		}
		clusters[nearest] = append(clusters[nearest], i)
	}
}

func moveToMean(centre []float64, points [][]float64, cluster []int) {
	if len(cluster) == 0 {
		return
	}
	clear(centre)
	for _, i := range cluster {
		floats.AddScaled(centre, 1/float64(len(cluster)), points[i])
	}
}

// bestNear returns the member of a cluster that falls least short of its centre. So it prefers one that lies ahead of the others.
func bestNear(centre []float64, points [][]float64, cluster []int) int {
	best, least := none, math.Inf(1)
	for _, i := range cluster {
		shortfall := math.Inf(-1)
		for k, v := range points[i] {
			shortfall = max(shortfall, v-centre[k])
		}
		if shortfall < least {
			best, least = i, shortfall
		}
	}
	return best
}
