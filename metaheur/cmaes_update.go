package metaheur

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// cmaRates are the constants of the tutorial's Table 1.
type cmaRates struct {
	weights []float64 // w, for the best μ = λ/2 offspring
	muEff   float64   // the number of equal weights that would reduce the variance as much
	cSigma  float64   // the learning rate of p_σ
	dSigma  float64   // the damping of σ
	cc      float64   // the learning rate of p_c
	c1      float64   // the learning rate of the rank-one update
	cMu     float64   // the learning rate of the rank-μ update
	chiN    float64   // E‖N(0, I)‖, the length of p_σ when selection is random
}

func newCMARates(dim, lambda int, diagonal bool) cmaRates {
	n := float64(dim)
	weights := make([]float64, lambda/2)
	for i := range weights {
		weights[i] = math.Log(float64(lambda+1)/2) - math.Log(float64(i+1)) // Eq. 49
	}
	floats.Scale(1/floats.Sum(weights), weights) // Eq. 53
	muEff := 1 / floats.Dot(weights, weights)

	// A diagonal has fewer numbers to learn, so it may learn them faster (Ros and Hansen).
	speedUp := 1.0
	if diagonal {
		speedUp = (n + 2) / 3
	}

	k := cmaRates{weights: weights, muEff: muEff}
	k.cSigma, k.cc = pathRates(n, muEff)
	k.dSigma = 1 + 2*max(0, math.Sqrt((muEff-1)/(n+1))-1) + k.cSigma     // Eq. 55
	k.c1 = speedUp * 2 / ((n+1.3)*(n+1.3) + muEff)                       // Eq. 57
	k.cMu = min(1-k.c1, speedUp*2*(muEff-2+1/muEff)/((n+2)*(n+2)+muEff)) // Eq. 58
	k.chiN = expectedLength(dim)
	return k
}

// pathRates returns the learning rates of p_σ and p_c, for n coordinates.
func pathRates(n, muEff float64) (cSigma, cc float64) {
	cSigma = (muEff + 2) / (n + muEff + 5)   // Eq. 55
	cc = (4 + muEff/n) / (n + 4 + 2*muEff/n) // Eq. 56
	return cSigma, cc
}

// expectedLength returns about the mean length of a standard normal vector.
func expectedLength(dim int) float64 {
	n := float64(dim)
	return math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
}

// update learns from the ranked offspring: it moves the mean, and adapts the step size and the covariance.
func (s *cmaSearch) update() {
	parents, yW := s.recombine()
	for j, y := range yW {
		s.Mean[j] += s.Sigma * s.Spread[j] * y // Eq. 42
	}
	pathLength := s.adaptStepSize(yW)
	s.adaptCovariance(parents, yW, s.hSigma(pathLength))
	if s.decompositionDue() {
		s.Shape.decompose()
	}
}

// recombine returns the steps of the best μ offspring, best first, and their weighted mean y_w (Eq. 41).
func (s *cmaSearch) recombine() (parents [][]float64, yW []float64) {
	parents = make([][]float64, len(s.rates.weights))
	yW = make([]float64, len(s.Mean))
	for rank, w := range s.rates.weights {
		parents[rank] = s.stepTaken(s.order[rank])
		floats.AddScaled(yW, w, parents[rank])
	}
	return parents, yW
}

// stepTaken returns y for an offspring, as clipping or rounding left it.
func (s *cmaSearch) stepTaken(i int) []float64 {
	y := s.steps[i]
	repaired := false
	for j, x := range s.offspring.X[i] {
		scale := s.Sigma * s.Spread[j]
		sampled := s.Mean[j] + scale*y[j]
		if scale > 0 && x != sampled {
			y[j] = (x - s.Mean[j]) / scale
			repaired = true
		}
	}
	if repaired {
		// The step may now point where the distribution is thin, so it is cut to a length that a sample could have.
		n := float64(len(y))
		limit := math.Sqrt(n) + 2*n/(n+2)
		length := floats.Norm(s.Shape.whiten(s.whitened, y), 2)
		floats.Scale(min(1, limit/length), y)
	}
	return y
}

// adaptStepSize updates p_σ and σ. It returns the length of p_σ as a multiple of chiN.
func (s *cmaSearch) adaptStepSize(yW []float64) float64 {
	k := &s.rates

	// Eq. 43
	floats.Scale(1-k.cSigma, s.SigmaPath)
	floats.AddScaled(s.SigmaPath, math.Sqrt(k.cSigma*(2-k.cSigma)*k.muEff), s.Shape.whiten(s.whitened, yW))

	// Eq. 44, with σ growing at most e-fold.
	pathLength := floats.Norm(s.SigmaPath, 2) / k.chiN
	s.Sigma *= math.Exp(min(1, k.cSigma/k.dSigma*(pathLength-1)))
	return pathLength
}

// hSigma is the tutorial's h_σ. It is false when p_σ is so long that σ is
// far too small, and then keeps the axes of C from growing in its place.
func (s *cmaSearch) hSigma(pathLength float64) bool {
	n := float64(len(s.Mean))
	// The path starts at 0, so it is short in the first generations.
	warmUp := math.Sqrt(1 - math.Pow(1-s.rates.cSigma, 2*float64(s.Generation)))
	return pathLength/warmUp < 1.4+2/(n+1)
}

// adaptCovariance updates p_c and C.
func (s *cmaSearch) adaptCovariance(parents [][]float64, yW []float64, hSigma bool) {
	k := &s.rates

	// Eq. 45
	floats.Scale(1-k.cc, s.ShapePath)
	if hSigma {
		floats.AddScaled(s.ShapePath, math.Sqrt(k.cc*(2-k.cc)*k.muEff), yW)
	}

	// Eq. 47
	decay := 1 - k.c1 - k.cMu
	if !hSigma {
		decay += k.c1 * k.cc * (2 - k.cc) // c1·δ(h_σ) makes up for the variance that p_c lost
	}
	floats.Scale(decay, s.Shape.Matrix)
	s.Shape.addOuter(k.c1, s.ShapePath) // the rank-one update
	for rank, y := range parents {
		s.Shape.addOuter(k.cMu*k.weights[rank], y) // the rank-μ update
	}
}

// decompositionDue reports whether C has changed enough to be worth decomposing, which costs n³ unless it is diagonal.
func (s *cmaSearch) decompositionDue() bool {
	if s.diagonal {
		return true
	}
	n := float64(len(s.Mean))
	interval := 1 + int(1/(10*n*(s.rates.c1+s.rates.cMu)))
	return s.Generation%interval == 0
}
