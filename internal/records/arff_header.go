package records

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/datetext"
)

// An attribute is a column of an ARFF file.
type attribute struct {
	name     string
	declared Declaration
	zero     string          // the value that a sparse row leaves out
	levels   map[string]bool // nil unless it is nominal
	padded   bool            // some levels differ only by the spaces around them
	warned   bool            // of a value that is not among the levels
}

// isARFF reports whether the sample starts with @relation, below any comments.
func isARFF(sample []line) bool {
	first := slices.IndexFunc(sample, hasARFFContent)
	if first < 0 {
		return false
	}
	keyword, _ := cutKeyword(sample[first].text)
	return keyword == "@relation"
}

// hasARFFContent reports whether a line is neither blank nor a comment.
func hasARFFContent(l line) bool {
	text := strings.TrimSpace(l.text)
	return text != "" && text[0] != '%'
}

// cutKeyword splits off the first word of a line, in lower case.
func cutKeyword(text string) (keyword, rest string) {
	text = strings.TrimSpace(text)
	end := strings.IndexAny(text, " \t%")
	if end < 0 {
		end = len(text)
	}
	return strings.ToLower(text[:end]), strings.TrimSpace(text[end:])
}

// readHeader reads up to and including the @data line.
func (a *arffSource) readHeader() error {
	for {
		l, err := a.nextLine()
		if errors.Is(err, io.EOF) {
			return errors.New("the ARFF file has no @data line")
		}
		if err != nil {
			return err
		}
		var keyword string
		keyword, l.text = cutKeyword(l.text)
		switch keyword {
		case "@relation":
		case "@attribute":
			err = a.addAttribute(l)
		case "@input", "@inputs":
			a.inputs = a.listed(l)
		case "@output", "@outputs":
			a.markOutputs(l)
		case "@data":
			return a.endHeader()
		default:
			err = fmt.Errorf("line %d: want @attribute or @data, not %.60q", l.number, keyword)
		}
		if err != nil {
			return err
		}
	}
}

// addAttribute reads what follows @attribute, such as "mass real" or "kind {p, q}".
func (a *arffSource) addAttribute(l line) error {
	incomplete := fmt.Errorf("line %d: an attribute needs a name and a numeric, nominal, string or date type", l.number)
	if l.text == "" {
		return incomplete
	}
	name, rest, _ := a.cutToken(l.text, " \t{")
	l.text = strings.TrimSpace(rest)
	kind, details := cutKeyword(l.text)
	switch {
	case len(a.attributes) == MaxColumns:
		return tooManyColumns(l.number)
	case len(name.text) > MaxCellBytes:
		return cellTooLong(l.number)
	case name.text == "", kind == "", kind == "relational":
		return incomplete
	}
	attr := attribute{name: strings.Clone(name.text), zero: "0"}
	switch {
	case kind[0] == '{':
		if err := a.readLevels(&attr, l); err != nil {
			return err
		}
	case kind == "string":
		attr.declared.Literal = true
	case kind == "date":
		pattern := "yyyy-MM-dd'T'HH:mm:ss"
		if hasARFFContent(line{text: details}) {
			given, _, _ := a.cutToken(details, "%")
			pattern = given.text
		}
		attr.declared.Dates = datetext.JavaStyle(pattern)
		if a.trustsTypes {
			attr.declared.Dates = datetext.ZonedJavaStyle(pattern)
		}
	case isNumericType(kind):
		attr.declared.Continuous = a.trustsTypes
	}
	a.attributes = append(a.attributes, attr)
	return nil
}

// isNumericType reports whether kind is one of Weka's names for numbers. KEEL adds a range, as in real[0,1].
func isNumericType(kind string) bool {
	name, _, _ := strings.Cut(kind, "[")
	return name == "numeric" || name == "real" || name == "integer"
}

// readLevels reads a list such as {p, q} or {p q}.
func (a *arffSource) readLevels(attr *attribute, l line) error {
	attr.levels = map[string]bool{}
	count := 0
	// The rows show whether {very low, high} has two levels or three, so both readings count as declared.
	for _, s := range []syntax{weka, commas} {
		tokens, err := a.cut(l, s)
		if err != nil {
			return err
		}
		closed := tokens[len(tokens)-1].is("}")
		if s == weka && !closed { // as in {50%,60%}
			a.syntaxes = []syntax{commas}
			continue
		}
		tokens = slices.DeleteFunc(tokens, func(t token) bool { return t.is("{") || t.is("}") })
		if len(tokens) > 0 && len(attr.levels) == 0 {
			attr.zero = strings.Clone(tokens[0].text)
		}
		if count == 0 || len(tokens) > 1 {
			count = len(tokens)
		}
		attr.addLevels(tokens)
	}
	// An input such as {0, 1} is left as a number, which needs one weight and not two.
	attr.declared = Declaration{Literal: true, Levels: true, Categories: count > 2}
	return nil
}

func (attr *attribute) addLevels(tokens []token) {
	spelling := map[string]string{}
	for _, t := range tokens {
		trimmed := strings.TrimSpace(t.text)
		other, seen := spelling[trimmed]
		attr.padded = attr.padded || seen && other != t.text
		spelling[trimmed] = t.text
		attr.levels[strings.Clone(trimmed)] = true
	}
}

// listed reports for each attribute whether a line such as KEEL's "@inputs a, b" names it.
func (a *arffSource) listed(l line) []bool {
	names := map[string]bool{}
	for _, s := range []syntax{weka, commas} {
		tokens, _ := a.cut(l, s) // a line that cannot be read names nothing
		for _, t := range tokens {
			names[t.text] = true
		}
	}
	listed := make([]bool, len(a.attributes))
	for j, attr := range a.attributes {
		listed[j] = names[attr.name]
	}
	return listed
}

func (a *arffSource) markOutputs(l line) {
	for j, listed := range a.listed(l) {
		if listed {
			a.attributes[j].declared.Role = Target
		}
	}
}

// endHeader completes the declarations.
func (a *arffSource) endHeader() error {
	if len(a.attributes) == 0 {
		return errors.New("the ARFF file has no @attribute line")
	}
	hasTarget := slices.ContainsFunc(a.attributes, func(attr attribute) bool { return attr.declared.Role == Target })
	hasInputs := slices.Contains(a.inputs, true)
	for j := range a.attributes {
		d := &a.attributes[j].declared
		likelyTarget := d.Role == Target || j == len(a.attributes)-1
		if likelyTarget && d.Levels {
			d.Categories = true
		}
		unlisted := hasInputs && j < len(a.inputs) && !a.inputs[j]
		if hasTarget && unlisted && d.Role != Target {
			d.Role = Unused
		}
	}
	return nil
}
