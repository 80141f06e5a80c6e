package metaheur

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// roomyRun starts a on a tilted bowl, in a box whose walls no sample reaches. The spread is 1000.
func roomyRun[S Search](t *testing.T, a Algorithm, dim, lambda int, start float64) (*Run, S) {
	half := 1000 * math.Sqrt(3)
	p := Problem{Lower: slices.Repeat([]float64{-half}, dim), Upper: slices.Repeat([]float64{half}, dim), Func: bowl}
	r, search, err := begin(p, a, Settings{Population: lambda, Workers: 1, Start: slices.Repeat([]float64{start}, dim)})
	if err != nil {
		t.Fatal(err)
	}
	r.step(search)
	return r, search.(S)
}

func bowl(x []float64) (sum float64) {
	for j, v := range x {
		sum += float64(j+1) * v * v
	}
	return sum + 5*floats.Sum(x)*floats.Sum(x)
}

func vectorOf(n int, f func(j int) float64) []float64 {
	v := make([]float64, n)
	for j := range v {
		v[j] = f(j)
	}
	return v
}

func expectNear(t *testing.T, name string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-7) {
		t.Fatalf("%s is %v, want %v", name, got, want)
	}
}

func TestPGPEEquations(t *testing.T) {
	const dim, pairs, rate, unit = 4, 5, 3.0, 1000
	r, s := roomyRun[*pgpeSearch](t, PGPE{Sigma: new(0.001), SigmaRate: new(rate)}, dim, 2*pairs, 1)
	maxSpeed := math.Sqrt(dim) / 15 // each σ starts at 1
	var shortened, limited int
	for range 30 {
		m := slices.Clone(s.Centre)
		sigma := floats.ScaleTo(make([]float64, dim), unit, s.Sigma)
		v := floats.ScaleTo(make([]float64, dim), unit, s.Velocity)
		r.step(s)
		x := s.pairs.offspring.X
		score := func(i int) float64 {
			worse := floats.Count(func(cost float64) bool { return cost > bowl(x[i]) }, s.pairs.offspring.Cost)
			return float64(worse)/(2*pairs-1) - 0.5
		}
		gm, gs := make([]float64, dim), make([]float64, dim)
		for k := range pairs {
			expectNear(t, "the mirror image", x[2*k+1], vectorOf(dim, func(j int) float64 { return 2*m[j] - x[2*k][j] }))
			for j := range dim {
				epsilon := x[2*k][j] - m[j]
				gm[j] += epsilon * (score(2*k) - score(2*k+1)) / 2 / pairs
				gs[j] += (score(2*k) + score(2*k+1)) / 2 * (epsilon*epsilon - sigma[j]*sigma[j]) / sigma[j] / pairs
			}
		}
		for j := range dim {
			v[j] = 0.9*v[j] + maxSpeed/2*gm[j]/floats.Norm(gm, 2)
			if math.Abs(rate*gs[j]) > 0.2*sigma[j] {
				limited++
			}
			sigma[j] = min(max(sigma[j]+rate*gs[j], 0.8*sigma[j]), 1.2*sigma[j]) / unit
		}
		if speed := floats.Norm(v, 2); speed > maxSpeed {
			floats.Scale(maxSpeed/speed, v)
			shortened++
		}
		expectNear(t, "the centre", s.Centre, floats.AddTo(m, m, v))
		expectNear(t, "σ", floats.DivTo(sigma, sigma, s.Sigma), slices.Repeat([]float64{1}, dim))
	}
	if shortened == 0 || limited == 0 {
		t.Errorf("the velocity was shortened %d times, and σ limited %d times", shortened, limited)
	}
}

func TestEqualCostsShareTheirRank(t *testing.T) {
	p := Pack{Cost: []float64{3, 1, 3, 2, math.Inf(1)}}
	expectNear(t, "the scores", centredRanks(p.Cost, p.ranking(nil)), []float64{-0.125, 0.5, -0.125, 0.25, -0.5})
}

// naturalGradient returns t and s for one sample. It solves with the whole matrix that the search inverts in closed form.
func naturalGradient(t *testing.T, v, y []float64) (forV, forD []float64) {
	n, q := len(v), floats.Dot(v, v)
	gamma := 1 + q
	u := vectorOf(n, func(j int) float64 { return v[j] / math.Sqrt(q) })
	uu := vectorOf(n, func(j int) float64 { return u[j] * u[j] })
	a := min(1, math.Sqrt(q*q+(2*gamma-math.Sqrt(gamma))/floats.Max(uu))/(2+q))
	b := 2*a*a - (1-a*a)*q*q/gamma
	c := floats.Dot(u, y)
	tau := vectorOf(n, func(j int) float64 { return c*y[j] - (c*c+gamma)*u[j]/2 })
	right := vectorOf(n, func(j int) float64 {
		return y[j]*y[j] - q/gamma*c*y[j]*u[j] - 1 - a/gamma*((2+q)*tau[j]*u[j]-q*floats.Dot(u, tau)*uu[j])
	})
	var fisher mat.Dense
	fisher.RankOne(mat.NewDiagDense(n, vectorOf(n, func(j int) float64 { return 2 - (b+2*a*a)*uu[j] })),
		b, mat.NewVecDense(n, uu), mat.NewVecDense(n, uu))
	s := make([]float64, n)
	if err := mat.NewVecDense(n, s).SolveVec(&fisher, mat.NewVecDense(n, right)); err != nil {
		t.Fatal(err)
	}
	return vectorOf(n, func(j int) float64 { return tau[j] - a*((2+q)*s[j]*u[j]-floats.Dot(uu, s)*u[j]) }), s
}

func TestCRFMNESEquations(t *testing.T) {
	const dim, lambda = 8, 6
	const n = float64(dim)
	if a := distanceExponent(n); a <= 0 || math.Abs((1+a*a)*math.Exp(a*a/2)-4.32) > 1e-12 {
		t.Fatalf("the root is %v", a)
	}
	h := []float64{math.Log(4), math.Log(2), math.Log(4.0 / 3), 0, 0, 0}
	muEff := floats.Sum(h) * floats.Sum(h) / floats.Dot(h, h)
	cs, cc := (muEff+2)/(n+muEff+5), (4+muEff/n)/(n+4+2*muEff/n)
	c1, etaB := (n-5)/6*2/((n+1.3)*(n+1.3)+muEff), math.Tanh((0.02*lambda+5)/(0.23*n+25))
	centred := func(w []float64) []float64 {
		return vectorOf(lambda, func(i int) float64 { return w[i]/floats.Sum(w) - 1.0/lambda })
	}

	r, s := roomyRun[*nesSearch](t, CRFMNES{Sigma: new(0.001)}, dim, lambda, 30)
	moving := 0
	const generations = 60
	for range generations {
		m, d, v := slices.Clone(s.Mean), slices.Clone(s.Scales), slices.Clone(s.Direction)
		ps, pc, sigma := slices.Clone(s.SigmaPath), slices.Clone(s.ShapePath), 1000*s.Sigma
		r.step(s)
		x := slices.Clone(s.pairs.offspring.X)
		slices.SortFunc(x, func(a, b []float64) int { return int(math.Copysign(1, bowl(a)-bowl(b))) })
		q := floats.Dot(v, v)
		var y, z [][]float64
		floats.Scale(1-cs, ps)
		for i := range x {
			y = append(y, vectorOf(dim, func(j int) float64 { return (x[i][j] - m[j]) / (sigma * d[j]) }))
			z = append(z, floats.AddScaledTo(make([]float64, dim), y[i], (1/math.Sqrt(1+q)-1)*floats.Dot(v, y[i])/q, v))
			floats.AddScaled(ps, math.Sqrt(cs*(2-cs)*muEff)*centred(h)[i], z[i])
		}
		w, etaSigma := centred(h), math.Tanh((0.024*lambda+0.7*n+20)/(n+12))
		if floats.Norm(ps, 2) >= expectedLength(dim) {
			alpha := distanceExponent(n) * math.Sqrt(lambda/n)
			w, etaSigma = centred(vectorOf(lambda, func(i int) float64 { return h[i] * math.Exp(alpha*floats.Norm(z[i], 2)) })), 1
			moving++
		}

		delta, newV, growth := make([]float64, dim), slices.Clone(v), slices.Repeat([]float64{1}, dim)
		learn := func(omega float64, y []float64) {
			forV, forD := naturalGradient(t, v, y)
			floats.AddScaled(newV, omega/math.Sqrt(q), forV)
			floats.AddScaled(growth, omega, forD)
		}
		var logGrowth float64
		for i := range x {
			floats.AddScaled(delta, w[i], vectorOf(dim, func(j int) float64 { return d[j] * y[i][j] }))
			learn(etaB*w[i], y[i])
			logGrowth += etaSigma * w[i] * (floats.Dot(z[i], z[i]) - n) / (2 * n)
		}
		pc = vectorOf(dim, func(j int) float64 { return (1-cc)*pc[j] + math.Sqrt(cc*(2-cc)*muEff)*delta[j] })
		learn(c1, vectorOf(dim, func(j int) float64 { return pc[j] / d[j] }))
		floats.Mul(d, growth)
		floats.Scale(1/(stat.GeometricMean(d, nil)*math.Pow(1+floats.Dot(newV, newV), 1/(2*n))), d)

		expectNear(t, "p_σ", s.SigmaPath, ps)
		expectNear(t, "p_c", s.ShapePath, pc)
		expectNear(t, "m", s.Mean, floats.AddScaledTo(m, m, sigma, delta))
		expectNear(t, "v", s.Direction, newV)
		expectNear(t, "D", s.Scales, d)
		expectNear(t, "σ", []float64{1000 * s.Sigma}, []float64{sigma * math.Exp(logGrowth)})
	}
	if moving == 0 || moving == generations {
		t.Errorf("it was moving in %d of %d generations", moving, generations)
	}
}

// The counts are medians of another program of the same equations: evaluations to reach 1e-10 from m = 3 and σ = 2.
func TestCRFMNESIsAsQuickAsItShouldBe(t *testing.T) {
	const dim = 128
	for name, test := range map[string]struct {
		factors []float64
		want    float64
	}{
		"sphere":     {slices.Repeat([]float64{1}, dim), 12_700},
		"elliptic":   {vectorOf(dim, func(j int) float64 { return math.Pow(1e6, float64(j)/(dim-1)) }), 28_500},
		"bent cigar": {vectorOf(dim, func(j int) float64 { return math.Pow(1e6, float64(min(j, 1))) }), 22_300},
	} {
		half := 1000 * math.Sqrt(3)
		p := Problem{Lower: slices.Repeat([]float64{-half}, dim), Upper: slices.Repeat([]float64{half}, dim)}
		p.Func = func(x []float64) (sum float64) {
			for j, v := range x {
				sum += test.factors[j] * v * v
			}
			return sum
		}
		s := Settings{Evaluations: 60_000, Target: new(1e-10), Start: slices.Repeat([]float64{3}, dim), Workers: 1}
		res, err := Minimize(t.Context(), p, CRFMNES{Sigma: new(0.002)}, s)
		t.Log(name, res.Evaluations)
		if ratio := float64(res.Evaluations) / test.want; err != nil || ratio < 0.85 || ratio > 1.15 {
			t.Errorf("%s took %d evaluations (%v), want about %v", name, res.Evaluations, err, test.want)
		}
	}
}

func TestCRFMNESFindsOptimaOnAndJustInsideAWall(t *testing.T) {
	p := Problem{Lower: make([]float64, 6), Upper: slices.Repeat([]float64{1000}, 6)}
	p.Func = func(x []float64) float64 { return floats.Distance(x, []float64{1, 1, 999, 0, 1000, 500}, 2) }
	for seed := range uint64(10) {
		res, err := Minimize(t.Context(), p, CRFMNES{}, Settings{Evaluations: 4000, Seed: seed, Workers: 1})
		if err != nil || res.Value > 1e-4 {
			t.Errorf("seed %d ended at %v (%v)", seed, res.X, err)
		}
	}
}
