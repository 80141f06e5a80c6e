package trainers

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A space is where a network's parameters are sought, one axis for each.
type space struct {
	program objective.Program
	axes    []axis
	genes   int
	// steepness is how many first-layer units there are to a side of the input space, if they tile it.
	steepness float64
}

type axis struct {
	lower, upper float64
	// spread is the deviation of the starting points around the starting parameters, or else around 0.
	spread float64
	gene   int
	weight bool
}

func (s *space) add(lower, upper, spread float64) {
	s.axes = append(s.axes, axis{lower: lower, upper: upper, spread: spread, gene: s.genes})
}

// endGene closes a run of parameters that belong together: a neuron, a unit or a rule.
func (s *space) endGene() { s.genes++ }

// addWeights adds the n weights of one sum, which starts with a deviation near gain.
func (s *space) addWeights(n int, gain, bound float64) {
	for range n {
		s.add(-bound, bound, min(bound, gain)/math.Sqrt(float64(n)))
		s.axes[len(s.axes)-1].weight = true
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
func (s *space) addCentre(ranges [][2]float64) {
	for _, r := range ranges {
		margin := (r[1] - r[0]) / 4
		s.add(r[0]-margin, r[1]+margin, 0.3)
	}
}

// addWidth adds a width that stays clear of zero, and can grow until its unit is nearly flat.
func (s *space) addWidth(start float64, inputs int) {
	s.add(0.05, 6*math.Sqrt(float64(inputs)), 0.3*math.Abs(start))
}

// ranges returns the least and the greatest value of each input.
func ranges(sample [][]float64) [][2]float64 {
	r := slices.Repeat([][2]float64{{math.Inf(1), math.Inf(-1)}}, len(sample[0]))
	for _, row := range sample {
		for j, v := range row {
			r[j] = [2]float64{min(r[j][0], v), max(r[j][1], v)}
		}
	}
	return r
}

// problem returns a problem without an objective, over the parameters with the given
// indices, and the point that start becomes. With uniform, the pack starts anywhere in the box.
func (s *space) problem(indices []int, start []float64, uniform bool) (p metaheur.Problem, first []float64) {
	spread := make([]float64, len(indices))
	for k, i := range indices {
		a := s.axes[i]
		if start != nil {
			a.lower, a.upper, first = min(a.lower, start[i]), max(a.upper, start[i]), append(first, start[i])
		}
		p.Lower, p.Upper, spread[k] = append(p.Lower, a.lower), append(p.Upper, a.upper), a.spread
		if k == 0 || a.gene != s.axes[indices[k-1]].gene {
			p.Genes = append(p.Genes, 0)
		}
		p.Genes[len(p.Genes)-1]++
	}
	if !uniform {
		p.Init = func(x []float64, rnd *metaheur.Rand) {
			for k := range x {
				if x[k] = spread[k] * rnd.NormFloat64(); first != nil {
					x[k] += first[k]
				}
			}
		}
	}
	return p, first
}
