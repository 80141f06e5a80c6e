package family

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A Space is where a network's parameters are sought, with one axis for each.
type Space struct {
	axes  []axis
	units int
}

// An axis is the range of one parameter.
type axis struct {
	lower, upper float64
	// deviation is that of the first population, around the initial parameters or else around 0.
	deviation float64
	unit      int
	isWeight  bool // and not a centre or a width
}

// add appends an axis to the current unit.
func (s *Space) add(a axis) {
	a.unit = s.units
	s.axes = append(s.axes, a)
}

// endUnit closes the parameters of one neuron, RBF unit or rule. A crossover keeps them together, as one gene.
func (s *Space) endUnit() { s.units++ }

// addWeights adds the n weights of one sum, which starts with a deviation near gain.
func (s *Space) addWeights(n int, gain, bound float64) {
	for range n {
		s.add(axis{lower: -bound, upper: bound, deviation: min(bound, gain) / math.Sqrt(float64(n)), isWeight: true})
	}
}

// ClipWeights returns start with its weights inside their bounds, which would otherwise widen to hold it.
func (s *Space) ClipWeights(start []float64) []float64 {
	start = slices.Clone(start)
	for i, v := range start {
		if a := s.axes[i]; a.isWeight {
			start[i] = min(max(v, a.lower), a.upper)
		}
	}
	return start
}

// addGaussian adds the centre of an RBF unit or a rule, and then its widths, which start from the given ones.
// The centre may lie a little outside the inputs' ranges. A width stays clear of zero, and can grow until its unit is nearly flat.
func (s *Space) addGaussian(inputs []interval, widths ...float64) {
	for _, r := range inputs {
		margin := (r.most - r.least) / 4
		s.add(axis{lower: r.least - margin, upper: r.most + margin, deviation: 0.3})
	}
	for _, width := range widths {
		s.add(axis{lower: 0.05, upper: 6 * math.Sqrt(float64(len(inputs))), deviation: 0.3 * math.Abs(width)})
	}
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

// Problem returns a problem without an objective, over the parameters with the given indices, and
// the point that start becomes. The first population is normal around that point or around 0, or else uniform in the bounds.
func (s *Space) Problem(indices []int, start []float64, uniform bool) (p metaheur.Problem, centre []float64) {
	deviation := make([]float64, len(indices))
	unit := -1
	for k, i := range indices {
		a := s.axes[i]
		if start != nil {
			a.lower = min(a.lower, start[i])
			a.upper = max(a.upper, start[i])
			centre = append(centre, start[i])
		}
		p.Lower = append(p.Lower, a.lower)
		p.Upper = append(p.Upper, a.upper)
		deviation[k] = a.deviation
		if a.unit != unit {
			unit = a.unit
			p.Genes = append(p.Genes, 0)
		}
		p.Genes[len(p.Genes)-1]++
	}
	if uniform {
		return p, centre
	}
	p.Init = func(x []float64, rnd *metaheur.Rand) {
		for k := range x {
			x[k] = deviation[k] * rnd.NormFloat64()
			if centre != nil {
				x[k] += centre[k]
			}
		}
	}
	return p, centre
}
