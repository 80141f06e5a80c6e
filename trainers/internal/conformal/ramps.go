package conformal

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// spans holds the quantiles between which the ramps of an input rise. The outer ones are short, since noise often changes fastest there.
var spans = [][2]float64{
	{0, 1}, {0, 0.5}, {0.25, 0.75}, {0.5, 1}, {0, 0.25}, {0.25, 0.5}, {0.5, 0.75}, {0.75, 1}, {0, 0.1}, {0.9, 1},
}

// A candidate is a ramp with its centred values on the rows of a sample.
type candidate struct {
	ramp           rules.Condition
	values         []float64
	mean, variance float64
}

// slope returns that of the least-squares line of the gradient on the ramp.
func (c *candidate) slope(gradient []float64) float64 {
	return floats.Dot(c.values, gradient) / c.variance
}

// gain returns about twice the fall in the loss that the ramp can bring.
func (c *candidate) gain(gradient []float64) float64 {
	slope := c.slope(gradient)
	return slope * slope * c.variance
}

func bestOf(candidates []candidate, gradient []float64) *candidate {
	gains := make([]float64, len(candidates))
	for i := range candidates {
		gains[i] = candidates[i].gain(gradient)
	}
	return &candidates[floats.MaxIdx(gains)]
}

// candidates returns the ramps of the few inputs that gain most at the start.
func (s *sample) candidates() []candidate {
	const mostInputs = 8
	type input struct {
		ramps []candidate
		gain  float64
	}
	var best []input
	gradient := s.gradient()
	for j := range s.inputs[0] {
		ramps := s.rampsOf(j)
		if len(ramps) == 0 {
			continue
		}
		best = append(best, input{ramps, bestOf(ramps, gradient).gain(gradient)})
		slices.SortStableFunc(best, func(a, b input) int { return cmp.Compare(b.gain, a.gain) })
		best = best[:min(len(best), mostInputs)]
	}
	var all []candidate
	for _, in := range best {
		all = append(all, in.ramps...)
	}
	return all
}

// rampsOf returns the different ramps of input j.
func (s *sample) rampsOf(j int) (ramps []candidate) {
	const mostRows, trimmed = 400, 0.005
	var sorted []float64
	for _, i := range numeric.Spaced(len(s.inputs), mostRows) {
		sorted = append(sorted, s.inputs[i][j])
	}
	slices.Sort(sorted)
	quantile := func(p float64) float64 { return sorted[int((trimmed+(1-2*trimmed)*p)*float64(len(sorted)))] }
	column := s.column(j)
	for _, span := range spans {
		ramp := rules.Condition{Input: j, From: quantile(span[0]), To: quantile(span[1])}
		width := ramp.To - ramp.From
		isKnown := slices.ContainsFunc(ramps, func(c candidate) bool { return c.ramp == ramp })
		if !isKnown && numeric.IsFinite(width+1/width) {
			ramps = append(ramps, s.newCandidate(ramp, column))
		}
	}
	return ramps
}

func (s *sample) newCandidate(ramp rules.Condition, column []float64) candidate {
	const penaltyInRows = 2 // so that a ramp under a few rows cannot take a large weight
	c := candidate{ramp: ramp, values: make([]float64, len(s.inputs))}
	for i, x := range column {
		c.values[i] = degree(ramp, x)
	}
	c.mean = floats.Dot(c.values, s.weights)
	floats.AddConst(-c.mean, c.values)
	c.variance = penaltyInRows / float64(len(s.inputs))
	for i, v := range c.values {
		c.variance += s.weights[i] * v * v
	}
	return c
}
