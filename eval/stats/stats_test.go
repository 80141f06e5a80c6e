package stats_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/eval/stats"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// samples have many ties and some infinities, and sizes on both sides of the exact tests' limits.
func samples() *rapid.Generator[[]float64] {
	value := rapid.SampledFrom([]float64{0, 1, -1, 2, -2, 3, 1e-300, 1e300, math.Inf(1), math.Inf(-1)})
	return rapid.OneOf(rapid.SliceOfN(value, 1, 20), rapid.SliceOfN(value, 40, 80))
}

func must[T stats.Test | stats.Ranking | float64 | []float64 | [][]stats.Test](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestRankSumProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := samples().Draw(t, "x"), samples().Draw(t, "y")
		before := slices.Concat(x, y)
		xy, yx := must(stats.RankSum(x, y)), must(stats.RankSum(y, x))
		if !near(xy.P, yx.P) || xy.Sign != -yx.Sign {
			t.Errorf("not symmetric: %+v, %+v", xy, yx)
		}
		if !(xy.P > 0 && xy.P <= 1) || xy.Exact && xy.P*(1+1e-9) < stats.RankSumMinP(len(x), len(y)) {
			t.Errorf("p is out of range: %+v", xy)
		}
		u := 0.0
		for _, a := range x {
			for _, b := range y {
				if a > b {
					u++
				} else if a == b {
					u += 0.5
				}
			}
		}
		if a := must(stats.VarghaDelaney(x, y)); xy.Statistic != u || a != u/float64(len(x)*len(y)) {
			t.Errorf("U = %v and A = %v, but counting gives U = %v", xy.Statistic, a, u)
		}
		if !slices.Equal(before, slices.Concat(x, y)) {
			t.Error("the samples were changed")
		}
	})
}

func TestSignedRankProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := samples().Draw(t, "d")
		mirrored := append(floats.ScaleTo(make([]float64, len(d)), -1, d), 0)
		a, b := must(stats.SignedRank(d)), must(stats.SignedRank(mirrored))
		if !near(a.P, b.P) || a.Statistic != b.Statistic || a.Sign != -b.Sign {
			t.Errorf("not symmetric: %+v, %+v", a, b)
		}
		if !(a.P > 0 && a.P <= 1) || a.Exact && a.P < stats.SignedRankMinP(len(d)) {
			t.Errorf("p is out of range: %+v", a)
		}
	})
}

func TestHolmRejectsStepByStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const alpha = 0.05
		p := rapid.SliceOf(rapid.Float64Range(0, 0.1)).Draw(t, "p")
		largestRejected := -1.0
		for step, v := range slices.Sorted(slices.Values(p)) {
			if v*float64(len(p)-step) > alpha {
				break
			}
			largestRejected = v
		}
		for i, adjusted := range must(stats.Holm(p)) {
			if adjusted < p[i] || adjusted > 1 || (adjusted <= alpha) != (p[i] <= largestRejected) {
				t.Errorf("%v was adjusted to %v", p[i], adjusted)
			}
		}
	})
}

func TestExtremes(t *testing.T) {
	low, high, zeros := []float64{1, 2, 3, 4}, []float64{5, 6, 7, 8, 9}, make([]float64, 60)
	if got := must(stats.RankSum(low, high)); got.Sign != -1 || !near(got.P, stats.RankSumMinP(4, 5)) {
		t.Errorf("separated samples: %+v", got)
	}
	if got := must(stats.SignedRank(high)); got.Sign != 1 || got.P != stats.SignedRankMinP(5) {
		t.Errorf("positive differences: %+v", got)
	}
	for _, got := range []stats.Test{must(stats.RankSum(zeros, zeros)), must(stats.RankSum(zeros[:3], zeros)), must(stats.SignedRank(zeros))} {
		if got.P != 1 || got.Sign != 0 {
			t.Errorf("all tied: %+v", got)
		}
	}
	if r := must(stats.Friedman([][]float64{zeros, zeros})); !math.IsNaN(r.P) || !math.IsNaN(r.FP) || r.MeanRanks[0] != 30.5 {
		t.Errorf("all tied: %+v", r)
	}
	if r := must(stats.Friedman([][]float64{low, low})); r.Statistic != 6 || !math.IsInf(r.F, 1) || r.FP != 0 || !near(stats.FriedmanMinP(4, 2), 1.0/24) {
		t.Errorf("full agreement: %+v", r)
	}
	if r := must(stats.Friedman([][]float64{low})); r.Statistic != 3 || !math.IsNaN(r.FP) {
		t.Errorf("one block: %+v", r)
	}
}

func TestBadInput(t *testing.T) {
	ok, nan := []float64{1, 2}, []float64{1, math.NaN()}
	errs := map[string]error{}
	_, errs["empty sample"] = stats.RankSum(ok, nil)
	_, errs["NaN in a sample"] = stats.VarghaDelaney(nan, ok)
	_, errs["NaN difference"] = stats.SignedRank(nan)
	_, errs["no blocks"] = stats.Friedman(nil)
	_, errs["ragged blocks"] = stats.Friedman([][]float64{ok, {1}})
	_, errs["no such treatment"] = stats.Ranking{}.Compare(0, 1)
	_, errs["p above 1"] = stats.Holm(ok)
	_, errs["one treatment"] = stats.CriticalDifference(1, 5, 0.05)
	_, errs["NaN level"] = stats.CriticalDifference(3, 5, math.NaN())
	for name, err := range errs {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestBlocksThatAgreeGiveTheLeastP(t *testing.T) {
	for _, size := range [][2]int{{1, 3}, {2, 1}, {2, 8}, {7, 30}, {26, 60}} {
		k, n := size[0], size[1]
		block := make([]float64, k)
		for i := range block {
			block[i] = float64(i)
		}
		tests := must(stats.CompareMeanRanks(slices.Repeat([][]float64{block}, n)))
		if want := stats.MeanRanksMinP(k, n); !near(tests[0][k-1].P, want) || tests[k-1][0].P != tests[0][k-1].P || tests[0][0].P != 1 {
			t.Errorf("%d treatments in %d blocks: %+v, want p = %g for the last", k, n, tests[0], want)
		}
	}
}
