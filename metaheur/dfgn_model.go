package metaheur

import (
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// DFGN's model of the residuals is r + J·c, where r is the residuals at the centre, column k
// of J is their change along probe k, and c says how many times each probe's step is taken.
// For n probes, s.gram has n + 1 rows and columns: JᵀJ, with Jᵀr in the last column.

// holdAtBounds takes out of the model each coordinate that is on a bound and would leave the box.
// Otherwise the others would make up for a move that clipping then undoes.
func (s *dfgnSearch) holdAtBounds(r *Run, p Probes) {
	lower, upper := r.Bounds()
	n := p.Len()
	stride := n + 1
	for k, j := range p.Coordinates {
		onBound := p.X[j] == lower[j] || p.X[j] == upper[j]
		// On a bound the probe points inward, so a positive slope along it pushes outward.
		pushesOutward := onBound && s.gram[k*stride+n] > 0
		if !pushesOutward {
			continue
		}
		for other := range stride {
			s.gram[k*stride+other] = 0
			s.gram[other*stride+k] = 0
		}
	}
}

// stepToModelMinimum moves x, which is at the centre, to the minimum of the model
// with the damping of the given trial. If there is no minimum, x stays.
func (s *dfgnSearch) stepToModelMinimum(x []float64, trial int, p Probes) {
	c, ok := s.solveModel(trial)
	if !ok {
		return
	}
	for k, j := range p.Coordinates {
		x[j] += c[k] * p.Steps[k]
	}
	alongPoints := c[len(p.Coordinates):]
	for k, point := range p.Points {
		addDifference(x, x, alongPoints[k], point, p.X)
	}
}

// solveModel returns the c for which (JᵀJ + λ·L²)·c = −Jᵀr, where the diagonal matrix L holds
// the probes' lengths and λ is the damping of the given trial. It reports whether there is one.
func (s *dfgnSearch) solveModel(trial int) ([]float64, bool) {
	n := len(s.lengths)
	stride := n + 1
	s.work[trial] = numeric.Resize(s.work[trial], n*n+n)
	system := s.work[trial][:n*n]
	c := s.work[trial][n*n:]

	lambda := dampingFactors[trial] * s.Damping * s.meanCurvature()
	for k, length := range s.lengths {
		row := s.gram[k*stride:][:stride]
		copy(system[k*n:], row[:n])
		system[k*n+k] += max(lambda*length*length, tinyDivisor)
		c[k] = -row[n]
	}
	solved := cholesky.Solve(system, n, n, c)
	return c, solved && !floats.HasNaN(c)
}

// meanCurvature returns the mean of the diagonal of JᵀJ, as if each probe were one spread long.
// With the damping relative to it, the units of the residuals do not matter.
func (s *dfgnSearch) meanCurvature() float64 {
	n := len(s.lengths)
	stride := n + 1
	mean := 0.0
	for k, length := range s.lengths {
		if length > 0 {
			mean += s.gram[k*stride+k] / (length * length * float64(n))
		}
	}
	return mean
}
