package external

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/variable"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/internal/trialfile"
)

// A Variable is a coordinate with a name, and with a range or a list of choices.
type Variable struct {
	Name string
	// Low and High are the ends of its range.
	Low, High float64
	// Integer allows whole numbers only. Log searches the range on a log scale, so it must be above 0.
	Integer, Log bool
	// Choices replaces the range. One choice fixes the variable.
	Choices []string
}

// ParseVariable reads NAME=1..9, NAME=1..9:int, NAME=1e-5..1:log, NAME=a/b/c or NAME=5.
func ParseVariable(text string) (Variable, error) {
	name, values, err := variable.Cut(text, nil)
	if err != nil {
		return Variable{}, err
	}
	s, err := variable.New(name, values)
	return Variable{Name: s.Name, Low: s.Low, High: s.High, Integer: s.Integer, Log: s.Log, Choices: s.Choices}, err
}

// Format spells a value as the program and the file of trials get it: a number so that it reads back to the bit,
// a whole number so that it reads as an integer, and a choice as its text.
func (v Variable) Format(x float64) string { return v.spec().Format(x) }

func (v Variable) spec() variable.Spec {
	return variable.Spec{Name: v.Name, Low: v.Low, High: v.High, Integer: v.Integer, Log: v.Log, Choices: v.Choices}
}

// variables returns those of c, or else the coordinates of p under the names x1, x2 and so on.
func (c Command) variables(p metaheur.Problem) ([]variable.Spec, error) {
	if len(c.Variables) == 0 {
		return numberedVariables(p)
	}
	if len(p.Lower)+len(p.Upper)+len(p.Categorical) > 0 || slices.Contains(p.Integer, true) {
		return nil, option.Usagef("Command.Variables", "Command.Variables replaces Problem.Lower, Problem.Upper and Problem.Integer; "+
			"give one or the other")
	}
	var specs []variable.Spec
	for _, v := range c.Variables {
		if err := v.validate(); err != nil {
			return nil, option.Usagef("Command.Variables", "the variable %q: %w", v.Name, err)
		}
		if slices.ContainsFunc(specs, func(s variable.Spec) bool { return s.Name == v.Name }) {
			return nil, option.Usagef("Command.Variables", "the variable %q is given twice", v.Name)
		}
		specs = append(specs, v.spec())
	}
	return specs, nil
}

func (v Variable) validate() error {
	switch {
	case v.Name == "":
		return errors.New("it has no name")
	case trialfile.IsReserved(v.Name):
		return errors.New("that name is for a result, as are value, value_1 and constraint_1")
	}
	for _, text := range append([]string{v.Name}, v.Choices...) {
		if text != strings.TrimSpace(escape.Line(text)) {
			return fmt.Errorf("%q has a control character, or a space at an end", text)
		}
	}
	return v.spec().Check()
}

// numberedVariables leaves the bounds themselves for the driver to check.
func numberedVariables(p metaheur.Problem) ([]variable.Spec, error) {
	if len(p.Lower) == 0 || len(p.Lower) != len(p.Upper) {
		return nil, option.Errorf("Problem.Lower", "a problem needs Command.Variables or bounds for each coordinate, "+
			"and has %d lower and %d upper", len(p.Lower), len(p.Upper))
	}
	specs := make([]variable.Spec, len(p.Lower))
	for j := range specs {
		isInteger := j < len(p.Integer) && p.Integer[j]
		specs[j] = variable.Spec{Name: "x" + strconv.Itoa(j+1), Low: p.Lower[j], High: p.Upper[j], Integer: isInteger}
	}
	return specs, nil
}
