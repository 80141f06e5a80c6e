package pareto_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// tiedPoints draws from few levels, so that ties and copies are common.
func tiedPoints(t *rapid.T) [][]float64 {
	m := rapid.IntRange(1, 5).Draw(t, "objectives")
	level := rapid.Map(rapid.IntRange(0, rapid.IntRange(1, 30).Draw(t, "levels")), func(v int) float64 { return float64(v - 3) })
	return rapid.SliceOfN(rapid.SliceOfN(level, m, m), 30, 80).Draw(t, "points")
}

// beats is the definition: constrained dominance, and then the earlier of two copies.
func beats(points [][]float64, violations []float64, a, b int) bool {
	if violations[a] != violations[b] {
		return violations[a] < violations[b]
	}
	better, worse := false, false
	for k := range points[a] {
		better = better || points[a][k] < points[b][k]
		worse = worse || points[a][k] > points[b][k]
	}
	return !worse && (better || a < b)
}

func TestFrontsAgreeWithTheDefinition(t *testing.T) {
	var sorter pareto.Sorter // one for all, so that stale scratch space would show
	rapid.Check(t, func(t *rapid.T) {
		points := tiedPoints(t)
		violations := make([]float64, len(points))
		left := make([]int, len(points))
		for i := range points {
			left[i] = i
			if rapid.IntRange(0, 5).Draw(t, "infeasible") == 5 {
				violations[i] = 2 + math.Sin(float64(i))
			}
		}
		for rank, front := range sorter.Fronts(points, violations) {
			want := slices.DeleteFunc(slices.Clone(left), func(b int) bool {
				return slices.ContainsFunc(left, func(a int) bool { return beats(points, violations, a, b) })
			})
			if got := slices.Sorted(slices.Values(front)); !slices.Equal(got, want) {
				t.Fatalf("front %d is %v, want %v", rank, got, want)
			}
			left = slices.DeleteFunc(left, func(i int) bool { return slices.Contains(want, i) })
		}
		if len(left) > 0 {
			t.Fatalf("%v are in no front", left)
		}
		first := sorter.Fronts(points, make([]float64, len(points)))[0]
		if got := pareto.NonDominated(points); !slices.Equal(got, first) {
			t.Fatalf("NonDominated gives %v, want %v", got, first)
		}
	})
}

func TestDominatesNeedsOneGainAndNoLoss(t *testing.T) {
	a := []float64{1, 2}
	if !pareto.Dominates(a, []float64{1, 3}) || pareto.Dominates(a, a) || pareto.Dominates(a, []float64{0, 3}) {
		t.Error("wrong dominance")
	}
}

func TestCrowdingByHand(t *testing.T) {
	points := [][]float64{{0, 20}, {4, 12}, {4.5, 11}, {5.1, 9.8}, {8, 4}, {10, 0}}
	front, inf := []int{0, 1, 2, 3, 4, 5}, math.Inf(1)
	var c pareto.Crowding
	expect := func(want ...float64) {
		t.Helper()
		if !floats.EqualApprox(c.Distances, want, 1e-12) {
			t.Errorf("got %v, want %v", c.Distances, want)
		}
	}
	c.Measure(points, front)
	expect(inf, 0.9, 0.22, 0.7, 0.98, inf)
	c.Truncate(2)
	expect(inf, 0.9, pareto.Removed, pareto.Removed, 0.98, inf)
	c.Measure(points, front)
	c.Prune(1)
	expect(inf, 1.02, pareto.Removed, 0.8, 0.98, inf)
}

// line returns n points of a straight front that are far denser at one end, in units that differ by a million.
func line(n int) (points [][]float64) {
	for i := range n {
		u := math.Pow(float64(i)/float64(n-1), 3)
		points = append(points, []float64{u, 1e6 * (1 - u)})
	}
	return points
}

func TestSubsetIsEvenAndHasTheEnds(t *testing.T) {
	points := line(5000)
	chosen := pareto.Pick(points, pareto.Subset(points, 41))
	if len(chosen) != 41 || chosen[0][0] != 0 || chosen[40][0] != 1 {
		t.Fatalf("%d points from %v to %v", len(chosen), chosen[0], chosen[len(chosen)-1])
	}
	for i, p := range chosen[1:] {
		if gap := 40 * (p[0] - chosen[i][0]); gap < 0.6 || gap > 1.5 {
			t.Errorf("gap %d is %.2f times the mean", i, gap)
		}
	}
}

func TestSubsetDropsAPointThatPaysMuchForNothing(t *testing.T) {
	points := append(line(500), []float64{-1e-9, 1e9})
	if chosen := pareto.Subset(points, 20); len(chosen) != 20 || slices.Contains(chosen, 500) {
		t.Errorf("chose %v", chosen)
	}
}

func TestSubsetsOfAwkwardFronts(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 1), rapid.SampledFrom([]float64{0, 5e-324, math.Inf(-1), math.MaxFloat64}))
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.IntRange(2, 6).Draw(t, "objectives")
		points := rapid.SliceOfN(rapid.SliceOfN(value, m, m), 100, 200).Draw(t, "points")
		front := pareto.Pick(points, pareto.NonDominated(points))
		n := rapid.IntRange(1, 12).Draw(t, "n")
		chosen := pareto.Subset(front, n)
		if len(chosen) == 0 || len(chosen) > n || len(slices.Compact(slices.Clone(chosen))) < len(chosen) {
			t.Fatalf("chose %v of %d, for %d", chosen, len(front), n)
		}
		if thinned := pareto.Thin(front, n); len(thinned) == 0 || len(thinned) > n+m {
			t.Fatalf("thinned %d to %d, for %d", len(front), len(thinned), n)
		}
	})
}

func TestOneOutstandingValueDoesNotEmptyASubset(t *testing.T) {
	for _, outstanding := range []float64{-1e6, math.Inf(-1)} {
		front := [][]float64{{outstanding, 1}}
		for i := 1.0; i <= 200; i++ {
			front = append(front, []float64{i / 200, 1 - i/200})
		}
		if got := pareto.Subset(front, 20); len(got) != 20 || got[0] != 0 || got[19] != 200 {
			t.Errorf("beside %v, the subset is %v", outstanding, got)
		}
	}
}

func TestPruningUpdatesTheNeighboursOnBothSides(t *testing.T) {
	// On one objective, a member has each neighbour only once.
	var c pareto.Crowding
	c.Measure([][]float64{{0}, {3}, {4}, {5}, {8}}, []int{0, 1, 2, 3, 4})
	c.Prune(1)
	if want := []float64{math.Inf(1), 5. / 8, pareto.Removed, 5. / 8, math.Inf(1)}; !slices.Equal(c.Distances, want) {
		t.Errorf("got %v", c.Distances)
	}
}
