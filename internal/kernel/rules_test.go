package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheRoutinesOfBoosting(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for n := range 6 {
			strength, x, g, w := randomLines(rnd, n, 1), randomLines(rnd, n, 1), randomLines(rnd, n, 1), randomLines(rnd, n, 1)
			f := &Affine{float32(rnd.NormFloat64()), float32(rnd.NormFloat64())}
			affine := func(j, r int) float64 { return float64(f[0])*float64(x[j][r]) + float64(f[1]) }
			h := func(j, r int) float64 { return math.Max(0, float64(strength[j][r])-math.Max(0, affine(j, r))) }

			dst := make([]Line, n+1)
			Restrict(dst[:n], strength, x, f)
			expect(t, "restrict", dst[:n], 1e-6, h)
			WeightedResiduals(dst[:n], x, g, w)
			expect(t, "residuals", dst[:n], 1e-6, func(j, r int) float64 { return float64(w[j][r]) * float64(g[j][r]-x[j][r]) })
			WeightedVariances(dst[:n], x, w)
			expect(t, "variances", dst[:n], 1e-6, func(j, r int) float64 { return float64(w[j][r]) * float64(x[j][r]) * (1 - float64(x[j][r])) })
			copy(dst, g)
			AddAffine(dst[:n], x, f)
			expect(t, "addAffine", dst[:n], 1e-6, func(j, r int) float64 { return float64(g[j][r]) + affine(j, r) })
			copy(dst, g)
			Divide(dst[:n], w)
			expect(t, "divide", dst[:n], 1e-6, func(j, r int) float64 { return float64(g[j][r]) / float64(w[j][r]) })
			if dst[n] != (Line{}) {
				t.Fatal("wrote past the end")
			}

			var want [3]float64
			for j := range n {
				for r := range Rows {
					want[0] += float64(g[j][r]) * h(j, r)
					want[1] += float64(w[j][r]) * h(j, r)
					want[2] += float64(w[j][r]) * h(j, r) * h(j, r)
				}
			}
			got := [3]float32{9, 9, 9}
			RuleSums(&got, strength, x, g, w, f)
			for k := range got {
				if !(math.Abs(float64(got[k])-want[k]) < 1e-4) {
					t.Fatalf("the sums over %d lines are %v, want %v", n, got, want)
				}
			}
		}
	})
}

func TestRulesSumToTheSameBitsOnEveryPath(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for outputs := 1; outputs <= 3; outputs++ {
			const inputs = 5
			x := make([]Line64, inputs)
			for j := range x {
				for r := range Rows {
					x[j][r] = rnd.NormFloat64()
				}
			}
			var code RuleCode
			want := make([]Line64, outputs+1)
			for i := range 40 {
				var ramps []Ramp
				for range i % 5 {
					ramps = append(ramps, Ramp{Input: rnd.IntN(inputs), Full: rnd.NormFloat64(), Slope: rnd.NormFloat64()})
				}
				weights := []float64{rnd.NormFloat64(), rnd.NormFloat64(), rnd.NormFloat64()}[:outputs]
				code.Add(ramps, weights)
				for r := range Rows {
					strength := 1.0
					for _, ramp := range ramps {
						strength -= math.Max(0, (ramp.Full-x[ramp.Input][r])*ramp.Slope)
					}
					for k, w := range weights {
						want[k][r] += float64(w * math.Max(0, strength))
					}
				}
			}
			got := make([]Line64, outputs+1)
			code.AddTile(got, x)
			if !slices.Equal(got, want) {
				t.Fatalf("a tile gave\n%v, want\n%v", got, want)
			}
			alone := make([]float64, outputs)
			code.AddRow(alone, []float64{x[0][7], x[1][7], x[2][7], x[3][7], x[4][7]})
			if last := outputs - 1; alone[0] != want[0][7] || alone[last] != want[last][7] {
				t.Fatalf("a row alone gave %v", alone)
			}
		}
	})
}
