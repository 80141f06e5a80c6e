package transform

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// boostedRules adds the sum of many fuzzy rules for each output of the network.
var boostedRules = combination{
	since: 3,
	width: func(d Derived) int {
		if d.Rules == nil {
			return 0
		}
		return len(d.Rules.Intercepts)
	},
	apply:     func(d Derived, dst, encoded []float64) { d.Rules.Sum(dst, encoded) },
	applyTile: func(d Derived, dst, encoded []kernel.Line64) { d.Rules.SumTile(dst, encoded) },
	formulas:  ruleFormulas,
	variables: func(d Derived, _ []Variable) (variables []Variable) {
		for k, intercept := range d.Rules.Intercepts {
			variables = append(variables, unscaled(fmt.Sprintf("boosted%d", k+1), intercept-3, intercept+3))
		}
		return variables
	},
	validate: func(d Derived, encoded int) error {
		if d.Rules == nil {
			return nil
		}
		return d.Rules.Validate(encoded)
	},
	describe: func(d Derived) description {
		count := plural.Count(len(d.Rules.Rules), "boosted rule")
		return description{
			"the sum of " + count + " as an input",
			"The sum of " + count + ", each a fuzzy conjunction of ramps, was a further input. They were cross-fitted on the training rows.",
		}
	},
}

func ruleFormulas(d Derived, b *formula.Builder, encoded []term) (sums []term) {
	strengths := b.Step("rule", "the strength of each boosted rule, from 0 to 1")
	for _, r := range d.Rules.Rules {
		strength := formula.Number(1)
		for _, c := range r.Conditions {
			strength = formula.Apply(formula.Subtract, strength, shortfallFormula(c, encoded[c.Input]))
		}
		strengths.Values = append(strengths.Values, positivePart(strength))
	}
	for k, intercept := range d.Rules.Intercepts {
		var weights []float64
		for _, r := range d.Rules.Rules {
			weights = append(weights, r.Weights[k])
		}
		sums = append(sums, term{Expr: b.Line(strengths, weights, intercept), unscaled: formula.NoScaling})
	}
	return sums
}

// shortfallFormula returns how far a condition is from holding. It may be above 1, since the strength is 0 by then.
func shortfallFormula(c rules.Condition, x term) formula.Expr {
	full := formula.Number(x.unscaled.Offset + x.unscaled.Scale*c.To)
	width := formula.Number(x.unscaled.Scale * (c.To - c.From))
	return positivePart(formula.Apply(formula.Divide, formula.Apply(formula.Subtract, full, x.Expr), width))
}

func positivePart(e formula.Expr) formula.Expr {
	return formula.Apply(formula.Max, formula.Number(0), e)
}
