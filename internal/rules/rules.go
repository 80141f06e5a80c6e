// Package rules holds a weighted sum of fuzzy rules: how it is stored, and how it is applied.
package rules

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Condition holds to a degree that is a ramp in one input: 0 up to From, and 1 from To on.
// With To below From, it holds for low values.
type Condition struct {
	Input    int
	From, To float64
}

// A Rule adds its weights to the sums, in proportion to its strength.
// That is the Łukasiewicz conjunction of its conditions: max(0, 1 − Σ (1 − degree)).
type Rule struct {
	Conditions []Condition
	Weights    []float64
}

// A Set gives one sum for each output of a network. It must not change once it is in use.
type Set struct {
	Intercepts []float64 `json:"intercepts"`
	// Rules has the strongest first.
	Rules []Rule `json:"rules"`

	compile sync.Once
	code    kernel.RuleCode
}

// Scaled returns a set whose sums are those of s times a factor.
func (s *Set) Scaled(factor float64) *Set {
	scaled := func(weights []float64) []float64 {
		short := make([]float64, len(weights))
		for k, w := range weights {
			short[k] = numeric.Significant(factor*w, weightDigits)
		}
		return short
	}
	other := &Set{Intercepts: scaled(s.Intercepts)}
	for _, r := range s.Rules {
		other.Rules = append(other.Rules, Rule{Conditions: r.Conditions, Weights: scaled(r.Weights)})
	}
	return other
}

// Validate checks a set from a file, for so many inputs.
func (s *Set) Validate(inputs int) error {
	notFinite := func(v float64) bool { return !numeric.IsFinite(v) }
	if len(s.Intercepts) == 0 || slices.ContainsFunc(s.Intercepts, notFinite) {
		return errors.New("the rules need finite intercepts")
	}
	for i, r := range s.Rules {
		if len(r.Weights) != len(s.Intercepts) || slices.ContainsFunc(r.Weights, notFinite) {
			return fmt.Errorf("rule %d needs %d finite weights", i+1, len(s.Intercepts))
		}
		for _, c := range r.Conditions {
			width := math.Abs(c.To - c.From)
			if c.Input < 0 || c.Input >= inputs || notFinite(width) || notFinite(1/width) {
				return fmt.Errorf("rule %d needs one of the %d inputs, and two different finite numbers, in each condition", i+1, inputs)
			}
		}
	}
	return nil
}

// Sum stores the sums for the finite inputs x in dst.
func (s *Set) Sum(dst, x []float64) {
	copy(dst, s.Intercepts)
	s.compiled().AddRow(dst, x)
}

// SumTile is Sum for a tile of rows, with the same bits and several times sooner.
func (s *Set) SumTile(dst, x []kernel.Line64) {
	for k, intercept := range s.Intercepts {
		for r := range dst[k] {
			dst[k][r] = intercept
		}
	}
	s.compiled().AddTile(dst, x)
}

// compiled lays the rules out by their number of conditions, so that the processor can predict the loop over those.
func (s *Set) compiled() *kernel.RuleCode {
	s.compile.Do(func() {
		var byLength [][]*Rule
		for i := range s.Rules {
			n := len(s.Rules[i].Conditions)
			for len(byLength) <= n {
				byLength = append(byLength, nil)
			}
			byLength[n] = append(byLength[n], &s.Rules[i])
		}
		var ramps []kernel.Ramp
		for _, r := range slices.Concat(byLength...) {
			ramps = ramps[:0]
			for _, c := range r.Conditions {
				ramps = append(ramps, kernel.Ramp{Input: c.Input, Full: c.To, Slope: 1 / (c.To - c.From)})
			}
			s.code.Add(ramps, r.Weights)
		}
	})
	return &s.code
}
