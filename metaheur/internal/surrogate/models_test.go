package surrogate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// mixedSpace has two continuous axes and one with three choices.
func mixedSpace() *space {
	ranges := []Range{{High: 1}, {Low: -2, High: 2}, {High: 2, Integer: true, Categorical: true}}
	return newSpace(ranges, func(x []float64) { x[2] = min(max(math.Round(x[2]), 0), 2) })
}

func wavy(z []float64) float64 { return 3 + math.Sin(5*z[0])*z[1] + z[len(z)-1] }

func valuesAt(points [][]float64, f func([]float64) float64) (y []float64) {
	for _, z := range points {
		y = append(y, f(z))
	}
	return y
}

func checkGradient(t *testing.T, f smooth, x []float64) {
	t.Helper()
	got, spare := make([]float64, len(x)), make([]float64, len(x))
	f(got, x)
	want := fd.Gradient(nil, func(x []float64) float64 { return f(spare, x) }, x, &fd.Settings{Formula: fd.Central})
	if !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("the gradient is %v, and by differences %v", got, want)
	}
}

func TestDecayIsTheExponential(t *testing.T) {
	for r := 0.0; r < 60; r += 0.00731 {
		if got, want := decay(r), math.Exp(-r); math.Abs(got-want) > 1e-14*want+1e-20 {
			t.Fatalf("at %v got %v, want %v", r, got, want)
		}
	}
}

func TestAProcessFollowsTheTextbookFormulas(t *testing.T) {
	const n, nugget = 25, 1e-3
	s, rnd := mixedSpace(), rand.New(rand.NewPCG(1, 2))
	points, lengths := s.latinHypercube(n, rnd), []float64{0.3, 0.8, 1.5}
	y := valuesAt(points, wavy)
	covariance := func(a, b []float64) float64 {
		r := math.Hypot((a[0]-b[0])/lengths[0], (a[1]-b[1])/lengths[1])
		if a[2] != b[2] {
			r = math.Hypot(r, 1/lengths[2])
		}
		return 1 + (1+math.Sqrt(5)*r+5*r*r/3)*math.Exp(-math.Sqrt(5)*r)
	}
	k := mat.NewDense(n, n, nil)
	for i, a := range points {
		k.SetRow(i, valuesAt(points, func(b []float64) float64 { return covariance(a, b) }))
		k.Set(i, i, 2+nugget)
	}
	if err := k.Inverse(k); err != nil {
		t.Fatal(err)
	}
	centred := slices.Clone(y)
	floats.AddConst(-stat.Mean(y, nil), centred)
	v := mat.NewVecDense(n, centred)

	var p process
	p.place(s, points, []float64{math.Log(0.3), math.Log(0.8), math.Log(1.5)}, nugget)
	p.condition(y)
	for range 20 {
		z := s.uniform(rnd)
		c := mat.NewVecDense(n, valuesAt(points, func(b []float64) float64 { return covariance(z, b) }))
		want := []float64{stat.Mean(y, nil) + mat.Inner(c, k, v), math.Sqrt(mat.Inner(v, k, v) / n * (2 - mat.Inner(c, k, c)))}
		mean, bound := p.mean(z), p.deviationBound()
		if got := []float64{mean, p.deviation()}; !floats.EqualApprox(got, want, 1e-9) || bound < want[1] {
			t.Errorf("mean and deviation %v with the bound %v, want %v", got, bound, want)
		}
	}
	if got, want := p.smoothed(y), valuesAt(points, p.mean); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("smoothed %v, want %v", got, want)
	}
}

func TestThePosteriorHasItsGradient(t *testing.T) {
	s := mixedSpace()
	points := s.latinHypercube(30, rand.New(rand.NewPCG(3, 4)))
	u := valuesAt(points, wavy)
	checkGradient(t, new(process).posterior(s, points, u, globalWarps), []float64{-1, 0.4, 0.2, -6})
}

func TestFittingFindsTheNoiseAndTheAxisThatMatters(t *testing.T) {
	s, rnd := newSpace([]Range{{High: 1}, {High: 1}}, func([]float64) {}), rand.New(rand.NewPCG(5, 6))
	points := s.latinHypercube(60, rnd)
	for _, noise := range []float64{0, 0.2} {
		u := valuesAt(points, func(z []float64) float64 { return 2 + math.Sin(8*z[0]) + noise*rnd.NormFloat64() })
		h := Hyperparameters{Logs: usualLogs(2)}
		var p process
		h.fit(&p, s, points, u, unwarped)
		found := math.Sqrt(p.nugget * p.variance)
		if math.Abs(found-noise) > 0.06 || h.Logs[1] < h.Logs[0]+2 {
			t.Errorf("noise of %v: found %v, with the logarithms %v", noise, found, h.Logs)
		}
	}
}

func TestExpectedImprovementIsItsIntegral(t *testing.T) {
	const deviation = 0.5
	for _, gain := range []float64{3, 0.2, 0, -1, -12, -13, -100} {
		// The density is taken relative to that at no improvement, so that it does not underflow.
		z := -gain / deviation
		integral := quad.Fixed(func(u float64) float64 { return u * math.Exp(-u*z-u*u/2) }, 0, 20/max(z, 1), 200, nil, 0)
		want := math.Log(deviation*integral/math.Sqrt(2*math.Pi)) - z*z/2
		if got := logExpectedImprovement(gain, deviation); math.Abs(got-want) > 0.005 {
			t.Errorf("gain %v: got %v, want %v", gain, got, want)
		}
	}
}

func ballPoints(n, dim int, rnd *rand.Rand) [][]float64 {
	points := newRows(n, dim)
	for _, x := range points {
		for j := range x {
			x[j] = rnd.Float64() - 0.5
		}
	}
	return points
}

func TestLeaveOneOutErrorsAreThoseOfRefitting(t *testing.T) {
	points := ballPoints(20, 3, rand.New(rand.NewPCG(7, 8)))
	skewed := metric{{1, 0.3, 0}, {0.3, 1, 0}, {0, 0, 0.5}}
	y, gradient := valuesAt(points, wavy), make([]float64, 3)
	for k := range ridges {
		fit := func(points [][]float64, y []float64, judge int) *network {
			s := newSystem(points, skewed)
			s.solvers = s.solvers[k : k+1]
			return s.fit(y, []int{judge}, unwarped)
		}
		for i, x := range points {
			without := fit(slices.Delete(slices.Clone(points), i, i+1), slices.Delete(slices.Clone(y), i, i+1), 0)
			if got, want := fit(points, y, i).misfit, math.Abs(without.at(gradient, x)-y[i]); math.Abs(got-want) > 1e-9 {
				t.Errorf("ridge %v, point %d: got %v, want %v", ridges[k], i, got, want)
			}
		}
		checkGradient(t, fit(points, y, 0).at, []float64{0.1, -0.2, 0.3})
	}
}

func TestANetworkReproducesAQuadraticThoughAnAxisHasTwoValues(t *testing.T) {
	points := ballPoints(30, 3, rand.New(rand.NewPCG(9, 10)))
	for _, x := range points {
		x[1] = math.Copysign(0.5, x[1])
	}
	f := func(x []float64) float64 { return 1 + x[0]*x[0] + 2*x[0]*x[2] - x[1]*x[2] + 3*x[1] }
	w := newSystem(points[1:], identityMetric(3)).fit(valuesAt(points[1:], f), []int{0, 1}, unwarped)
	if got := w.at(make([]float64, 3), points[0]); math.Abs(got-f(points[0])) > 1e-9 || len(w.terms) != 9 {
		t.Errorf("got %v with %d terms, want %v", got, len(w.terms), f(points[0]))
	}
}

func TestADescentEndsOnTheBoundThatHoldsIt(t *testing.T) {
	rosenbrock := func(g, x []float64) float64 {
		valley := x[1] - x[0]*x[0]
		g[0], g[1] = -400*valley*x[0]-2*(1-x[0]), 200*valley
		return 100*valley*valley + (1-x[0])*(1-x[0])
	}
	for upper, want := range map[float64][]float64{2: {1, 1}, 0.5: {0.5, 0.25}} {
		x := []float64{-1, 1}
		d := descent{lower: []float64{-2, -2}, upper: []float64{upper, 2}, firstStep: 0.1, longestStep: 1, evaluations: 500}
		d.minimize(rosenbrock, x)
		if !floats.EqualApprox(x, want, 1e-6) {
			t.Errorf("got %v, want %v", x, want)
		}
	}
}

func TestASubsetKeepsTheBestAndItsNeighbours(t *testing.T) {
	s := newSpace([]Range{{High: 1}}, func([]float64) {})
	var samples []*sample
	for i := range 1000 {
		x := float64(i) / 1000
		samples = append(samples, s.newSample(Trial{X: []float64{x}, Values: []float64{math.Abs(x - 0.7)}}))
	}
	got := subset(samples)
	isFar := func(a *sample) bool { return a.z[0] < 0.01 }
	if len(got) != mostSamples || !slices.Contains(got, samples[700]) || !slices.Contains(got, samples[701]) || !slices.ContainsFunc(got, isFar) {
		t.Errorf("got %v", pointsOf(got))
	}
}
