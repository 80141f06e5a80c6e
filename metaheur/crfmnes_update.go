package metaheur

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// leastScaleFactor keeps the diagonal of D positive, which the update itself does not.
const leastScaleFactor = 0.1

// nesRates are the constants of CR-FM-NES that depend on the numbers of coordinates and offspring alone.
type nesRates struct {
	utilities []float64 // ŵ, for each rank
	weights   []float64 // w^rank, which sum to 0
	muEff     float64
	cSigma    float64 // the learning rate of p_σ
	cc        float64 // the learning rate of p_c
	c1        float64 // the learning rate of the rank-one update; negative below 5 coordinates
	chiN      float64 // E‖N(0, I)‖
	alpha     float64 // how much a far sample gains in weight while the search is moving
}

func newNESRates(dim, lambda int) nesRates {
	n := float64(dim)
	k := nesRates{utilities: make([]float64, lambda), chiN: expectedLength(dim)}
	for i := range k.utilities {
		k.utilities[i] = max(0, math.Log(float64(lambda)/2+1)-math.Log(float64(i+1)))
	}
	k.weights = centreWeights(slices.Clone(k.utilities))
	sum := floats.Sum(k.utilities)
	k.muEff = sum * sum / floats.Dot(k.utilities, k.utilities)
	k.cSigma, k.cc = pathRates(n, k.muEff)
	k.c1 = (n - 5) / 6 * 2 / ((n+1.3)*(n+1.3) + k.muEff)
	k.alpha = distanceExponent(n) * min(1, math.Sqrt(float64(lambda)/n))
	return k
}

// centreWeights scales w to a sum of 1, and then subtracts its mean.
func centreWeights(w []float64) []float64 {
	floats.Scale(1/floats.Sum(w), w)
	floats.AddConst(-1/float64(len(w)), w)
	return w
}

// distanceExponent solves (1 + a²)·exp(a²/2) = 0.24·(10 + n) for a, by bisection.
func distanceExponent(n float64) float64 {
	low, high := 0.0, 10.0
	for range 60 {
		a := (low + high) / 2
		if (1+a*a)*math.Exp(a*a/2) < 0.24*(10+n) {
			low = a
		} else {
			high = a
		}
	}
	return low
}

// update learns from the generation that was sampled with the given shape.
func (s *nesSearch) update(r *Run, shape nesShape) {
	k := &s.rates
	n := float64(r.Dim())
	valued := float64(s.rank())
	valuedShare := valued / float64(len(k.weights))

	floats.Scale(1-k.cSigma, s.SigmaPath)
	for rank, i := range s.pairs.order {
		floats.AddScaled(s.SigmaPath, math.Sqrt(k.cSigma*(2-k.cSigma)*k.muEff)*k.weights[rank], s.pairs.z[i])
	}
	weights, etaSigma := s.choosePhase(valued, valuedShare)
	etaB := math.Tanh((min(0.02*valued, 3*math.Log(n)) + 5) / (0.23*n + 25))

	gradient := newNESGradient(shape)
	y := make([]float64, r.Dim())
	delta := make([]float64, r.Dim()) // the weighted mean of D·y
	var forSigma float64
	for rank, i := range s.pairs.order {
		z := s.pairs.z[i]
		shape.stretch(y, z)
		floats.AddScaled(delta, weights[rank], y)
		gradient.add(etaB*weights[rank], y)
		forSigma += weights[rank] * (floats.Dot(z, z) - n) / n
	}
	floats.Mul(delta, s.Scales)

	floats.Scale(1-k.cc, s.ShapePath)
	floats.AddScaled(s.ShapePath, math.Sqrt(k.cc*(2-k.cc)*k.muEff), delta)
	gradient.add(k.c1*valuedShare, floats.DivTo(y, s.ShapePath, s.Scales))

	for j, d := range delta {
		s.Mean[j] += s.Sigma * s.Spread[j] * d
	}
	lower, upper := r.Bounds()
	kernel.Clip(s.Mean, lower, upper)
	s.reshape(gradient)
	s.Sigma *= math.Exp(etaSigma / 2 * forSigma)
}

// choosePhase returns the weight of each rank and the learning rate of σ.
// They depend on whether p_σ says that the search is moving, stagnating or converging.
func (s *nesSearch) choosePhase(valued, valuedShare float64) (weights []float64, etaSigma float64) {
	k := &s.rates
	n := float64(len(s.Mean))
	switch pathLength := floats.Norm(s.SigmaPath, 2); {
	case pathLength >= k.chiN:
		return s.distanceWeights(k.alpha * math.Sqrt(valuedShare)), 1
	case pathLength >= 0.1*k.chiN:
		return k.weights, math.Tanh((0.024*valued + 0.7*n + 20) / (n + 12))
	}
	return k.weights, 2 * math.Tanh((0.025*valued+0.75*n+10)/(n+4))
}

// distanceWeights favours the good samples that are far from the mean.
func (s *nesSearch) distanceWeights(alpha float64) []float64 {
	weights := slices.Clone(s.rates.utilities)
	for rank, i := range s.pairs.order {
		// Subtracting the usual length changes no ratio, and keeps the exponential finite.
		weights[rank] *= math.Exp(alpha * (floats.Norm(s.pairs.z[i], 2) - s.rates.chiN))
	}
	return centreWeights(weights)
}

// reshape moves v and D along their gradients, and scales D so that the covariance keeps its volume.
func (s *nesSearch) reshape(g *nesGradient) {
	floats.AddScaled(s.Direction, 1/math.Sqrt(g.shape.q), g.forDirection)
	logVolume := math.Log1p(floats.Dot(s.Direction, s.Direction)) / 2
	for j, slope := range g.forScales {
		s.Scales[j] *= max(1+slope, leastScaleFactor)
		logVolume += math.Log(s.Scales[j])
	}
	floats.Scale(math.Exp(-logVolume/float64(len(s.Scales))), s.Scales)
}
