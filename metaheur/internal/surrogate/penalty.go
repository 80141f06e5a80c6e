package surrogate

import (
	"math"
	"slices"
)

// failPenalties makes the samples with a penalty count as failed, until undo is called.
// They must not stay so, since the trust region has to follow from the trials alone.
func (p *Planner) failPenalties() (undo func()) {
	penalised := p.penalised()
	for _, a := range penalised {
		a.violation = math.Inf(1)
	}
	return func() {
		for _, a := range penalised {
			a.violation = 0
		}
	}
}

// penalised returns the samples whose value stands for a failure, as 1e10 often does. In a model they would drown all the others.
// They lie above a wide gap in the sorted values. There are none with constraints or several objectives.
func (p *Planner) penalised() []*sample {
	const wideGap = 1e3 // as a multiple of the range and of the size of the values below it
	best := p.region.best
	if best == nil || best.constraints != nil {
		return nil
	}
	ranked := sortedBy(succeeded(p.samples), func(a *sample) float64 { return a.values[0] })
	least := ranked[0]
	// A search that has converged has a gap too, above its cluster. So the values below must come from more than one place.
	isSpread := false
	for i := max(leastSamples, slices.Index(ranked, best)+1); i < len(ranked); i++ {
		below, above := ranked[i-1].values[0], ranked[i].values[0]
		scale := max(below-least.values[0], math.Abs(below))
		isSpread = isSpread || rmsDistance(ranked[i-1].z, least.z) > otherBasin
		if isSpread && scale > 0 && above-below > wideGap*scale {
			return ranked[i:]
		}
	}
	return nil
}
