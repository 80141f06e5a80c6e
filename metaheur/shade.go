package metaheur

import "math"

// This file holds what L-SHADE shares with its descendants, jSO and L-SRTDE.

// finalPopulation is the number of members at the end of a run.
const finalPopulation = 4

// affordablePopulation returns the default number of members at the start of a run. The published
// number presumes 10,000 evaluations per coordinate, and would leave a smaller budget few generations.
func affordablePopulation(r *Run, published int) int {
	const evaluationsPerMember = 50
	n := min(published, r.largestPopulation())
	budget := r.settings.Evaluations
	if budget > 0 {
		n = min(n, budget/evaluationsPerMember)
	}
	return max(n, finalPopulation)
}

// scheduledPopulation returns the number of members, not yet rounded, that is left of the first when a share of the budget is spent.
func scheduledPopulation(first int, share float64) float64 {
	return float64(first) + float64(finalPopulation-first)*share
}

// dropWorst returns the best n members of p. The last member takes the place of each that is dropped.
func dropWorst(p Pack, n int) Pack {
	for len(p.X) > n {
		last := len(p.X) - 1
		p.exchange(indexOfMax(p.Cost), p, last)
		p = p.slice(0, last)
	}
	return p
}

// drawMemberOrArchived draws a point from the archive and the members other than i and a.
func drawMemberOrArchived(members, archive [][]float64, i, a int, rnd *Rand) []float64 {
	n := len(members)
	for {
		b := rnd.IntN(n + len(archive))
		if b >= n {
			return archive[b-n]
		}
		if b != i && b != a {
			return members[b]
		}
	}
}

// A control is the scale F and the crossover rate CR of differential evolution.
type control struct{ F, CR float64 }

// frozenCR is remembered when only a CR of 0 succeeded. Any negative CR in the memory gives 0.
const frozenCR = -1

// vary draws a control near c: CR from a normal distribution, and F from a Cauchy distribution.
func (c control) vary(rnd *Rand) control {
	const width = 0.1
	var varied control
	if c.CR >= 0 {
		cr := c.CR + width*rnd.NormFloat64()
		varied.CR = min(max(cr, 0), 1)
	}
	for varied.F <= 0 {
		cauchy := math.Tan(math.Pi * (rnd.Float64() - 0.5))
		varied.F = min(c.F+width*cauchy, 1)
	}
	return varied
}

// A lehmerMean is the weighted Lehmer mean Σw·v² / Σw·v, which leans toward the larger values.
type lehmerMean struct{ sum, squares float64 }

func (m *lehmerMean) add(weight, v float64) {
	m.sum += weight * v
	m.squares += weight * v * v
}

func (m lehmerMean) value() float64 { return m.squares / m.sum }

// gain returns the weight of a trial in the means of what succeeded. It is 0 for a loss, and if the parent had no value.
func gain(parentCost, cost float64) float64 {
	const largest = 1e300 // keeps the sums finite
	if cost >= parentCost || !finite(parentCost) {
		return 0
	}
	return min(parentCost-cost, largest)
}

// successfulMean returns the Lehmer means of the controls that the trials used, weighted by
// gain, and whether anything was gained. Its CR is frozenCR if every successful one was 0.
func successfulMean(used []control, parents, trial Pack) (mean control, gained bool) {
	var f, cr lehmerMean
	for i, cost := range trial.Cost {
		weight := gain(parents.Cost[i], cost)
		f.add(weight, used[i].F)
		cr.add(weight, used[i].CR)
	}
	if f.squares == 0 {
		return control{}, false
	}
	if cr.sum == 0 {
		return control{F: f.value(), CR: frozenCR}, true
	}
	return control{F: f.value(), CR: cr.value()}, true
}
