package conformal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// This file learns the scale of the errors. Its logarithm is a sum of ramps,
// found by gradient boosting on the likelihood of a Laplace distribution.

const (
	leastRows    = 30 // in each half
	maxSteps     = 100
	patience     = 10
	leastGain    = 2e-4
	learningRate = 0.3
	// An error of more than grossError scales counts as one of that size, so that one wrong target cannot bend the scale.
	grossError = 6
)

// fitScales returns the log scale that is learnt from each half and stopped early by the other, and the mean of the two.
// All are nil where the scale is constant.
func fitScales(halves Halves) (each [2]*rules.Set, mean *rules.Set) {
	if min(len(halves[0]), len(halves[1])) < leastRows {
		return each, nil
	}
	typical := typicalSize(halves.all())
	if typical == 0 || !numeric.IsFinite(typical) {
		return each, nil
	}
	parallel.Each(2, 2*len(halves[0])*maxSteps, func(h int) {
		each[h] = boost(newSample(halves[h], typical), newSample(halves[1-h], typical))
	})
	mean = &rules.Set{Intercepts: []float64{0}}
	for _, half := range each {
		mean.Intercepts[0] += half.Intercepts[0] / 2
		for _, r := range half.Rules {
			addRamp(mean, r.Conditions[0], r.Weights[0]/2)
		}
	}
	if len(mean.Rules) == 0 {
		return [2]*rules.Set{}, nil
	}
	return each, mean.Scaled(1)
}

// isLikelier reports whether the residuals are likelier under some multiple of the scale than under a constant one.
func isLikelier(logScale *rules.Set, residuals []Residual) bool {
	meanLog := 0.0
	for _, r := range residuals {
		meanLog += math.Log(scaleAt(logScale, r.Inputs)) / float64(len(residuals))
	}
	return typicalSize(scaled(residuals, logScale))*math.Exp(meanLog) < typicalSize(residuals)
}

// typicalSize returns a mean in which gross errors count for little.
func typicalSize(residuals []Residual) float64 {
	sizes := make([]float64, len(residuals))
	for i, r := range residuals {
		sizes[i] = r.Size
	}
	slices.Sort(sizes)
	limit := sizes[len(sizes)*95/100]
	mean := 0.0
	for _, size := range sizes {
		mean += min(size, limit) / float64(len(sizes))
	}
	return mean
}

// boost returns the sum of ramps that is likeliest on the validation rows.
func boost(train, validation *sample) *rules.Set {
	type step struct {
		ramp              rules.Condition
		weight, intercept float64
	}
	var steps []step
	candidates := train.candidates()
	best, least := 0, validation.loss()
	for len(candidates) > 0 && len(steps) < min(best+patience, maxSteps) {
		gradient := train.gradient()
		c := bestOf(candidates, gradient)
		weight := learningRate * c.slope(gradient)
		s := step{c.ramp, weight, learningRate*floats.Sum(gradient) - weight*c.mean}
		steps = append(steps, s)
		train.rescale(s.ramp, s.weight, s.intercept)
		validation.rescale(s.ramp, s.weight, s.intercept)
		if loss := validation.loss(); loss < least-leastGain {
			best, least = len(steps), loss
		}
	}
	set := &rules.Set{Intercepts: []float64{0}}
	for _, s := range steps[:best] {
		set.Intercepts[0] += s.intercept
		addRamp(set, s.ramp, s.weight)
	}
	return set
}

func addRamp(set *rules.Set, ramp rules.Condition, weight float64) {
	for _, r := range set.Rules {
		if r.Conditions[0] == ramp {
			r.Weights[0] += weight
			return
		}
	}
	set.Rules = append(set.Rules, rules.Rule{Conditions: []rules.Condition{ramp}, Weights: []float64{weight}})
}

// A sample is one half of the residuals, under the scale so far.
type sample struct {
	inputs    [][]float64
	weights   []float64 // which add up to 1
	logRatios []float64 // of each error to its scale
}

func newSample(residuals []Residual, typical float64) *sample {
	const floor = 0.01 // or exact predictions would draw the scale to 0
	s := &sample{}
	for _, r := range residuals {
		s.inputs = append(s.inputs, r.Inputs)
		s.weights = append(s.weights, r.Weight)
		s.logRatios = append(s.logRatios, math.Log(min(r.Size/typical+floor, math.MaxFloat64)))
	}
	floats.Scale(1/floats.Sum(s.weights), s.weights)
	return s
}

// loss returns the mean negative log likelihood, less a constant.
func (s *sample) loss() float64 {
	sum, limit := 0.0, math.Log(grossError)
	for i, t := range s.logRatios {
		limited := min(t, limit)
		sum += s.weights[i] * (math.Exp(limited)*(1+t-limited) - t)
	}
	return sum
}

// gradient returns how fast the loss falls as the log scale of each row rises.
func (s *sample) gradient() []float64 {
	g := make([]float64, len(s.logRatios))
	for i, t := range s.logRatios {
		g[i] = s.weights[i] * (min(math.Exp(t), grossError) - 1)
	}
	return g
}

// rescale adds a ramp and an intercept to the log scale.
func (s *sample) rescale(ramp rules.Condition, weight, intercept float64) {
	for i, x := range s.inputs {
		s.logRatios[i] -= intercept + weight*degree(ramp, x[ramp.Input])
	}
}

func (s *sample) column(j int) []float64 {
	column := make([]float64, len(s.inputs))
	for i, x := range s.inputs {
		column[i] = x[j]
	}
	return column
}

func degree(ramp rules.Condition, x float64) float64 {
	return min(max((x-ramp.From)/(ramp.To-ramp.From), 0), 1)
}
