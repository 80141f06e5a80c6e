package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Hyperparameters are those of one Gaussian process. The names of the fields are part of the checkpoint format.
type Hyperparameters struct {
	// Logs holds the logarithm of each axis's length, and then that of the nugget.
	Logs []float64
	Warp warp
}

func (h *Hyperparameters) logLengths() []float64 { return h.Logs[:len(h.Logs)-1] }

func (h *Hyperparameters) nugget() float64 { return math.Exp(h.Logs[len(h.Logs)-1]) }

// The bounds of a length, in the unit box, and of the nugget.
const (
	leastLength, mostLength = 0.01, 50
	leastNugget, mostNugget = 1e-8, 1
)

// fit moves h toward the greatest posterior probability. It chooses one of the warps for the values u.
func (h *Hyperparameters) fit(p *process, s *space, points [][]float64, u []float64, warps []warp) {
	dim := s.dim()
	d := descent{
		lower:     repeatLogs(leastLength, dim, leastNugget),
		upper:     repeatLogs(mostLength, dim, mostNugget),
		firstStep: 0.5, longestStep: 2, evaluations: 6, tolerance: 0.05,
	}
	isFirstFit := slices.Equal(h.Logs, usualLogs(dim))
	if isFirstFit {
		d.evaluations *= 5
	}
	d.minimize(p.posterior(s, points, u, warps), h.Logs)
	p.place(s, points, h.logLengths(), h.nugget())
	h.Warp, _ = p.chooseWarp(u, warps)
}

// posterior returns the negative log posterior of the logarithms, up to a constant, under the best of the warps.
func (p *process) posterior(s *space, points [][]float64, u []float64, warps []warp) smooth {
	return func(gradient, logs []float64) float64 {
		h := Hyperparameters{Logs: logs}
		p.place(s, points, h.logLengths(), h.nugget())
		_, misfit := p.chooseWarp(u, warps)
		p.misfitGradient(gradient)
		return misfit + addPrior(s, gradient, logs)
	}
}

// usualLogs returns the logarithms that hold until the first fit.
func usualLogs(dim int) []float64 {
	const nugget = 1e-4 // large enough for the likelihood to feel it
	return repeatLogs(usualLength(dim), dim, nugget)
}

func repeatLogs(length float64, dim int, nugget float64) []float64 {
	return append(slices.Repeat([]float64{math.Log(length)}, dim), math.Log(nugget))
}

// chooseWarp conditions p on the values u, under the warp that makes them likeliest. It returns that, and their negative log likelihood.
func (p *process) chooseWarp(u []float64, warps []warp) (best warp, misfit float64) {
	misfit = math.Inf(1)
	for _, w := range warps {
		p.condition(w.apply(u))
		m := p.misfit() - logJacobian(w, u)
		if m < misfit {
			best, misfit = w, m
		}
	}
	p.condition(best.apply(u))
	return best, misfit
}

// misfit returns the negative log likelihood of the values, up to a constant.
func (p *process) misfit() float64 {
	return (float64(len(p.points))*math.Log(p.variance) + p.logDet) / 2
}

// logJacobian makes the likelihoods of differently warped values comparable.
// The least value is 0 by definition, which would favour the steepest warp. So the mean of the others' terms stands in for its own.
func logJacobian(w warp, u []float64) (sum float64) {
	for _, v := range u {
		sum += math.Log(w.slope(v))
	}
	n := float64(len(u))
	return (sum - math.Log(w.slope(0))) * n / (n - 1)
}

// misfitGradient stores that of misfit by the log lengths and the log nugget (Rasmussen and Williams 2006, Eq. 5.9).
// With W = K⁻¹ − ααᵀ/σ², it is ½ Σ Wᵢₖ ∂Kᵢₖ.
func (p *process) misfitGradient(gradient []float64) {
	n := len(p.points)
	p.invertFactor()
	row := make([]float64, n)
	byFeature := make([]float64, p.space.features)
	var trace float64
	for i, a := range p.points {
		w := p.inverseRow(row[:i+1])
		floats.AddScaled(w, -p.weights[i]/p.variance, p.weights[:i+1])
		trace += w[i]
		for k, slope := range p.slopes[i*n:][:i] {
			weight := w[k] * slope
			for f, b := range p.points[k] {
				byFeature[f] += weight * (a[f] - b) * (a[f] - b)
			}
		}
	}
	for j, axis := range p.space.axes {
		width := max(axis.choices, 1)
		gradient[j] = floats.Sum(byFeature[:width])
		byFeature = byFeature[width:]
	}
	gradient[p.space.dim()] = p.nugget * trace / 2
}

// invertFactor stores column i of L⁻¹, which is 0 above the diagonal, as row i of p.inverseFactor.
func (p *process) invertFactor() {
	n := len(p.points)
	p.inverseFactor = numeric.Resize(p.inverseFactor, n*n)
	clear(p.inverseFactor)
	for i := range n {
		column := p.inverseFactor[i*n:][:n]
		column[i] = 1
		p.lower.Solve(column, i)
	}
}

// inverseRow fills dst with the row of K⁻¹ = L⁻ᵀL⁻¹ whose diagonal entry is the last of dst.
func (p *process) inverseRow(dst []float64) []float64 {
	n, i := len(p.points), len(dst)-1
	column := p.inverseFactor[i*n:][i:n]
	for k := range dst {
		dst[k] = floats.Dot(column, p.inverseFactor[k*n:][i:n])
	}
	return dst
}
