package metaheur

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// tutorialState is the state of a CMA-ES with 11 offspring in the rig's box, in the symbols of Hansen's tutorial.
type tutorialState struct {
	m, pSigma, pC []float64
	sigma         float64
	c             *mat.SymDense
	g             float64
	diagonal      bool
}

// rigSpread is the standard deviation of a uniform draw in the rig's box.
var rigSpread = 10 / math.Sqrt(12)

func tutorialStateOf(s *cmaSearch) tutorialState {
	c := mat.NewSymDense(rigDim, nil)
	if s.diagonal {
		c.CopySym(mat.NewDiagDense(rigDim, s.Shape.Matrix))
	} else {
		c.CopySym(mat.NewSymDense(rigDim, s.Shape.Matrix))
	}
	return tutorialState{
		m: slices.Clone(s.Mean), pSigma: slices.Clone(s.SigmaPath), pC: slices.Clone(s.ShapePath),
		sigma: s.Sigma, c: c, g: float64(s.Generation), diagonal: s.diagonal,
	}
}

// step returns y for the point x.
func (s tutorialState) step(x []float64) []float64 {
	return each(func(j int) float64 { return (x[j] - s.m[j]) / (s.sigma * rigSpread) })
}

// whiten returns C^(−½)·y.
func (s tutorialState) whiten(t *testing.T, y []float64) []float64 {
	var root mat.SymDense
	if err := root.PowPSD(s.c, -0.5); err != nil {
		t.Fatal(err)
	}
	var z mat.VecDense
	z.MulVec(&root, mat.NewVecDense(rigDim, y))
	return z.RawVector().Data
}

func onWall(x []float64) bool { return slices.Contains(x, -4) || slices.Contains(x, 6) }

// next returns the state after a generation with the given offspring, and h_σ.
func (s tutorialState) next(t *testing.T, offspring [][]float64) (tutorialState, float64) {
	const n, mu = float64(rigDim), 5

	// Table 1
	w := make([]float64, mu)
	for i := range w {
		w[i] = math.Log(6 / float64(i+1))
	}
	muEff := floats.Sum(w) * floats.Sum(w) / floats.Dot(w, w)
	floats.Scale(1/floats.Sum(w), w)
	cSigma := (muEff + 2) / (n + muEff + 5)
	dSigma := 1 + 2*max(0, math.Sqrt((muEff-1)/(n+1))-1) + cSigma
	cC := (4 + muEff/n) / (n + 4 + 2*muEff/n)
	c1 := 2 / ((n+1.3)*(n+1.3) + muEff)
	cMu := 2 * (muEff - 2 + 1/muEff) / ((n+2)*(n+2) + muEff)
	if s.diagonal {
		c1 *= (n + 2) / 3
		cMu *= (n + 2) / 3
	}
	chiN := math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))

	// Eqs. 41 and 42
	var y [][]float64
	yW := make([]float64, rigDim)
	for i, x := range byCost(offspring)[:mu] {
		y = append(y, s.step(x))
		if onWall(x) {
			length := floats.Norm(s.whiten(t, y[i]), 2)
			floats.Scale(min(1, (math.Sqrt(n)+2*n/(n+2))/length), y[i])
		}
		floats.AddScaled(yW, w[i], y[i])
	}
	next := tutorialState{c: mat.NewSymDense(rigDim, nil)}
	next.m = each(func(j int) float64 { return s.m[j] + s.sigma*rigSpread*yW[j] })

	// Eqs. 43 and 44
	zW := s.whiten(t, yW)
	next.pSigma = each(func(j int) float64 { return (1-cSigma)*s.pSigma[j] + math.Sqrt(cSigma*(2-cSigma)*muEff)*zW[j] })
	length := floats.Norm(next.pSigma, 2)
	next.sigma = s.sigma * math.Exp(cSigma/dSigma*(length/chiN-1))

	// Eqs. 45 and 47
	hSigma := 0.0
	if length/math.Sqrt(1-math.Pow(1-cSigma, 2*(s.g+1))) < (1.4+2/(n+1))*chiN {
		hSigma = 1
	}
	next.pC = each(func(j int) float64 { return (1-cC)*s.pC[j] + hSigma*math.Sqrt(cC*(2-cC)*muEff)*yW[j] })
	delta := (1 - hSigma) * cC * (2 - cC)
	for j := range rigDim {
		for k := j; k < rigDim; k++ {
			v := (1+c1*delta-c1-cMu)*s.c.At(j, k) + c1*next.pC[j]*next.pC[k]
			for i := range w {
				v += cMu * w[i] * y[i][j] * y[i][k]
			}
			if j == k || !s.diagonal {
				next.c.SetSym(j, k, v)
			}
		}
	}
	return next, hSigma
}

func TestCMAESGenerationFollowsTheTutorial(t *testing.T) {
	var stalled, clipped int
	// A large first step leaves the box, and a small one makes h_σ 0.
	for _, a := range []Algorithm{CMAES{}, CMAES{Sigma: new(1e-4)}, SepCMAES{}, SepCMAES{Sigma: new(1e-4)}} {
		s := newRig[*cmaSearch](t, a, 0, 1)
		for range 30 {
			before := tutorialStateOf(s.search)
			s.advance()
			offspring := s.log[s.cursor:]
			for i, x := range offspring {
				if onWall(x) {
					clipped++
					continue
				}
				// Eqs. 38-40: whatever the order of the eigenvectors, C^(−½)·y is as long as z.
				d := s.stream(s.batch, uint64(i))
				z := each(func(int) float64 { return d.NormFloat64() })
				whitened := before.whiten(t, before.step(x))
				s.expectClose("‖z‖", []float64{floats.Norm(whitened, 2)}, []float64{floats.Norm(z, 2)})
			}

			want, hSigma := before.next(t, offspring)
			got := tutorialStateOf(s.search)
			s.expectClose("the mean", got.m, want.m)
			s.expectClose("p_σ", got.pSigma, want.pSigma)
			s.expectClose("σ over the tutorial's", []float64{got.sigma / want.sigma}, []float64{1})
			s.expectClose("p_c", got.pC, want.pC)
			s.expectClose("C", got.c.RawSymmetric().Data, want.c.RawSymmetric().Data)
			if hSigma == 0 {
				stalled++
			}
		}
	}
	if stalled == 0 || clipped == 0 {
		t.Errorf("h_σ was 0 in %d generations and %d points were clipped, so a case is untested", stalled, clipped)
	}
}

func TestCMAESLimitsAStepThatWasRepaired(t *testing.T) {
	// Rounding moves the first coordinate by half a unit, which is thousands of times the step size.
	s := newRig[*cmaSearch](t, CMAES{Sigma: new(1e-5)}, 0, 1, func(p *Problem) {
		p.Integer = make([]bool, rigDim)
		p.Integer[0] = true
	})
	s.search.Mean[0] = 1.5
	before := tutorialStateOf(s.search)
	s.advance()
	limit := math.Sqrt(rigDim) + 2*rigDim/(rigDim+2.0)
	length := floats.Norm(before.whiten(t, before.step(s.search.Mean)), 2)
	if length > limit+1e-6 || length < 1 {
		t.Errorf("the mean moved by %v deviations, and the limit is %v", length, limit)
	}
}

type pointFunc = func(x []float64) float64

// firstRestart runs CMA-ES on f until it restarts, and returns the best cost of each generation before that.
func firstRestart(t *testing.T, f pointFunc, start []float64, constraints ...pointFunc) []float64 {
	var values, best []float64
	p := Problem{Lower: []float64{-4, -4, -4}, Upper: []float64{6, 6, 6}, Constraints: constraints}
	p.Func = func(x []float64) float64 {
		if p.violation(x) == 0 {
			values = append(values, f(x))
		}
		return f(x)
	}
	r, search, err := begin(p, CMAES{}, Settings{Population: 10, Workers: 1, Start: start})
	if err != nil {
		t.Fatal(err)
	}
	for search.(*cmaSearch).Lambda == 10 {
		if r.stop != Running {
			t.Fatal("no restart")
		}
		values = []float64{math.Inf(1)}
		r.step(search)
		best = append(best, slices.Min(values))
	}
	return best
}

func TestCMAESRestartsWhenTheBestCostIsFlat(t *testing.T) {
	const window = 10 + 30*3/10
	absolute := func(float64) float64 { return 1e-12 }
	relative := func(cost float64) float64 { return 1e-12 * cost }
	small := func(x []float64) float64 { return 1e-18 * (1 + tilted(x)) }
	penalised := func(x []float64) float64 {
		if x[0] == 6 && x[1] < 0 {
			return 1e9
		}
		return small(x)
	}
	negative := func(x []float64) float64 { return tilted(x)/1e6 - 0.01 }
	narrow := func(x []float64) float64 { return math.Abs(x[0]-1.5) - 0.5 }
	for name, c := range map[string]struct {
		best      []float64
		tolerance func(cost float64) float64
	}{
		"ordinary":                 {firstRestart(t, tilted, nil), absolute},
		"ordinary and negative":    {firstRestart(t, negative, nil), absolute},
		"ordinary, from near 0":    {firstRestart(t, tilted, []float64{1.5, 1.5, 1.5001}), absolute},
		"small":                    {firstRestart(t, small, nil), relative},
		"small, with a penalty":    {firstRestart(t, penalised, nil), relative},
		"small, with a constraint": {firstRestart(t, small, nil, narrow), relative},
	} {
		flatAt := func(end int) bool {
			recent := c.best[end-window : end]
			return slices.Max(recent)-slices.Min(recent) <= c.tolerance(slices.Min(recent))
		}
		last := len(c.best)
		if !flatAt(last) || flatAt(last-1) {
			t.Errorf("%s: restarted after the best costs %v", name, c.best[last-window-1:])
		}
	}
}

func TestCMAESSolvesAnObjectiveInAnyUnits(t *testing.T) {
	const dim = 3 // with more, Rosenbrock's function has a second minimum
	sumOver := func(term func(x []float64, j int) float64) func([]float64) float64 {
		return func(x []float64) (sum float64) {
			for j := range x {
				sum += term(x, j)
			}
			return sum
		}
	}
	square := func(v float64) float64 { return v * v }
	// The minimum of each is 0, at (1, …, 1), and its values in the box are mostly from 1 to 1,000.
	functions := map[string]func([]float64) float64{
		"sphere": sumOver(func(x []float64, j int) float64 { return square(x[j] - 1) }),
		"ellipsoid": sumOver(func(x []float64, j int) float64 {
			return math.Pow(1e-6, float64(j)/(dim-1)) * square(x[j]-1)
		}),
		"rosenbrock": sumOver(func(x []float64, j int) float64 {
			if j == 0 {
				return 0
			}
			return square(x[j]-square(x[j-1])) + square(x[j-1]-1)/100
		}),
	}
	for name, f := range functions {
		for _, a := range []Algorithm{CMAES{}, SepCMAES{}} {
			// A diagonal matrix crawls along Rosenbrock's curved valley, in any units.
			goal := 1e-9
			if name == "rosenbrock" && a == (SepCMAES{}) {
				goal = 1e-5
			}
			for _, unit := range []float64{1, 1e-9, 1e-18, 1e-100, 1e18} {
				for _, offset := range []float64{0, 10, -10} {
					t.Run(fmt.Sprintf("%s/%s/%g(f%+g)", Name(a), name, unit, offset), func(t *testing.T) {
						p := Problem{
							Lower: slices.Repeat([]float64{-4}, dim),
							Upper: slices.Repeat([]float64{6}, dim),
							Func:  func(x []float64) float64 { return unit * (f(x) + offset) },
						}
						target := unit * (goal + offset)
						res, err := Minimize(t.Context(), p, a, Settings{Evaluations: 20000, Target: &target, Workers: 1})
						if err != nil || res.Stop != TargetReached {
							t.Errorf("reached only %g (%v)", f(res.X), err)
						}
					})
				}
			}
		}
	}
}

func TestCMAESSeesSmallUnitsBehindAPenalty(t *testing.T) {
	p := Problem{Lower: slices.Repeat([]float64{-5}, 5), Upper: slices.Repeat([]float64{5}, 5)}
	p.Func = func(x []float64) float64 {
		if x[0] > 1.5 {
			return 1e9
		}
		return 1e-18 * numeric.SquaredDistance(x, []float64{1, 1, 1, 1, 1})
	}
	for _, a := range []Algorithm{CMAES{}, SepCMAES{}} {
		for seed := range uint64(20) {
			res, err := Minimize(t.Context(), p, a, Settings{Evaluations: 4000, Seed: seed, Workers: 1})
			if err != nil || res.Value > 1e-18*1e-12 {
				t.Errorf("%s, seed %d: reached only %g (%v)", Name(a), seed, res.Value, err)
			}
		}
	}
}
