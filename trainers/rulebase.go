package trainers

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/escape"
)

// A RuleBase is a TSK system in the data's own names and units.
type RuleBase struct {
	// Inputs has one entry for each numeric column, and one such as "[colour=red]",
	// which is 1 or 0, for each category. Their ranges cover the bulk of the training data.
	// A column that is tamed or coded has entries such as "clip(age, 0, 90)", "asinh((pay-30)/8)" and "code1(town)".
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
	var inputs []scaling
	for _, f := range m.encoder.Inputs {
		f.Name = m.measuredName(f)
		variables, scalings := variablesOf(f)
		base.Inputs = append(base.Inputs, variables...)
		inputs = append(inputs, scalings...)
	}
	base.Outputs = m.outputNames()
	outputs := slices.Repeat([]scaling{unscaled}, system.Outputs)
	if len(m.encoder.Classes) == 0 {
		for k, f := range m.encoder.Targets {
			outputs[k] = scaling{f.Offset, f.Scale}
			base.Outputs[k] = m.measuredName(f)
		}
	}
	params := m.Params()
	for j := range system.Rules {
		rule := system.Rule(params, j)
		unscaleRule(rule, inputs, outputs)
		base.Rules = append(base.Rules, rule)
	}
	return base, true
}

// measuredName returns the name of a column, or the formula of its change in a series that drifts.
func (m *Model) measuredName(f datasets.Feature) string {
	if f.From == 0 {
		return f.Name
	}
	return "(" + f.Name + " - " + m.encoder.Inputs[f.From-1].Name + ")"
}

// variablesOf returns the inputs that a column becomes, and how each is scaled.
func variablesOf(f datasets.Feature) (variables []Variable, scalings []scaling) {
	switch {
	case len(f.Categories) == 0:
		name, s := tamedVariable(f)
		variables = []Variable{{Name: name, Min: s.offset - 3*s.scale, Max: s.offset + 3*s.scale}}
		scalings = []scaling{s}
		for _, period := range f.Cycles {
			for _, wave := range []string{"sin", "cos"} {
				variables = append(variables, Variable{Name: fmt.Sprintf("%s(2π·days(%s)/%v)", wave, f.Name, period), Min: -1, Max: 1})
				scalings = append(scalings, unscaled)
			}
		}
		return variables, scalings
	case len(f.Codes) > 0:
		for k, r := range ranges(f.Codes) {
			const leastReach = 0.1 // all the codes may be 0
			name := fmt.Sprintf("code%d(%s)", k+1, f.Name)
			variables = append(variables, Variable{Name: name, Min: min(r.least, -leastReach), Max: max(r.most, leastReach)})
		}
	default:
		for _, category := range f.Categories {
			variables = append(variables, Variable{Name: "[" + f.Name + "=" + category + "]", Min: 0, Max: 1})
		}
	}
	return variables, slices.Repeat([]scaling{unscaled}, len(variables))
}

// tamedVariable returns the formula of what a column of numbers is before it is scaled.
func tamedVariable(f datasets.Feature) (formula string, s scaling) {
	formula = f.Name
	if f.Date {
		formula = "days(" + f.Name + ")"
	}
	s = scaling{f.Offset, f.Scale}
	if f.Limit > 0 {
		formula = fmt.Sprintf("clip(%s, %.15g, %.15g)", formula, f.Fill-f.Limit, f.Fill+f.Limit)
	}
	switch {
	case f.Spread > 0:
		formula = fmt.Sprintf("asinh((%s%+.15g)/%.15g)", formula, 0-f.Fill, f.Spread)
	case f.Limit > 0:
		s.offset += f.Fill
	}
	return formula, s
}

// A scaling says that an encoded value v stands for offset + scale·v.
type scaling struct{ offset, scale float64 }

var unscaled = scaling{offset: 0, scale: 1}

// unscaleRule rewrites a rule in the data's own units.
func unscaleRule(rule fuzzy.Rule, inputs, outputs []scaling) {
	for i, in := range inputs {
		rule.Centres[i] = in.offset + in.scale*rule.Centres[i]
		rule.Widths[i] = in.scale * rule.Width(i)
	}
	for k, out := range outputs {
		slopes := rule.Consequents[k*(len(inputs)+1):]
		constant := &slopes[len(inputs)]
		*constant = out.offset + out.scale*(*constant)
		for i, in := range inputs {
			slopes[i] *= out.scale / in.scale
			*constant -= slopes[i] * in.offset
		}
	}
}

// outputNames returns a name for each of the network's outputs.
func (m *Model) outputNames() []string {
	var names []string
	classes := m.encoder.Classes
	if len(classes) == 0 {
		for _, f := range m.encoder.Targets {
			names = append(names, f.Name)
		}
		return names
	}
	word := "score"
	if m.link == logistic {
		word = "logit"
	}
	// The one output of two classes is for the second.
	for _, class := range classes[len(classes)-numOutputs(m.encoder):] {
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
		for k, line := range slices.Collect(slices.Chunk(rule.Consequents, len(b.Inputs)+1)) {
			fmt.Fprintf(&text, "  THEN %s = %s\n", escape.Line(b.Outputs[k]), b.formula(line, digits))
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

// formula spells a linear function of the inputs, given its slopes and then its constant.
func (b RuleBase) formula(line []float64, digits int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%.*g", digits, line[len(b.Inputs)])
	for i, v := range b.Inputs {
		sign := "+"
		if line[i] < 0 {
			sign = "-"
		}
		fmt.Fprintf(&text, " %s %.*g*%s", sign, digits, math.Abs(line[i]), escape.Line(v.Name))
	}
	return text.String()
}
