package metaheur

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// maxFullCovariance is the most coordinates for which CMAES keeps and decomposes a full matrix.
const maxFullCovariance = 2000

// CMAES is the covariance matrix adaptation evolution strategy, with the constants
// of Hansen's tutorial. When it has converged it restarts with twice the population.
type CMAES struct {
	// Sigma is the first step size, as a multiple of the spread of the starting points. The default is 1.
	Sigma *float64
}

func (a *CMAES) params() []param {
	return []param{number("sigma", &a.Sigma, 1, 1e-9, 100, "first step size, relative to the spread of the starting points")}
}

// Start implements [Algorithm].
func (a CMAES) Start(r *Run) (Search, error) {
	if r.Dim() > maxFullCovariance {
		return nil, fmt.Errorf("%d coordinates is past the limit of %d; use sepcmaes", r.Dim(), maxFullCovariance)
	}
	return a.start(r, false)
}

// SepCMAES is [CMAES] with a diagonal covariance matrix. It costs linear time and
// learns the coordinates' scales sooner, but not how they depend on each other.
type SepCMAES struct {
	// Sigma is as in CMAES.
	Sigma *float64
}

func (a *SepCMAES) params() []param { return (*CMAES)(a).params() }

// Start implements [Algorithm].
func (a SepCMAES) Start(r *Run) (Search, error) { return CMAES(a).start(r, true) }

func (a CMAES) start(r *Run, diagonal bool) (Search, error) {
	n, err := r.packSize(&a, 4+int(3*math.Log(float64(r.Dim()))), 2)
	if err != nil {
		return nil, err
	}
	return &cmaSearch{Lambda: n, firstSigma: *a.Sigma, diagonal: diagonal, white: make([]float64, r.Dim())}, nil
}

// cmaSearch samples x = Mean + Sigma·Spread·y, coordinate by coordinate, with y normal of covariance Shape.
type cmaSearch struct {
	Lambda, Generation   int
	Mean, Spread         []float64
	Sigma                float64
	Shape                covariance
	SigmaPath, ShapePath []float64
	RecentBest           []float64

	firstSigma float64
	diagonal   bool
	rates      cmaRates
	offspring  Pack
	steps      [][]float64
	order      []int
	white      []float64
}

// cmaRates are the constants of the tutorial's Table 1.
type cmaRates struct {
	weights                             []float64
	muEff, cSigma, damping, cc, c1, cMu float64
	expectedNorm                        float64
}

func newCMARates(dim, lambda int, diagonal bool) cmaRates {
	n, k := float64(dim), cmaRates{weights: make([]float64, lambda/2)}
	for i := range k.weights {
		k.weights[i] = math.Log(float64(lambda+1)/2) - math.Log(float64(i+1))
	}
	floats.Scale(1/floats.Sum(k.weights), k.weights)
	k.muEff = 1 / floats.Dot(k.weights, k.weights)
	k.cSigma = (k.muEff + 2) / (n + k.muEff + 5)
	k.damping = 1 + 2*max(0, math.Sqrt((k.muEff-1)/(n+1))-1) + k.cSigma
	k.cc = (4 + k.muEff/n) / (n + 4 + 2*k.muEff/n)
	boost := 1.0
	if diagonal {
		boost = (n + 2) / 3
	}
	k.c1 = boost * 2 / ((n+1.3)*(n+1.3) + k.muEff)
	k.cMu = min(1-k.c1, boost*2*(k.muEff-2+1/k.muEff)/((n+2)*(n+2)+k.muEff))
	k.expectedNorm = math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	return k
}

func (s *cmaSearch) Step(r *Run) {
	var start []float64
	if s.Mean == nil {
		start = r.warmStart()
		s.restart(r, start)
	}
	if len(s.steps) != s.Lambda {
		s.rates, s.offspring, s.steps = newCMARates(r.Dim(), s.Lambda, s.diagonal), r.NewPack(s.Lambda), r.newMatrix(s.Lambda)
	}
	r.Propose(s.offspring, func(i int, x []float64, rnd *Rand) {
		s.Shape.sample(s.steps[i], rnd)
		if i == 0 && start != nil {
			clear(s.steps[i])
		}
		for j, y := range s.steps[i] {
			x[j] = s.Mean[j] + s.Sigma*s.Spread[j]*y
		}
	})
	s.Generation++
	s.order = s.offspring.ranking(s.order)
	s.adapt()
	if s.converged() && r.stop == Running {
		s.Lambda = min(2*s.Lambda, r.largestPack())
		s.restart(r, nil)
	}
}

func (s *cmaSearch) restart(r *Run, from []float64) {
	n := r.Dim()
	s.Mean, s.Spread, s.Sigma = make([]float64, n), r.startingSpread(), s.firstSigma
	if copy(s.Mean, from); from == nil {
		r.scatter(s.Mean, r.Rand())
	}
	r.problem.repair(s.Mean)
	s.Shape, s.SigmaPath, s.ShapePath = newCovariance(n, s.diagonal), make([]float64, n), make([]float64, n)
	s.Generation, s.RecentBest = 0, nil
}

// adapt moves the mean, and updates the paths, the covariance and the step size.
func (s *cmaSearch) adapt() {
	k, n := &s.rates, float64(len(s.Mean))
	parents, shift := make([][]float64, len(k.weights)), make([]float64, len(s.Mean))
	for rank, w := range k.weights {
		parents[rank] = s.stepTaken(s.order[rank])
		floats.AddScaled(shift, w, parents[rank])
	}
	for j, y := range shift {
		s.Mean[j] += s.Sigma * s.Spread[j] * y
	}
	floats.Scale(1-k.cSigma, s.SigmaPath)
	floats.AddScaled(s.SigmaPath, math.Sqrt(k.cSigma*(2-k.cSigma)*k.muEff), s.Shape.whiten(s.white, shift))
	norm := floats.Norm(s.SigmaPath, 2) / k.expectedNorm

	keep := 1 - k.c1 - k.cMu
	floats.Scale(1-k.cc, s.ShapePath)
	if norm/math.Sqrt(1-math.Pow(1-k.cSigma, 2*float64(s.Generation))) < 1.4+2/(n+1) {
		floats.AddScaled(s.ShapePath, math.Sqrt(k.cc*(2-k.cc)*k.muEff), shift)
	} else {
		keep += k.c1 * k.cc * (2 - k.cc)
	}
	floats.Scale(keep, s.Shape.Matrix)
	s.Shape.add(k.c1, s.ShapePath)
	for rank, y := range parents {
		s.Shape.add(k.cMu*k.weights[rank], y)
	}
	// Decomposing costs n³, so it waits until the matrix has changed enough.
	if every := 1 + int(1/(10*n*(k.c1+k.cMu))); s.diagonal || s.Generation%every == 0 {
		s.Shape.decompose()
	}
	s.Sigma *= math.Exp(min(1, k.cSigma/k.damping*(norm-1)))
}

// stepTaken returns y for an offspring, as clipping or rounding left it.
func (s *cmaSearch) stepTaken(i int) []float64 {
	y, repaired := s.steps[i], false
	for j, x := range s.offspring.X[i] {
		if scale := s.Sigma * s.Spread[j]; scale > 0 && x != s.Mean[j]+scale*y[j] {
			y[j], repaired = (x-s.Mean[j])/scale, true
		}
	}
	if repaired { // it may now point where the distribution is thin
		n := float64(len(y))
		floats.Scale(min(1, (math.Sqrt(n)+2*n/(n+2))/floats.Norm(s.Shape.whiten(s.white, y), 2)), y)
	}
	return y
}

// converged reports whether steps have vanished, the matrix has degenerated, or the best cost has stopped changing.
func (s *cmaSearch) converged() bool {
	s.RecentBest = append(s.RecentBest, s.offspring.Cost[s.order[0]])
	flat := false
	if len(s.RecentBest) > 10+30*len(s.Mean)/s.Lambda {
		s.RecentBest = s.RecentBest[1:]
		flat = !(slices.Max(s.RecentBest)-slices.Min(s.RecentBest) > 1e-12)
	}
	longest, shortest := slices.Max(s.Shape.Axes), slices.Min(s.Shape.Axes)
	return flat || !(s.Sigma*longest > 1e-14 && s.Sigma*longest < 1e14 && longest < 1e7*shortest)
}

// startingSpread returns the standard deviation of each coordinate of the starting points.
func (r *Run) startingSpread() []float64 {
	lower, upper := r.Bounds()
	spread := make([]float64, r.Dim())
	if r.problem.Init == nil {
		addDifference(spread, spread, 1/math.Sqrt(12), upper, lower)
		return spread
	}
	const pairs = 32
	a, b := make([]float64, r.Dim()), make([]float64, r.Dim())
	for range pairs {
		r.scatter(a, r.Rand())
		r.scatter(b, r.Rand())
		for j := range spread {
			spread[j] += (a[j] - b[j]) * (a[j] - b[j]) / (2 * pairs)
		}
	}
	for j, variance := range spread {
		spread[j] = max(math.Sqrt(variance), 1e-3*(upper[j]-lower[j]))
	}
	return spread
}
