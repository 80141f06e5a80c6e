package trainers

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// A RuleBase is a TSK system in the data's own names and units.
type RuleBase struct {
	// Inputs has one entry for each numeric column, and one such as "[colour=red]",
	// which is 1 or 0, for each category. Their ranges cover the bulk of the training data.
	// A column that is clipped, compressed or target encoded has entries such as "clip(age, 0, 90)", "asinh((pay-30)/8)" and "code1(town)".
	// A date has "days(sold)", counted from 1970-01-01, and a sine and a cosine of that for each cycle.
	Inputs []Variable
	// Outputs names the targets, or the classes' scores or logits.
	Outputs []string
	Rules   []fuzzy.Rule
}

// Rules returns the rule base, if the model is a TSK system.
func (m *Model) Rules() (base RuleBase, ok bool) {
	system, ok := m.net.(fuzzy.System)
	if !ok {
		return base, false
	}
	var inputs []formula.Scaling
	for _, v := range m.encoding().Variables() {
		base.Inputs = append(base.Inputs, Variable{Name: v.Name, Min: v.Min, Max: v.Max})
		inputs = append(inputs, v.Scaling)
	}
	var outputs []formula.Scaling
	base.Outputs, outputs = m.outputVariables()
	params := m.Params()
	for j := range system.Rules {
		rule := system.Rule(params, j)
		unscaleRule(rule, inputs, outputs)
		base.Rules = append(base.Rules, rule)
	}
	return base, true
}

// outputVariables returns the name of each output, and the scaling that leads to its units.
func (m *Model) outputVariables() (names []string, scalings []formula.Scaling) {
	if len(m.encoder.Classes) > 0 {
		names = m.classOutputNames()
		return names, slices.Repeat([]formula.Scaling{formula.NoScaling}, len(names))
	}
	for _, target := range transform.View(m.encoder.Targets) {
		v := transform.VariableOf(transform.View(m.encoder.Inputs), &target)
		names = append(names, v.Name)
		scalings = append(scalings, v.Scaling)
	}
	return names, scalings
}

// unscaleRule rewrites a rule in the data's own units.
func unscaleRule(rule fuzzy.Rule, inputs, outputs []formula.Scaling) {
	for i, in := range inputs {
		rule.Centres[i] = in.Offset + in.Scale*rule.Centres[i]
		rule.Widths[i] = in.Scale * rule.Width(i)
	}
	for k, out := range outputs {
		coefficients := rule.Consequents[k*(len(inputs)+1):]
		constant := &coefficients[len(inputs)]
		*constant = out.Offset + out.Scale*(*constant)
		for i, in := range inputs {
			coefficients[i] *= out.Scale / in.Scale
			*constant -= coefficients[i] * in.Offset
		}
	}
}

// classOutputNames returns a name for each of a classifier's outputs.
func (m *Model) classOutputNames() []string {
	var names []string
	classes := m.encoder.Classes
	word := "score"
	if m.link == logistic {
		word = "logit"
	}
	// The one output of two classes is for the second.
	for _, class := range classes[len(classes)-output.Count(m.encoder):] {
		names = append(names, word+"("+class+")")
	}
	return names
}

// String returns the rules as IF-THEN lines, below a note on how to read them.
func (b RuleBase) String() string {
	digits := b.digits()
	var text strings.Builder
	text.WriteString(`"x is about c ± w" holds to the degree exp(-((x-c)/w)²), `)
	text.WriteString("and a rule fires with the product of its degrees.\n")
	text.WriteString("Each output is the mean of the THEN lines, weighted by how strongly their rules fire.\n")
	for j, rule := range b.Rules {
		var conditions []string
		for i, v := range b.Inputs {
			condition := fmt.Sprintf("%s is about %.*g ± %.*g", escape.Line(v.Name), digits, rule.Centres[i], digits, rule.Widths[i])
			conditions = append(conditions, condition)
		}
		fmt.Fprintf(&text, "\nRule %d\n  IF   %s\n", j+1, strings.Join(conditions, "\n  AND  "))
		for k, consequent := range slices.Collect(slices.Chunk(rule.Consequents, len(b.Inputs)+1)) {
			fmt.Fprintf(&text, "  THEN %s = %s\n", escape.Line(b.Outputs[k]), b.spell(consequent, digits))
		}
	}
	return text.String()
}

// digits returns the significant digits to print. An input far from zero, such as a year, needs more for the same precision.
func (b RuleBase) digits() int {
	const least, most = 6.0, 17.0
	digits := least
	for _, v := range b.Inputs {
		offCentre := math.Abs(v.Max+v.Min) / (v.Max - v.Min)
		digits = max(digits, least+math.Ceil(math.Log10(offCentre)))
	}
	return int(min(digits, most))
}

// spell writes a linear function of the inputs, given its coefficients and then its constant.
func (b RuleBase) spell(consequent []float64, digits int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%.*g", digits, consequent[len(b.Inputs)])
	for i, v := range b.Inputs {
		sign := "+"
		if consequent[i] < 0 {
			sign = "-"
		}
		fmt.Fprintf(&text, " %s %.*g*%s", sign, digits, math.Abs(consequent[i]), escape.Line(v.Name))
	}
	return text.String()
}
