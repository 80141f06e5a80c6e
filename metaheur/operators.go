package metaheur

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// usualPack is the population of algorithms whose source states none.
const usualPack = 30

// encircle is the GWO step. It sets dst, which must not be x, to the mean over
// the three leaders L of L − A·|C·L − x|, where A = a(2u − 1) and C = 2u.
func (l leaders) encircle(dst, x []float64, a float64, rnd *Rand) {
	clear(dst)
	for rank := range 3 {
		kernel.Guide(dst, x, l.at(rank), rnd.vector(), rnd.vector(), a, 1./3)
	}
}

// addDifference sets dst to base + s·(a − b).
func addDifference(dst, base []float64, s float64, a, b []float64) {
	base, a, b = base[:len(dst)], a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = base[j] + s*(a[j]-b[j])
	}
}

// addRandomDifference sets dst to base + u·(a − b), coordinate by coordinate.
func addRandomDifference(dst, base, u, a, b []float64) {
	base, u, a, b = base[:len(dst)], u[:len(dst)], a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = base[j] + u[j]*(a[j]-b[j])
	}
}

// midpoint puts each stray coordinate of x halfway between the bound it crossed and the parent's.
func (r *Run) midpoint(x, parent []float64) {
	lower, upper := r.Bounds()
	for j, v := range x {
		if v < lower[j] {
			x[j] = (lower[j] + parent[j]) / 2
		} else if v > upper[j] {
			x[j] = (upper[j] + parent[j]) / 2
		}
	}
}

// crossBinomial keeps each coordinate of the mutant x with probability rate, and one in any case.
// The others come from the parent.
func crossBinomial(x, parent []float64, rate float64, rnd *Rand) {
	forced := rnd.IntN(len(x))
	kept := x[forced]
	for j, u := range rnd.vector() {
		if u >= rate {
			x[j] = parent[j]
		}
	}
	x[forced] = kept
}

// roulette draws an index in proportion to its weight, given the weights' running sums.
func roulette(sums []float64, rnd *Rand) int {
	i, _ := slices.BinarySearch(sums, rnd.Float64()*sums[len(sums)-1])
	return min(i, len(sums)-1)
}

// sinOrCos returns the sine or the cosine of an angle, by a fair coin.
func sinOrCos(angle float64, rnd *Rand) float64 {
	if rnd.chance(0.5) {
		return math.Sin(angle)
	}
	return math.Cos(angle)
}

func squaredDistance(a, b []float64) (sum float64) {
	for j, v := range a {
		sum += (v - b[j]) * (v - b[j])
	}
	return sum
}

// finite reports whether a cost stands for a number that sums and ratios can use.
func finite(cost float64) bool { return math.Abs(cost) < math.MaxFloat64 }
