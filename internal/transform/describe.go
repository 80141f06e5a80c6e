package transform

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// Briefs returns a short line for each step that is worth telling. List joins the names of the columns that have it.
func (e Encoding) Briefs(list func(names []string) string) []string {
	return e.describe(list, func(d description) string { return d.brief })
}

// Sentences is Briefs for the methods section of a report.
func (e Encoding) Sentences(list func(names []string) string) []string {
	return e.describe(list, func(d description) string { return d.sentence })
}

func (e Encoding) describe(list func([]string) string, formatOf func(description) string) []string {
	var formats []string
	names := map[string][]string{}
	for s := range allSteps {
		for j := range e.Columns {
			f := &e.Columns[j]
			if s.describe == nil || !s.usedBy(f) {
				continue
			}
			format := formatOf(s.describe(f))
			if format != "" && names[format] == nil {
				formats = append(formats, format)
			}
			names[format] = append(names[format], f.Name)
		}
	}
	var texts []string
	for _, format := range formats {
		texts = append(texts, fmt.Sprintf(format, list(names[format])))
	}
	for c := range e.combinations {
		texts = append(texts, formatOf(c.describe(e.Derived)))
	}
	return texts
}

// A Variable is an input of the network as a fuzzy rule names it, such as "clip(age, 0, 90)".
type Variable struct {
	Name string
	// Min and Max cover the bulk of the training data.
	Min, Max float64
	// Scaling leads from the input to the units of Name.
	Scaling formula.Scaling

	// The rest is for the words of a boosted rule. inUnits leads from the input to the units of subject.
	subject string
	inUnits func(float64) float64
	isDate  bool
	// ifOne and ifZero say in words what those values mean. They are empty unless the input has no others.
	ifOne, ifZero string
}

// A label names a number on its way through the mappings. The number is what the name stands for, less the shift.
type label struct {
	name  string
	shift float64
}

// Variables returns one for each input of the network.
func (e Encoding) Variables() []Variable {
	encoded := variablesOf(e.Columns)
	variables := slices.Clone(encoded)
	for c := range e.combinations {
		variables = append(variables, c.variables(e.Derived, encoded)...)
	}
	return variables
}

func variablesOf(inputs []Feature) []Variable {
	var variables []Variable
	for j := range inputs {
		f := &inputs[j]
		if isNumber(f) {
			variables = append(variables, VariableOf(inputs, f))
		}
		for _, e := range stepsOf(f).expansions {
			variables = append(variables, e.variables(f)...)
		}
	}
	return variables
}

// VariableOf returns the result of the mappings of f, which is among the inputs or is a target.
func VariableOf(inputs []Feature, f *Feature) Variable {
	x := label{name: f.Name}
	if f.Date {
		x.name = "days(" + f.Name + ")"
	}
	subject := label{name: f.Name}
	steps := stepsOf(f)
	for _, m := range steps.mappings {
		if m.rename != nil {
			x = m.rename(inputs, f, x)
		}
		if m.rename != nil && m.invert == nil {
			subject = m.rename(inputs, f, subject)
		}
	}
	centre := f.Offset + x.shift
	scaling := formula.Scaling{Offset: centre, Scale: f.Scale}
	return Variable{
		Name: x.name, Min: centre - 3*f.Scale, Max: centre + 3*f.Scale, Scaling: scaling,
		subject: subject.name, isDate: f.Date, inUnits: func(y float64) float64 { return steps.invert(f, y) },
	}
}

// unscaled returns an input that is in its own units.
func unscaled(name string, least, most float64) Variable {
	asItIs := func(x float64) float64 { return x }
	return Variable{Name: name, Min: least, Max: most, Scaling: formula.NoScaling, subject: name, inUnits: asItIs}
}

// binary returns an input that is 1 or 0.
func binary(name, ifOne, ifZero string) Variable {
	v := unscaled(name, 0, 1)
	v.ifOne, v.ifZero = ifOne, ifZero
	return v
}
