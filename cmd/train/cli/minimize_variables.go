package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// variables are those of -var. They read and spell points by name.
type variables []external.Variable

// variableList appends a variable.
func variableList(dst *[]external.Variable) listParser {
	return func(s string) error {
		v, err := external.ParseVariable(s)
		*dst = append(*dst, v)
		return err
	}
}

// rangeOrList matches text such as 1-10, 1:10 or a,b.
var rangeOrList = regexp.MustCompile(`,|\d\s*[-:;]\s*[-.\d]`)

// warnings tells of fixed values that look like a range or choices in another program's notation.
func (vs variables) warnings() (list []warning.Warning) {
	for _, v := range vs {
		if len(v.Choices) == 1 && rangeOrList.MatchString(v.Choices[0]) {
			list = append(list, warning.New(warning.Suspect,
				"%q is fixed at the text %q; to search it, write a range as 1..9, or choices as a/b/c", v.Name, v.Choices[0]))
		}
	}
	return list
}

func (vs variables) names() []string {
	names := make([]string, len(vs))
	for j, v := range vs {
		names[j] = v.Name
	}
	return names
}

// parsePoint reads NAME=VALUE,… or the values in order. By name, a fixed variable may be left out.
func (vs variables) parsePoint(text string) ([]float64, error) {
	words, err := vs.splitPoint(text)
	if err != nil {
		return nil, err
	}
	x := make([]float64, len(vs))
	for j, v := range vs {
		word, given := words[v.Name]
		if !given && len(v.Choices) == 1 {
			continue
		}
		if !given {
			return nil, fmt.Errorf("%q has no value", v.Name)
		}
		x[j], err = parseValue(v, strings.TrimSpace(word))
		if err != nil {
			return nil, fmt.Errorf("%q: %w", v.Name, err)
		}
	}
	return x, nil
}

// splitPoint returns the text of each variable's value.
func (vs variables) splitPoint(text string) (map[string]string, error) {
	parts := strings.Split(text, ",")
	if strings.Contains(parts[0], "=") && !slices.Contains(vs[0].Choices, strings.TrimSpace(parts[0])) {
		return vs.splitByName(parts)
	}
	if len(parts) != len(vs) {
		return nil, fmt.Errorf("want NAME=VALUE,… or a value for each of %q, in that order", vs.names())
	}
	words := map[string]string{}
	for j, v := range vs {
		words[v.Name] = parts[j]
	}
	return words, nil
}

func (vs variables) splitByName(parts []string) (map[string]string, error) {
	words := map[string]string{}
	for len(parts) > 0 {
		name, word, _ := strings.Cut(parts[0], "=")
		name = strings.TrimSpace(name)
		j := slices.Index(vs.names(), name)
		if j < 0 {
			return nil, suggest.Unknown("variable", name, vs.names())
		}
		if _, isRepeated := words[name]; isRepeated {
			return nil, fmt.Errorf("%q is given twice", name)
		}
		parts = parts[1:]
		for len(parts) > 0 && continuesValue(vs[j], word, parts[0]) {
			word += "," + parts[0]
			parts = parts[1:]
		}
		words[name] = word
	}
	return words, nil
}

// continuesValue reports whether what follows a comma belongs to the value before it, as it may in a choice.
func continuesValue(v external.Variable, value, next string) bool {
	return !strings.Contains(next, "=") || slices.Contains(v.Choices, strings.TrimSpace(value+","+next))
}

// parseValue is the inverse of v.Format.
func parseValue(v external.Variable, word string) (float64, error) {
	if v.Choices != nil {
		i := slices.Index(v.Choices, word)
		if i < 0 {
			return 0, fmt.Errorf("%q is not among the choices %q", word, v.Choices)
		}
		return float64(i), nil
	}
	x, err := strconv.ParseFloat(word, 64)
	switch {
	case err != nil || !(x >= v.Low && x <= v.High):
		return 0, fmt.Errorf("%q is not a number between %v and %v", word, v.Low, v.High)
	case v.Integer && x != math.Round(x):
		return 0, fmt.Errorf("%q is not a whole number", word)
	}
	return x, nil
}

// spell returns x as -start reads it.
func (vs variables) spell(x []float64) string {
	if len(vs) == 0 {
		return spellPoint(x)
	}
	words := make([]string, len(vs))
	for j, v := range vs {
		words[j] = v.Name + "=" + v.Format(x[j])
	}
	return escape.Line(strings.Join(words, ", "))
}

// headings returns those of the columns that [variables.cells] fills.
func (vs variables) headings() []string {
	if len(vs) == 0 {
		return []string{"at"}
	}
	names := vs.names()
	for j, name := range names {
		names[j] = escape.Line(name)
	}
	return names
}

// cells returns x for a row of a table.
func (vs variables) cells(x []float64) []string {
	if len(vs) == 0 {
		return []string{spellPoint(x)}
	}
	words := make([]string, len(vs))
	for j, v := range vs {
		words[j] = escape.Line(v.Format(x[j]))
	}
	return words
}

// A jsonPoint holds the keys of a point. Each value is a number, or a string for a choice that is none.
type jsonPoint struct {
	X     []any          `json:"x"`
	Point map[string]any `json:"point,omitempty"`
}

func (vs variables) jsonPoint(x []float64) jsonPoint {
	p := jsonPoint{X: make([]any, len(x)), Point: map[string]any{}}
	for j := range x {
		p.X[j] = x[j] + 0 // adding 0 turns −0 into 0
	}
	for j, v := range vs {
		if v.Choices != nil {
			p.X[j] = jsonChoice(v.Format(x[j]))
		}
		p.Point[v.Name] = p.X[j]
	}
	return p
}

// jsonChoice keeps the digits of a number, so that 1.0 is not read as an integer. A code such as 007 stays a string.
func jsonChoice(text string) any {
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || !numeric.IsFinite(v):
		return text
	case json.Valid([]byte(text)):
		return json.Number(text)
	case strings.Contains(text, "."):
		return v // such as .5
	}
	return text
}
