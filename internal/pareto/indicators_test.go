package pareto

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// gridPoints have whole values below side, so that many are equal in some objective or in all.
func gridPoints(rnd *rand.Rand, n, objectives, side int) [][]float64 {
	points := make([][]float64, n)
	for i := range points {
		for range objectives {
			points[i] = append(points[i], float64(rnd.IntN(side)))
		}
	}
	return points
}

// dominatedCells counts the unit cells below reference whose least corner some point is no worse than.
func dominatedCells(points [][]float64, reference, corner []float64) (n float64) {
	if len(corner) < len(reference) {
		for v := 0.0; v < reference[len(corner)]; v++ {
			n += dominatedCells(points, reference, append(corner, v))
		}
		return n
	}
	if slices.ContainsFunc(points, func(p []float64) bool { return isNoWorse(p, corner) }) {
		return 1
	}
	return 0
}

func TestHypervolumeCountsTheDominatedCells(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	for i, side := range []int{9, 20, 9, 6, 4} {
		objectives := i + 1
		for range 100 {
			points := gridPoints(rnd, rnd.IntN(25), objectives, side)
			reference := gridPoints(rnd, 1, objectives, 3)[0]
			floats.AddConst(float64(side-2), reference) // some points lie on it or beyond
			before := slices.Concat(points...)
			got, want := Hypervolume(points, reference), dominatedCells(points, reference, nil)
			if got != want || !slices.Equal(slices.Concat(points...), before) {
				t.Fatalf("%v up to %v: got %v, want %v, or the points changed", points, reference, got, want)
			}
		}
	}
}

func TestDistancesWorkedByHand(t *testing.T) {
	points, reference := [][]float64{{3, 4}, {10, -5}}, [][]float64{{0, 0}, {10, 0}, {3, 6}}
	if got := IGD(points, reference); got != (5+5+2)/3.0 {
		t.Errorf("IGD is %v", got)
	}
	if got := IGDPlus(points, reference); got != (5+0+0)/3.0 {
		t.Errorf("IGD+ is %v", got)
	}
	if !math.IsInf(IGD(nil, reference), 1) || !math.IsNaN(IGDPlus(points, nil)) {
		t.Error("an empty set has a finite score")
	}
}

// IGD+ is the distance from each reference point to the region that the points dominate.
func TestDistancesFollowTheirDefinitions(t *testing.T) {
	rnd := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		objectives := 1 + rnd.IntN(5)
		points, reference := gridPoints(rnd, 1+rnd.IntN(9), objectives, 20), gridPoints(rnd, 8, objectives, 20)
		var want, wantPlus float64
		for _, z := range reference {
			var toPoints, toRegions []float64
			for _, p := range points {
				nearestDominated := slices.Clone(z)
				for k, v := range p {
					nearestDominated[k] = max(v, z[k])
				}
				toPoints = append(toPoints, floats.Distance(z, p, 2))
				toRegions = append(toRegions, floats.Distance(z, nearestDominated, 2))
			}
			want += slices.Min(toPoints) / 8
			wantPlus += slices.Min(toRegions) / 8
		}
		got := []float64{IGD(points, reference), IGDPlus(points, reference)}
		if !floats.EqualApprox(got, []float64{want, wantPlus}, 1e-12) {
			t.Fatalf("%v to %v: got %v, want %v and %v", points, reference, got, want, wantPlus)
		}
	}
}
