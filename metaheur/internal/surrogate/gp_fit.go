package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// Hyperparameters are those of one Gaussian process. The names of the fields are part of the checkpoint format.
type Hyperparameters struct {
	// Logs holds the logarithm of each axis's length, and then that of the nugget.
	Logs []float64
	Warp warp
}

func (h *Hyperparameters) logLengths() []float64 { return h.Logs[:len(h.Logs)-1] }

func (h *Hyperparameters) nugget() float64 { return math.Exp(h.Logs[len(h.Logs)-1]) }

// The bounds and the priors of the logarithms. Each log length is normal about their mean, which is normal too.
var (
	leastLogLength, mostLogLength = -4.6, 4.0
	leastLogNugget, mostLogNugget = math.Log(knob("minnug", 1e-8)), 0.0

	meanLengthDeviation = knob("mld", 2)
	lengthDeviation     = knob("ld", 0.45)
	usualLogNugget      = math.Log(knob("nug", 1e-6))
	nuggetDeviation     = knob("nugd", 3)
)

func usualLogLength(dim int) float64 { return math.Log(knob("ul", 0.5) * math.Sqrt(float64(dim))) }

// fit moves h toward the greatest posterior probability. It chooses one of the warps for the values u.
func (h *Hyperparameters) fit(p *process, s *space, points [][]float64, u []float64, warps []warp) {
	dim := s.dim()
	d := descent{
		lower:     append(slices.Repeat([]float64{leastLogLength}, dim), leastLogNugget),
		upper:     append(slices.Repeat([]float64{mostLogLength}, dim), mostLogNugget),
		firstStep: knob("fs", 0.5), longestStep: 2, evaluations: int(knob("fe", 6)), tolerance: knob("ft", 0.05),
	}
	if h.Logs == nil {
		h.Logs = append(slices.Repeat([]float64{usualLogLength(dim)}, dim), math.Log(1e-4))
		d.evaluations *= 5
	}
	posterior := func(gradient, logs []float64) float64 {
		p.place(s, points, logs[:dim], math.Exp(logs[dim]))
		k, misfit := p.chooseWarp(u, warps)
		p.condition(k.apply(u))
		p.misfitGradient(gradient)
		return misfit + addPrior(s, gradient, logs)
	}
	d.minimize(posterior, h.Logs)
	p.place(s, points, h.logLengths(), h.nugget())
	h.Warp, _ = p.chooseWarp(u, warps)
}

// chooseWarp returns the one under which the values u are likeliest, and their negative log likelihood.
func (p *process) chooseWarp(u []float64, warps []warp) (best warp, misfit float64) {
	misfit = math.Inf(1)
	for _, k := range warps {
		p.condition(k.apply(u))
		m := p.misfit() - logJacobian(k, u)
		if m < misfit {
			best, misfit = k, m
		}
	}
	return best, misfit
}

// misfit returns the negative log likelihood of the values, up to a constant.
func (p *process) misfit() float64 {
	return (float64(len(p.points))*math.Log(p.variance) + p.logDet) / 2
}

// logJacobian makes the likelihoods of differently warped values comparable.
// The least value is 0 by definition, which would favour the steepest warp. So the mean of the others' terms stands in for its own.
func logJacobian(k warp, u []float64) (sum float64) {
	for _, v := range u {
		sum += math.Log(k.slope(v))
	}
	n := float64(len(u))
	return (sum - math.Log(k.slope(0))) * n / (n - 1)
}

// misfitGradient stores that of misfit by the log lengths and the log nugget (Rasmussen and Williams 2006, Eq. 5.9).
// With W = K⁻¹ − ααᵀ/σ², it is ½ Σ Wᵢₖ ∂Kᵢₖ.
func (p *process) misfitGradient(gradient []float64) {
	n := len(p.points)
	inverse := p.inverse()
	byFeature := make([]float64, p.space.features)
	var trace float64
	for i, a := range p.points {
		w := inverse[i*n:][:i+1]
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

// inverse returns K⁻¹, by rows.
func (p *process) inverse() []float64 {
	n := len(p.points)
	// Row i of columns is column i of L⁻¹, which is 0 above the diagonal.
	columns := newRows(n, n)
	for i, column := range columns {
		column[i] = 1
		p.forward(column, i)
	}
	var m kernel.Matrix
	m.SetRows(columns)
	inverse := make([]float64, n*n+kernel.Padded(n))
	for i, column := range columns {
		m.MulVec(inverse[i*n:], column)
	}
	return inverse
}

// addPrior returns the negative log prior, and adds its gradient.
func addPrior(s *space, gradient, logs []float64) (sum float64) {
	normal := func(deviation, from float64) (slope float64) {
		sum += from * from / (2 * deviation * deviation)
		return from / (deviation * deviation)
	}
	dim := s.dim()
	var ordered []int
	for j, a := range s.axes {
		if a.choices > 0 {
			gradient[j] += normal(knob("cd", 1), logs[j]-knob("cm", 0.7))
		} else {
			ordered = append(ordered, j)
		}
	}
	gradient[dim] += normal(nuggetDeviation, logs[dim]-usualLogNugget)
	if ordered == nil {
		return sum
	}
	mean := stat.Mean(pareto.Pick(logs, ordered), nil)
	meanSlope := normal(meanLengthDeviation, mean-usualLogLength(dim))
	var total float64
	for _, j := range ordered {
		d := (logs[j] - mean) / lengthDeviation
		nu := knob("nu", 1000)
		sum += (nu + 1) / 2 * math.Log1p(d*d/nu)
		slope := (nu + 1) * d / (nu + d*d) / lengthDeviation
		gradient[j] += slope
		total += slope
	}
	for _, j := range ordered {
		gradient[j] += (meanSlope - total) / float64(len(ordered))
	}
	return sum
}
