package optimize

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// sampleRows returns some starting points. They are the same for every seed, and outside the budget.
func (p *problem) sampleRows() [][]float64 {
	rows := make([][]float64, 128)
	e, rnd := p.newEvaluator(), rand.New(rand.NewPCG(1, 0))
	z := make([]float64, len(p.space.Searched))
	for i := range rows {
		rows[i] = make([]float64, len(p.variables))
		e.draw(z, rows[i], rnd.Float64)
	}
	return rows
}

// measureScales finds how much each goal and limit varies, and how much of that is the rounding of float32.
func (p *problem) measureScales() {
	const mostError, safety = 1e-3, 10
	rows, e := p.sampleRows(), p.newEvaluator()
	e.predict(slices.Concat(rows...))
	var rough, exact [][]float64
	for i := range rows {
		rough = append(rough, e.valuesOf(i))
		exact = append(exact, slices.Clone(rough[i]))
		e.predictExactly(exact[i])
	}
	for k := range p.goals {
		g := &p.goals[k]
		sample, rounding := compare(g.Value, rough, exact)
		_, exponent := math.Frexp(spread(sample))
		g.sample, g.scale = sample, math.Ldexp(0.5, exponent)
		p.needsFloat64 = p.needsFloat64 || rounding > mostError*g.scale
	}
	for k := range p.limits {
		l := &p.limits[k]
		difference := func(values []float64) float64 { return l.Left.Value(values) - l.Right.Value(values) }
		sample, rounding := compare(difference, rough, exact)
		l.scale = spread(sample)
		if slices.ContainsFunc(l.Slots(), p.names.IsOutput) {
			l.doubt = max(safety*rounding, 1e-5*l.scale)
		}
	}
}

// compare returns the finite values of f at the exact points in rising order, and the most that one differs at the rough point.
func compare(f func([]float64) float64, rough, exact [][]float64) (sample []float64, rounding float64) {
	for i := range exact {
		v := f(exact[i])
		difference := math.Abs(v - f(rough[i]))
		if numeric.IsFinite(difference) {
			sample = append(sample, v)
			rounding = max(rounding, difference)
		}
	}
	slices.Sort(sample)
	return sample, rounding
}

// spread returns the range of the middle 80% of a sorted sample, or failing that another size above 0.
func spread(sorted []float64) float64 {
	n := len(sorted)
	if n == 0 {
		return 1
	}
	size := max(-sorted[0], sorted[n-1])
	for _, width := range []float64{sorted[n-1-n/10] - sorted[n/10], sorted[n-1] - sorted[0], size} {
		if width > equationTolerance*size {
			return min(width, math.MaxFloat64)
		}
	}
	return 1
}
