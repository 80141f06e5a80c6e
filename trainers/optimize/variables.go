package optimize

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/variable"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers/internal/expression"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
	"github.com/wolfnet-go/wolfnet/trainers/internal/space"
)

// A column is what the model knows of one input.
type column struct {
	*datasets.Feature
	hasRange  bool
	low, high float64
	values    region.Values
}

func (p *problem) column(j int) column {
	f := &p.model.Encoder().Inputs[j]
	c := column{Feature: f, low: f.Low, high: f.High, hasRange: f.Low != 0 || f.High != 0}
	if p.region == nil || f.Date {
		return c
	}
	k := slices.Index(p.region.Columns, j)
	if k < 0 { // it was always missing
		return column{Feature: f, low: f.Fill, high: f.Fill, hasRange: true}
	}
	c.low, c.high, c.hasRange = p.region.Ranges[k].Low, p.region.Ranges[k].High, true
	if p.region.Values != nil {
		c.values = p.region.Values[k]
	}
	return c
}

// isWhole is false for a coded factor, whose levels such as −1, 0 and 1 stand for any scale.
func (c column) isWhole() bool { return c.values.Whole && !c.values.AreSymmetric(0) }

// readVariables sets the values that each input can take.
func (p *problem) readVariables() error {
	given, err := p.givenValues()
	if err != nil {
		return err
	}
	var unknown []string
	for j := range p.names.Inputs {
		c := p.column(j)
		var v space.Variable
		text, isGiven := given[j]
		switch {
		case isGiven:
			v, err = p.givenVariable(c, text)
		case len(c.Categories) == 0 && !c.hasRange:
			unknown = append(unknown, c.Name)
		default:
			v = p.usualVariable(c)
		}
		if err != nil {
			return option.Usagef("Query.Vars", "%w", err)
		}
		v.Typical = c.Fill
		p.variables = append(p.variables, v)
		p.names.Inputs[j].IsFixed, p.names.Inputs[j].Value = v.IsFixed(), v.Low
	}
	if len(unknown) > 0 {
		return option.Messagef("the model does not know the range of %s; give each a range or a value (Query.Vars), or train it again",
			plural.List(unknown))
	}
	return nil
}

// givenValues returns the text after the equals sign, by the index of the input.
func (p *problem) givenValues() (map[int]string, error) {
	given := map[int]string{}
	for _, text := range p.query.Vars {
		name, values, err := variable.Cut(text, p.names.InputNames())
		if err != nil {
			return nil, option.Usagef("Query.Vars", "%w", err)
		}
		j := p.names.Input(name)
		_, isRepeated := given[j]
		switch {
		case j < 0 && slices.Contains(p.names.Targets, name):
			return nil, option.Messagef("%q is a target, which Query.Vars cannot set; limit it with Query.Where", name)
		case j < 0:
			return nil, option.Errorf("Query.Vars", "%w", p.names.UnknownInput(name))
		case isRepeated:
			return nil, option.Usagef("Query.Vars", "%q is given twice", name)
		}
		given[j] = values
	}
	return given, nil
}

func (p *problem) usualVariable(c column) space.Variable {
	switch {
	case len(c.Categories) > 0:
		indices := make([]float64, len(c.Categories))
		for k := range indices {
			indices[k] = float64(k)
		}
		return space.OneOf(indices...)
	case c.Date:
		p.warnf(warning.Guess, "the date %q is held at the last one of training, %s; set another with Query.Vars", c.Name, c.spell(c.high))
		return space.OneOf(c.high)
	}
	v := space.Variable{Low: c.low, High: c.high, Whole: c.isWhole()}
	// The model cannot tell apart the outliers that it clips, or takes for missing.
	for _, reach := range []float64{c.Limit, c.Horizon} {
		if reach > 0 {
			v.Narrow(c.Fill-reach, c.Fill+reach)
		}
	}
	return v
}

func (p *problem) givenVariable(c column, text string) (space.Variable, error) {
	if k := slices.Index(c.Categories, text); k >= 0 { // it may hold a slash
		return space.OneOf(float64(k)), nil
	}
	spec, err := variable.New(c.Name, text)
	switch {
	case c.Date && (err != nil || spec.IsRange()):
		return space.Variable{}, fmt.Errorf("%q is a date, which takes one value such as 2024-03-31, or a list with /", c.Name)
	case err != nil:
		return space.Variable{}, err
	case !spec.IsRange():
		return p.givenChoices(c, spec.Choices)
	case len(c.Categories) > 0:
		return space.Variable{}, fmt.Errorf("%q is a category, which has no range; list some of %s with / between them",
			c.Name, plural.List(c.Categories))
	}
	return p.givenRange(c, spec)
}

func (p *problem) givenRange(c column, spec variable.Spec) (space.Variable, error) {
	v := space.Variable{Low: spec.Low, High: spec.High, Log: spec.Log, Whole: spec.Integer || spec.WholeBounds && c.isWhole()}
	v.Narrow(spec.Low, spec.High)
	if p.query.Anywhere || c.low <= v.Low && v.High <= c.high {
		return v, nil
	}
	if !v.Narrow(c.low, c.high) {
		return v, c.outsideError(spec.Text)
	}
	p.warnf(warning.Extrapolation, "%q was from %s to %s in training, so %s is narrowed to %s..%s; Query.Anywhere would allow it all",
		c.Name, c.spell(c.low), c.spell(c.high), spec.Text, c.spell(v.Low), c.spell(v.High))
	return v, nil
}

func (p *problem) givenChoices(c column, choices []string) (space.Variable, error) {
	var values []float64
	for _, text := range choices {
		v, err := c.read(text)
		if err != nil {
			return space.Variable{}, fmt.Errorf("%q: %w%s", c.Name, err, syntaxHint(text))
		}
		isOutside := len(c.Categories) == 0 && c.hasRange && (v < c.low || v > c.high)
		if isOutside && c.Date { // as new dates always are
			p.warnf(warning.Extrapolation, "%q was from %s to %s in training, so its trend is extrapolated to %s",
				c.Name, c.spell(c.low), c.spell(c.high), text)
		} else if isOutside && !p.query.Anywhere {
			return space.Variable{}, c.outsideError(text)
		}
		if !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return space.OneOf(values...), nil
}

// syntaxHint is for a value that may be meant as a list or a range.
func syntaxHint(text string) string {
	if strings.ContainsAny(text, ",-:; ") {
		return "; write a list as 1/2/5, and a range as 1..5"
	}
	return ""
}

func (c column) outsideError(text string) error {
	return option.Messagef("%q was from %s to %s in training, so a prediction for %s is a guess; Query.Anywhere allows it",
		c.Name, c.spell(c.low), c.spell(c.high), text)
}

// read is the inverse of spell.
func (c column) read(text string) (float64, error) {
	switch {
	case len(c.Categories) > 0:
		k, err := expression.Label("category", text, c.Categories)
		return float64(k), err
	case c.Date:
		return readDate(text)
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !numeric.IsFinite(v) {
		return 0, fmt.Errorf("%q is not a finite number", text)
	}
	return v, nil
}

func readDate(text string) (float64, error) {
	for _, layout := range []string{time.DateOnly, time.DateTime, "2006-01-02 15:04", "2006-01-02T15:04:05", time.RFC3339} {
		t, err := time.Parse(layout, text)
		if err == nil {
			return unixday.Of(t), nil
		}
	}
	return 0, errors.New("write a date as 2024-03-31, or as 2024-03-31 14:30")
}

// spell returns a value as a table would have it, with every digit.
func (c column) spell(v float64) string {
	switch size := math.Abs(v); {
	case len(c.Categories) > 0:
		return c.Categories[int(v)]
	case c.Date:
		return unixday.Format(v)
	case size >= 1e-4 && size < 1e16:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
