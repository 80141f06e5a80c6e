package objective

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file holds the row weights and working responses of iteratively reweighted least squares.

func (d differences) alongRow(
	out []float64, rows *Rows, i int, direction []float64, reweight func(float64) float64,
) (slope, curvature float64) {
	for k, residual := range d.ofRow(out, out, rows, i) {
		u := direction[k]
		if reweight != nil {
			factor := reweight(residual)
			u, residual = factor*u, factor*residual
		}
		slope += u * residual
		curvature += u * u
	}
	return slope, curvature
}

func (d differences) alongTile(m *workspace, target []kernel.Line, direction []float64, reweight func(float64) float64) {
	got, want := d.ofTile(m, target)
	slope, curvature := &m.slope[0], &m.curvature[0]
	if reweight == nil {
		m.combine(m.slope, got, direction)
		m.combine(m.spare, want, direction)
		for r, v := range &m.spare[0] {
			slope[r] -= v
			curvature[r] = 1
		}
		return
	}
	*slope, *curvature = kernel.Line{}, kernel.Line{}
	for k, u := range direction {
		for r := range slope {
			residual := float64(got[k][r] - want[k][r])
			factor := reweight(residual)
			slope[r] += float32(factor * factor * u * residual)
			curvature[r] += float32(factor * factor * u * u)
		}
	}
}

// Cross-entropy is nearly flat where a class is nearly certain, so Newton's method would overshoot there. Two floors damp it.
const (
	leastCurvature = 0.002
	longestMove    = 4 // the farthest that one row may ask its logits to go
)

func (deviances) alongRow(out []float64, rows *Rows, i int, direction []float64, _ func(float64) float64) (slope, curvature float64) {
	implied := rows.targets - len(out) // 1 when two classes share an output; the first then has the logit 0
	total := floats.LogSumExp(out)
	if implied > 0 {
		total = floats.LogSumExp([]float64{0, total})
	}
	var mean, meanSquare, truth float64
	for k, u := range direction {
		probability := math.Exp(out[k] - total)
		mean += probability * u
		meanSquare += probability * u * u
		truth += rows.target(i, implied+k) * u
	}
	slope = (mean - truth) / 2
	return slope, max((meanSquare-mean*mean)/2, math.Abs(slope)/longestMove, leastCurvature)
}

func (deviances) alongTile(m *workspace, target []kernel.Line, direction []float64, _ func(float64) float64) {
	kernel.Softmax(m.classLogits(len(target)))
	m.zeros()[0] = kernel.Line{} // of two classes, it now held the probability of the first
	probabilities := m.outputs()
	m.combine(m.spare, target[len(target)-len(probabilities):], direction)
	m.combine(m.slope, probabilities, direction)
	for k, u := range m.factors {
		m.factors[k] = u * u
	}
	kernel.Dense(m.curvature, probabilities, m.factors)
	slope, curvature := &m.slope[0], &m.curvature[0]
	for r, truth := range &m.spare[0] {
		mean := slope[r]
		variance := curvature[r] - mean*mean
		slope[r] = (mean - truth) / 2
		size := float32(math.Abs(float64(slope[r])))
		curvature[r] = max(variance/2, size/longestMove, leastCurvature)
	}
}

// combine sets dst to Σ factors[k]·lines[k], and leaves the kernel's weights for that in m.factors.
func (m *workspace) combine(dst, lines []kernel.Line, factors []float64) {
	m.factors = numeric.Resize(m.factors, len(lines)+1)
	for k, v := range factors {
		m.factors[k] = float32(v)
	}
	m.factors[len(lines)] = 0
	kernel.Dense(dst, lines, m.factors)
}
