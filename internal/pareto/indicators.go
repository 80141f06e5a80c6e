package pareto

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// IGD returns the inverted generational distance: the mean, over the reference points, of the distance to the nearest of points.
// It is +Inf without points, and NaN without reference points.
func IGD(points, reference [][]float64) float64 {
	return meanLeastDistance(points, reference, numeric.SquaredDistance)
}

// IGDPlus is [IGD] with a distance that counts only the objectives in which a point is worse (Ishibuchi et al. 2015).
// So a set never scores worse than one that it dominates.
func IGDPlus(points, reference [][]float64) float64 {
	return meanLeastDistance(points, reference, squaredExcess)
}

func meanLeastDistance(points, reference [][]float64, squared func(point, target []float64) float64) float64 {
	sum := 0.0
	for _, target := range reference {
		least := math.Inf(1)
		for _, p := range points {
			least = min(least, squared(p, target))
		}
		sum += math.Sqrt(least)
	}
	return sum / float64(len(reference))
}

func squaredExcess(point, target []float64) (sum float64) {
	for k, v := range point {
		excess := max(v-target[k], 0)
		sum += excess * excess
	}
	return sum
}
