package boost

import (
	"cmp"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// This file turns the steps of boosters into a set of rules.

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

// affirm replaces "is not one of two categories" with "is the other", which reads better.
func (t *table) affirm(conditions []rules.Condition) {
	for i, c := range conditions {
		if t.hasOpposite[c.Input] && c.To < c.From {
			conditions[i] = rules.Condition{Input: c.Input + 1, From: 0, To: 1}
		}
	}
}
