package boost

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// This file shortens a set of rules. A rule is removed by regressing it on a stronger one, or else on a constant.

const (
	// The removals may together change the sums by what would add this share to the loss.
	removalAllowance = 0.0004
	// A rule is compared with so many of the strongest that have conditions on the same inputs.
	mostPartners = 16
)

// A measuredRule has the moments of its strength over the rows.
type measuredRule struct {
	rules.Rule
	mean, variance float64
	// partner is nil, or the stronger rule that explains most of this one. The slope leads from its strength to this one's.
	partner     *measuredRule
	slope       float64
	unexplained float64 // the variance that is left
	isRemoved   bool
}

// effect returns the variance that the rule alone gives to the sums.
func (r *measuredRule) effect() float64 { return floats.Dot(r.Weights, r.Weights) * r.variance }

// cost returns the same for the removal of the rule.
func (r *measuredRule) cost() float64 { return floats.Dot(r.Weights, r.Weights) * r.unexplained }

func byEffect(a, b *measuredRule) int { return cmp.Compare(b.effect(), a.effect()) }

// A simplifier keeps track of how far the sums have moved on each row.
type simplifier struct {
	rows       float64
	x          [][]kernel.Line
	present    []kernel.Line // 1 on the rows, and 0 on the padding
	intercepts []float64

	lost       [][]kernel.Line // for each output
	allowance  float64         // what is left of the mean square of that, summed over the outputs
	own, other []kernel.Line   // scratch space
}

// simplified returns a set that predicts nearly as one with the given loss does, with fewer rules and the strongest first.
func (t *table) simplified(set *rules.Set, loss float64) *rules.Set {
	s := t.newSimplifier(set.Intercepts, loss)
	var all []*measuredRule
	for _, group := range byInputs(set.Rules) {
		all = append(all, s.measure(group)...)
	}
	slices.SortStableFunc(all, func(a, b *measuredRule) int { return cmp.Compare(a.cost(), b.cost()) })
	for _, r := range all[:len(all)-1] { // a set has at least one
		s.tryToRemove(r)
	}
	kept := slices.DeleteFunc(all, func(r *measuredRule) bool { return r.isRemoved })
	slices.SortStableFunc(kept, byEffect)
	short := &rules.Set{Intercepts: s.intercepts}
	for _, r := range kept {
		t.affirm(r.Conditions)
		short.Rules = append(short.Rules, r.Rule)
	}
	return short
}

func (t *table) newSimplifier(intercepts []float64, loss float64) *simplifier {
	if t.Logits {
		loss = 6 // a cross-entropy rises by about a sixth of itself for a mean square of 1 in the logits
	}
	n := tiles(t.Rows)
	s := &simplifier{
		rows: float64(t.Rows), intercepts: slices.Clone(intercepts), allowance: removalAllowance * loss * float64(t.Outputs),
		lost: newMatrix[kernel.Line](t.Outputs, n), own: make([]kernel.Line, n), other: make([]kernel.Line, n),
	}
	all := Fold{Train: t.allRows()}
	s.present = gather(slices.Repeat([]float32{1}, t.Rows), all)
	for _, column := range t.inputs {
		s.x = append(s.x, gather(column, all))
	}
	return s
}

// byInputs groups the rules that have conditions on the same inputs.
func byInputs(all []rules.Rule) (groups [][]rules.Rule) {
	places := map[string]int{}
	for _, r := range all {
		var key []byte
		for _, c := range r.Conditions {
			key = fmt.Append(key, c.Input, " ")
		}
		place, seen := places[string(key)]
		if !seen {
			place = len(groups)
			places[string(key)] = place
			groups = append(groups, nil)
		}
		groups[place] = append(groups[place], r)
	}
	return groups
}

// measure returns the rules of a group with their moments and their partners.
func (s *simplifier) measure(group []rules.Rule) (measured []*measuredRule) {
	for _, rule := range group {
		r := &measuredRule{Rule: rule}
		s.computeStrength(s.own, r)
		r.mean = s.meanProduct(s.own, s.present)
		r.variance = max(s.meanProduct(s.own, s.own)-r.mean*r.mean, 0)
		r.unexplained = r.variance
		measured = append(measured, r)
	}
	if len(measured) == 1 {
		return measured
	}
	slices.SortStableFunc(measured, byEffect)
	var strengths [][]kernel.Line // of the first few
	for _, r := range measured {
		s.computeStrength(s.own, r)
		for i, strength := range strengths {
			r.consider(measured[i], s.meanProduct(s.own, strength))
		}
		if len(strengths) < mostPartners {
			strengths = append(strengths, slices.Clone(s.own))
		}
	}
	return measured
}

// consider makes another rule r's partner, if it explains more. It is given the mean product of their strengths.
func (r *measuredRule) consider(other *measuredRule, meanProduct float64) {
	const leastVariance = 1e-6 // below that, it is mostly rounding
	if other.variance < leastVariance {
		return
	}
	covariance := meanProduct - r.mean*other.mean
	slope := covariance / other.variance
	if left := r.variance - slope*covariance; left < r.unexplained {
		r.partner, r.slope, r.unexplained = other, slope, max(left, 0)
	}
}

// tryToRemove removes r if the allowance covers that. Removals add up where they err alike, so their sum is measured.
func (s *simplifier) tryToRemove(r *measuredRule) {
	if r.partner != nil && r.partner.isRemoved {
		r.partner, r.slope, r.unexplained = nil, 0, r.variance
	}
	s.computeStrength(s.own, r)
	offset := r.mean
	if r.partner != nil {
		s.computeStrength(s.other, r.partner)
		offset -= r.slope * r.partner.mean
	}
	// The sums lose r's weights times own − slope·other − offset. That has a mean of 0, as has what they have lost before.
	cost := r.cost()
	for k, w := range r.Weights {
		cost += 2 * w * (s.meanProduct(s.own, s.lost[k]) - r.slope*s.meanProduct(s.other, s.lost[k]))
	}
	if cost > s.allowance {
		return
	}
	s.allowance -= cost
	r.isRemoved = true
	for k, w := range r.Weights {
		kernel.AddAffine(s.lost[k], s.own, &kernel.Affine{float32(w), float32(-w * offset)})
		kernel.AddAffine(s.lost[k], s.other, &kernel.Affine{float32(-w * r.slope), 0})
		s.intercepts[k] += w * offset
		if r.partner != nil {
			r.partner.Weights[k] += w * r.slope
		}
	}
}

func (s *simplifier) computeStrength(dst []kernel.Line, r *measuredRule) {
	copy(dst, s.present)
	for _, c := range r.Conditions {
		kernel.Restrict(dst, dst, s.x[c.Input], new(shortfall(float32(c.From), float32(c.To))))
	}
}

// meanProduct needs its first argument to be nowhere negative.
func (s *simplifier) meanProduct(strength, b []kernel.Line) float64 {
	var sums [3]float32
	kernel.RuleSums(&sums, strength, strength, b, b, &noCondition)
	return float64(sums[0]) / s.rows
}
