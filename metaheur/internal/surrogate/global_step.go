package surrogate

import (
	"math"
	"slices"
)

// globalStep returns the new point with the greatest acquisition that a random search finds, or nil.
// The search tries points around the leaders, then anywhere, and then around the best of those.
func (b *batch) globalStep() []float64 {
	if b.global == nil {
		b.global = b.newGlobalModel(b.memory)
		b.global.believed = max(len(b.pending)-mostSamples, 0) // more would take too long
	}
	g := b.global
	g.believe(b.space, b.pending[g.believed:])
	acquire := g.acquisition()

	var best []float64
	greatest := math.Inf(-1)
	try := func(z []float64) {
		score := acquire(z, greatest)
		if score > greatest && b.isNew(z) {
			best, greatest = z, score
		}
	}
	n := min(20+4*b.space.dim(), 100)
	lengths := g.stepLengths()
	for range 2 * n {
		leader := g.leaders[b.rnd.IntN(len(g.leaders))]
		try(b.perturb(leader.z, lengths, 1))
	}
	for range n {
		try(b.space.uniform(b.rnd))
	}
	if best == nil {
		return nil
	}
	for range 2 * n {
		try(b.perturb(best, lengths, 0.1))
	}
	return best
}

// stepLengths returns the relative size of a step along each axis. Several objectives would each want their own, and get equal ones.
func (g *globalModel) stepLengths() []float64 {
	lengths := g.objectives[0].relativeLengths()
	if len(g.objectives) > 1 {
		return slices.Repeat([]float64{1}, len(lengths))
	}
	return lengths
}

// perturb returns z after a normal step, whose scale is log-uniform up to the given one. Half the steps move about two axes only.
// Each whole number and choice also jumps now and then, since a short step would never change it.
func (b *batch) perturb(z, lengths []float64, largestScale float64) []float64 {
	const leastScale = 1e-3
	scale := leastScale * math.Pow(largestScale/leastScale, b.rnd.Float64())
	isSparse := b.rnd.IntN(2) == 0
	near := slices.Clone(z)
	for j, a := range b.space.axes {
		jumps := a.isInteger && b.rnd.IntN(2*len(z)) == 0
		moves := !isSparse || b.rnd.IntN(len(z)) < 2
		switch {
		case jumps && a.choices > 0:
			near[j] = b.rnd.Float64()
		case jumps:
			near[j] += float64(2*b.rnd.IntN(2)-1) / a.width
		case moves && a.choices == 0:
			near[j] += scale * lengths[j] * b.rnd.NormFloat64()
		}
	}
	return b.space.snap(near)
}
