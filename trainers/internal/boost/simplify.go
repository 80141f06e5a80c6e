package boost

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// This file turns the steps of boosters into a set of rules, and shortens that.

const (
	// comparedRows is the number on which rules are compared.
	comparedRows = 4096
	// Rules on the same inputs are merged if one explains this share of the variance of the other's strength.
	alike = 0.9
	// The weakest rules are dropped, as long as the squares of their effects add up to less than this share of those of all.
	negligible = 0.005
)

// ruleSet returns the mean of the first n steps of some boosters.
func (t *table) ruleSet(n int, boosters ...*booster) *rules.Set {
	share := 1 / float64(len(boosters))
	set := &rules.Set{Intercepts: make([]float64, t.Outputs)}
	for _, b := range boosters {
		for k, intercept := range b.intercepts {
			set.Intercepts[k] += share * float64(intercept)
		}
		for _, s := range b.steps[:n] {
			rule := rules.Rule{Conditions: t.conditions(s.Ramps)}
			for k, change := range s.Change {
				rule.Weights = append(rule.Weights, share*float64(change[0]))
				set.Intercepts[k] += share * float64(change[1])
			}
			set.Rules = append(set.Rules, rule)
		}
	}
	return set
}

// conditions returns those of a rule, in the order of their inputs.
func (t *table) conditions(ramps []ramp) []rules.Condition {
	var conditions []rules.Condition
	for _, r := range ramps {
		knots := t.knots[r.Input]
		conditions = append(conditions, rules.Condition{Input: int(r.Input), From: rounded(knots[r.From]), To: rounded(knots[r.To])})
	}
	slices.SortFunc(conditions, func(a, b rules.Condition) int { return cmp.Or(a.Input-b.Input, cmp.Compare(a.To, b.To)) })
	return conditions
}

// A measuredRule has its strength on a sample of the rows.
type measuredRule struct {
	rules.Rule
	strength       []kernel.Line
	mean, variance float64
}

// effect returns the variance that the rule alone gives to the sums.
func (r *measuredRule) effect() (total float64) {
	for _, w := range r.Weights {
		total += w * w * r.variance
	}
	return total
}

// A simplifier merges and drops the rules of a set. The intercepts make up for the mean of what is lost.
type simplifier struct {
	rows       float64
	x          [][]kernel.Line
	present    []kernel.Line // 1 on the sample's rows, and 0 on the padding
	intercepts []float64
}

// simplified returns a set that predicts nearly as the given one, with fewer rules and the strongest first.
func (t *table) simplified(set *rules.Set) *rules.Set {
	sample := Fold{Train: numeric.Spaced(t.Rows, comparedRows)}
	s := &simplifier{rows: float64(len(sample.Train)), intercepts: slices.Clone(set.Intercepts)}
	s.present = gather(slices.Repeat([]float32{1}, t.Rows), sample)
	for _, column := range t.inputs {
		s.x = append(s.x, gather(column, sample))
	}
	var kept []*measuredRule
	for _, group := range byInputs(set.Rules) {
		kept = append(kept, s.merged(group)...)
	}
	slices.SortStableFunc(kept, func(a, b *measuredRule) int { return cmp.Compare(b.effect(), a.effect()) })
	kept = s.withoutWeakest(kept)
	short := &rules.Set{Intercepts: s.intercepts}
	for _, r := range kept {
		t.affirm(r.Conditions)
		short.Rules = append(short.Rules, r.Rule)
	}
	return short
}

// affirm replaces "is not one of two categories" with "is the other", which reads better.
func (t *table) affirm(conditions []rules.Condition) {
	for i, c := range conditions {
		if t.hasOpposite[c.Input] && c.To < c.From {
			conditions[i] = rules.Condition{Input: c.Input + 1, From: 0, To: 1}
		}
	}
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

// merged replaces each rule of a group by its regression on the most similar earlier one, if they are alike.
func (s *simplifier) merged(group []rules.Rule) (kept []*measuredRule) {
	for _, rule := range group {
		r := s.measure(rule)
		var nearest *measuredRule
		slope, explained := 0.0, alike*r.variance
		for _, other := range kept {
			covariance := s.meanProduct(r.strength, other.strength) - r.mean*other.mean
			if e := covariance * covariance / other.variance; e > explained && r.variance > 0 {
				nearest, slope, explained = other, covariance/other.variance, e
			}
		}
		if nearest == nil {
			kept = append(kept, r)
			continue
		}
		for k, w := range r.Weights {
			nearest.Weights[k] += slope * w
			s.intercepts[k] += w * (r.mean - slope*nearest.mean)
		}
	}
	for _, r := range kept {
		r.strength = nil // to free it
	}
	return kept
}

// withoutWeakest is given the rules from the strongest down.
func (s *simplifier) withoutWeakest(all []*measuredRule) []*measuredRule {
	allowance := 0.0
	for _, r := range all {
		allowance += pD * r.effect()
	}
	for len(all) > 1 && all[len(all)-1].effect() <= allowance {
		weakest := all[len(all)-1]
		allowance -= weakest.effect()
		for k, w := range weakest.Weights {
			s.intercepts[k] += w * weakest.mean
		}
		all = all[:len(all)-1]
	}
	return all
}

func (s *simplifier) measure(rule rules.Rule) *measuredRule {
	r := &measuredRule{Rule: rule, strength: slices.Clone(s.present)}
	r.Weights = slices.Clone(r.Weights)
	for _, c := range rule.Conditions {
		kernel.Restrict(r.strength, r.strength, s.x[c.Input], new(shortfall(float32(c.From), float32(c.To))))
	}
	r.mean = s.meanProduct(r.strength, s.present)
	r.variance = math.Max(s.meanProduct(r.strength, r.strength)-r.mean*r.mean, 0)
	return r
}

func (s *simplifier) meanProduct(a, b []kernel.Line) float64 {
	var sums [3]float32
	kernel.RuleSums(&sums, a, a, b, b, &noCondition)
	return float64(sums[0]) / s.rows
}
