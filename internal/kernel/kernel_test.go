package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// onEveryPath runs a test once for each table that this CPU supports.
func onEveryPath(t *testing.T, test func(t *testing.T, rnd *rand.Rand)) {
	defer func(saved table) { active = saved }(active)
	for _, active = range append(supported(), portable) {
		t.Run(active.name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func randomLines(rnd *rand.Rand, n int, scale float64) []Line {
	x := make([]Line, n)
	apply(x, func(float32) float32 { return float32(scale * rnd.NormFloat64()) })
	return x
}

func randomWeights(rnd *rand.Rand, n int) []float32 {
	w := make([]float32, n)
	for i := range w {
		w[i] = float32(rnd.NormFloat64())
	}
	return w
}

// expect holds every value of got to want(line, row), within tol·(1 + |want|).
func expect(t *testing.T, name string, got []Line, tol float64, want func(j, r int) float64) {
	t.Helper()
	for j := range got {
		for r, g := range got[j] {
			if w := want(j, r); !(math.Abs(float64(g)-w) <= tol*(1+math.Abs(w))) {
				t.Fatalf("%s: line %d, row %d is %v, want %v", name, j, r, g, w)
			}
		}
	}
}

func TestActivations(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for _, c := range []struct {
			name string
			run  func([]Line)
			tol  float64
			want func(float64) float64
		}{
			{"sigmoid", Sigmoid, 2e-7, func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }},
			{"tanh", Tanh, 2e-7, math.Tanh},
			{"relu", ReLU, 0, func(x float64) float64 { return max(x, 0) }},
			{"step", Step, 0, func(x float64) float64 { return min(1, math.Ceil(max(x, 0))) }},
			{"exp", Exp, 3e-6, func(x float64) float64 { return min(math.Exp(x), 0x1p56) }},
		} {
			for _, scale := range []float64{0, 1e-3, 1, 30, 1e30} {
				x := randomLines(rnd, 9, scale)
				got := slices.Clone(x)
				c.run(got)
				expect(t, c.name, got, c.tol, func(j, r int) float64 { return c.want(float64(x[j][r])) })
			}
		}
	})
}

func TestLayers(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for out := 1; out <= 14; out++ {
			in := 1 + rnd.IntN(20)
			src, w := randomLines(rnd, in, 1), randomWeights(rnd, 2*in*out)
			dst := make([]Line, out+1)
			Dense(dst[:out], src, w)
			expect(t, "dense", dst[:out], 1e-5, func(j, r int) float64 {
				sum := float64(w[j*(in+1)+in])
				for i := range src {
					sum += float64(w[j*(in+1)+i]) * float64(src[i][r])
				}
				return sum
			})
			Distance(dst[:out], src, w)
			expect(t, "distance", dst[:out], 1e-6, func(j, r int) (sum float64) {
				for i := range src {
					k := 2 * (j*in + i)
					sum -= math.Pow(float64(src[i][r]-w[k])*float64(w[k+1]), 2)
				}
				return sum
			})
			a := randomLines(rnd, out, 1)
			Multiply(dst[:out], a, &src[0])
			expect(t, "multiply", dst[:out], 0, func(j, r int) float64 { return float64(a[j][r] * src[0][r]) })
			AddScaled(dst[:out], a, &src[0], w)
			expect(t, "addScaled", dst[:out], 1e-6, func(j, r int) float64 { return float64(a[j][r] + w[j]*src[0][r]) })
			if dst[out] != (Line{}) {
				t.Fatal("wrote past the end")
			}
		}
	})
}

func TestLosses(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for n := 2; n < 8; n++ {
			z, weight, target := randomLines(rnd, n, float64(n)), randomLines(rnd, 1, 1), make([]Line, n)
			for r := range Rows {
				target[r%n][r] = 1
			}
			residual := func(j, r int) float64 { return float64((z[j][r] - target[j][r]) * weight[0][r]) }
			probability := func(j, r int) float64 {
				sum := 0.0
				for k := range z {
					sum += math.Exp(float64(z[k][r]) - float64(z[j][r]))
				}
				return 1 / sum
			}
			for i, sumErrors := range []func(*Line, []Line, []Line, *Line){AbsoluteError, SquaredError} {
				got, sum := slices.Clone(z), make([]Line, 1)
				sumErrors(&sum[0], got, target, &weight[0])
				expect(t, "residuals", got, 0, residual)
				expect(t, "sum", sum, 1e-6, func(_, r int) (s float64) {
					for j := range z {
						s += math.Pow(math.Abs(residual(j, r)), float64(i+1))
					}
					return s
				})
			}
			got := slices.Clone(z)
			Softmax(got)
			expect(t, "softmax", got, 1e-6, probability)
			Odds(&got[0], z, target)
			Deviance(got[:1])
			expect(t, "deviance", got[:1], 1e-6, func(_, r int) float64 { return math.Sqrt(-math.Log(probability(r%n, r))) })
		}
	})
}

func TestGram(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for n := 1; n < 14; n++ {
			got, length := make([]float64, n*n), 1+rnd.IntN(6)
			g := randomGram(rnd, n, 6)
			g.AddTo(got, length)
			for k, v := range got {
				i, j, want := k/n, k%n, 0.0
				for p := 0; i <= j && p < length*Rows; p++ {
					want += float64(g.Lines(p / Rows)[i][p%Rows]) * float64(g.Lines(p / Rows)[j][p%Rows])
				}
				if math.Abs(v-want) > 1e-4 {
					t.Fatalf("%d vectors: entry %d,%d is %v, want %v", n, i, j, v, want)
				}
			}
		}
	})
}

func randomGram(rnd *rand.Rand, n, length int) *Gram {
	g := new(Gram)
	g.Reset(n, length)
	for line := range length {
		copy(g.Lines(line), randomLines(rnd, n, 1))
	}
	return g
}

func TestCrossProducts(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for range 50 {
			m, n := 1+rnd.IntN(13), 1+rnd.IntN(13)
			first, length := rnd.IntN(4), 1+rnd.IntN(5)
			a, b := randomGram(rnd, m, length), randomGram(rnd, n, first+length)
			got := slices.Repeat([]float64{1}, m*n)
			a.AddCrossTo(got, b, first, length)
			for k, v := range got {
				want := 1.0
				for p := range length * Rows {
					want += float64(a.Lines(p / Rows)[k/n][p%Rows]) * float64(b.Lines(first + p/Rows)[k%n][p%Rows])
				}
				if math.Abs(v-want) > 1e-4 {
					t.Fatalf("%d by %d vectors: entry %d is %v, want %v", m, n, k, v, want)
				}
			}
		}
	})
}

func TestDeviate(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for n := 1; n < 14; n++ {
			x, sums := randomLines(rnd, n, 1), randomLines(rnd, n, 1)
			from, weight := &randomLines(rnd, 1, 1)[0], &randomLines(rnd, 1, 1)[0]
			got, squares := slices.Clone(x), slices.Clone(sums)
			Deviate(squares, got, from, weight)
			want := func(j, r int) float64 { return float64((x[j][r] - from[r]) * weight[r]) }
			expect(t, "deviations", got, 1e-6, want)
			expect(t, "squares", squares, 1e-6, func(j, r int) float64 { return float64(sums[j][r]) + want(j, r)*want(j, r) })
		}
	})
}

func TestSearchRoutinesMatchTheirTwinsToTheBit(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for n := range 40 {
			key := rnd.Uint64()
			u, want := make([]float64, 15*UniformBlock), make([]float64, 15*UniformBlock)
			Uniform(u, key)
			uniformGo(want, uint32(key), uint32(key>>32))
			if !slices.Equal(u, want) {
				t.Fatal("uniform differs")
			}
			got, want := slices.Clone(u[:n]), want[:n]
			Guide(got, u[40:], u[80:], u[120:], u[160:], 1.7, 1./3)
			guideGo(want, u[40:], u[80:], u[120:], u[160:], 1.7, 1./3)
			if !slices.Equal(got, want) {
				t.Fatal("guide differs")
			}
			for i := 0; i < n; i += 5 {
				got[i], want[i] = math.NaN(), 0
			}
			Clip(got, slices.Repeat([]float64{0.4}, n), slices.Repeat([]float64{0.9}, n))
			for i := range got {
				if got[i] != min(max(want[i], 0.4), 0.9) {
					t.Fatalf("clip(%v) = %v", want[i], got[i])
				}
			}
			narrowed := make([]float32, n+1)
			Narrow(narrowed, append([]float64{1e-40}, got...))
			for i, v := range append([]float64{0}, got...) {
				if narrowed[i] != float32(v) {
					t.Fatalf("narrow(%v) = %v", v, narrowed[i])
				}
			}
		}
	})
}

func TestUniformPairsAreIndependent(t *testing.T) {
	const side, n = 16, 1 << 16
	rnd := rand.New(rand.NewPCG(3, 4))
	u, other := make([]float64, 2*n), make([]float64, n)
	Uniform(u, rnd.Uint64())
	Uniform(other, rnd.Uint64())
	for name, v := range map[string][]float64{"lag 1": u[1:], "lag 16": u[16:], "lag 1024": u[1024:], "other key": other} {
		counts := make([]float64, side*side)
		for i := range n {
			counts[int(u[i]*side)*side+int(v[i]*side)]++
		}
		chi := stat.ChiSquare(counts, slices.Repeat([]float64{n / side / side}, side*side))
		if p := (distuv.ChiSquared{K: side*side - 1}).CDF(chi); p < 1e-4 || p > 1-1e-4 {
			t.Errorf("%s: χ² = %.0f, at quantile %g", name, chi, p)
		}
	}
}

func TestMatrixEqualsAPlainLoop(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		for n := 1; n < 40; n++ {
			data := make([]float64, Padded(n*n+n))
			Uniform(data, rnd.Uint64())
			x := data[n*n:]
			for i, got := range NewMatrix(n, data).MulVec(make([]float64, Padded(n)), x) {
				want := 0.0
				for j := range n {
					want += float64(data[i*n+j] * x[j])
				}
				if got != want {
					t.Fatalf("size %d, row %d: got %v, want %v", n, i, got, want)
				}
			}
		}
	})
}

func TestMatrixOfAnyShapeGivesBackItsColumns(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rnd *rand.Rand) {
		var m Matrix
		for range 50 {
			height, width := 1+rnd.IntN(50), 1+rnd.IntN(13)
			data := make([]float64, Padded(height*width))
			Uniform(data, rnd.Uint64())
			m.Reset(height, width)
			for j := range width {
				m.SetColumn(j, data[j*height:])
			}
			for j := range width {
				axis := make([]float64, width)
				axis[j] = 1
				got := m.MulVec(make([]float64, Padded(height)), axis)
				if !slices.Equal(got, data[j*height:][:height]) {
					t.Fatalf("%d by %d: column %d is %v", height, width, j, got)
				}
			}
		}
	})
}
