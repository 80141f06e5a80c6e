package trainers

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A space is where a network's parameters are sought, one axis for each.
type space struct {
	program objective.Program
	axes    []axis
	genes   int
	// steepness is how many first-layer units there are to a side of the input space, if they tile it.
	steepness float64
}

// An axis is the range of one parameter.
type axis struct {
	lower, upper float64
	// spread is the deviation of the starting points around the starting parameters, or else around 0.
	spread float64
	gene   int
	weight bool // and not a centre or a width
}

// add appends an axis to the current gene.
func (s *space) add(a axis) {
	a.gene = s.genes
	s.axes = append(s.axes, a)
}

// endGene closes a run of parameters that belong together: a neuron, a unit or a rule.
func (s *space) endGene() { s.genes++ }

// addWeights adds the n weights of one sum, which starts with a deviation near gain.
func (s *space) addWeights(n int, gain, bound float64) {
	for range n {
		s.add(axis{lower: -bound, upper: bound, spread: min(bound, gain) / math.Sqrt(float64(n)), weight: true})
	}
}

// clipWeights returns start with its weights inside their bounds, which would otherwise widen to hold it.
func (s *space) clipWeights(start []float64) []float64 {
	start = slices.Clone(start)
	for i, v := range start {
		if a := s.axes[i]; a.weight {
			start[i] = min(max(v, a.lower), a.upper)
		}
	}
	return start
}

// addCentre adds a centre that may lie a little outside the range of the sample.
func (s *space) addCentre(ranges []interval) {
	for _, r := range ranges {
		margin := (r.most - r.least) / 4
		s.add(axis{lower: r.least - margin, upper: r.most + margin, spread: 0.3})
	}
}

// addWidth adds a width that stays clear of zero, and can grow until its unit is nearly flat.
func (s *space) addWidth(start float64, inputs int) {
	s.add(axis{lower: 0.05, upper: 6 * math.Sqrt(float64(inputs)), spread: 0.3 * math.Abs(start)})
}

type interval struct{ least, most float64 }

// ranges returns the least and the greatest value of each input.
func ranges(sample [][]float64) []interval {
	r := slices.Repeat([]interval{{math.Inf(1), math.Inf(-1)}}, len(sample[0]))
	for _, row := range sample {
		for j, v := range row {
			r[j] = interval{min(r[j].least, v), max(r[j].most, v)}
		}
	}
	return r
}

// problem returns a problem without an objective, over the parameters with the given indices, and
// the point that start becomes. The pack starts around that point or around 0, or else anywhere in the box.
func (s *space) problem(indices []int, start []float64, anywhere bool) (p metaheur.Problem, centre []float64) {
	spread := make([]float64, len(indices))
	gene := -1
	for k, i := range indices {
		a := s.axes[i]
		if start != nil {
			a.lower = min(a.lower, start[i])
			a.upper = max(a.upper, start[i])
			centre = append(centre, start[i])
		}
		p.Lower = append(p.Lower, a.lower)
		p.Upper = append(p.Upper, a.upper)
		spread[k] = a.spread
		if a.gene != gene {
			gene = a.gene
			p.Genes = append(p.Genes, 0)
		}
		p.Genes[len(p.Genes)-1]++
	}
	if anywhere {
		return p, centre
	}
	p.Init = func(x []float64, rnd *metaheur.Rand) {
		for k := range x {
			x[k] = spread[k] * rnd.NormFloat64()
			if centre != nil {
				x[k] += centre[k]
			}
		}
	}
	return p, centre
}
