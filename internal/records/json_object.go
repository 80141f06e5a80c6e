package records

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// This file cuts one line of JSON into keys and cells. Package json alone would refuse
// Python's NaN and Infinity, and would allocate for every value.

// A jsonKind is a set of the types of JSON.
type jsonKind uint8

const (
	jsonNull   jsonKind = 0 // which fits a column of any type
	jsonNumber jsonKind = 1 << iota
	jsonString
	jsonBoolean
	jsonNested // an array or an object
)

// A jsonMember is a key and its value.
type jsonMember struct {
	key  string
	cell string // empty for null and for a nested value
	kind jsonKind
}

var errOpenJSON = errors.New("it ends before its object does (is the file cut off?)")

// appendMembers appends those of the object on a line. Their text may borrow the line's.
func appendMembers(members []jsonMember, l line) ([]jsonMember, error) {
	p := jsonParser{rest: l.text}
	p.expect('{')
	for first := true; p.err == nil && !p.accept('}'); first = false {
		if !first {
			p.expect(',')
		}
		m := p.member()
		switch {
		case len(m.key) > MaxCellBytes, len(m.cell) > MaxCellBytes:
			return nil, rowErrorf(l.number, "line %d: the key %.60q or its value is past the limit of %d KiB",
				l.number, m.key, MaxCellBytes>>10)
		case len(members) == MaxColumns:
			return nil, tooManyColumns(l.number)
		}
		members = append(members, m)
	}
	p.skipSpace()
	if p.rest != "" {
		p.fail("the end of the line")
	}
	if p.err != nil {
		return nil, rowErrorf(l.number, "line %d is not one JSON object: %w", l.number, p.err)
	}
	return members, nil
}

// A jsonParser consumes a line. It keeps its first error, after which its results mean nothing.
type jsonParser struct {
	rest string
	err  error
}

func (p *jsonParser) fail(wanted string) {
	switch {
	case p.err != nil:
	case p.rest == "":
		p.err = errOpenJSON
	default:
		p.err = fmt.Errorf("want %s, not %.30q", wanted, p.rest)
	}
}

func (p *jsonParser) skipSpace() {
	for p.rest != "" && (p.rest[0] == ' ' || p.rest[0] == '\t') {
		p.rest = p.rest[1:]
	}
}

// peek returns the next byte that is no space, or 0 at the end.
func (p *jsonParser) peek() byte {
	p.skipSpace()
	if p.rest == "" {
		return 0
	}
	return p.rest[0]
}

// accept consumes c if it comes next.
func (p *jsonParser) accept(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *jsonParser) expect(c byte) {
	if !p.accept(c) {
		p.fail(fmt.Sprintf("%q", c))
	}
}

func (p *jsonParser) member() jsonMember {
	if p.peek() != '"' {
		p.fail("a key in double quotes")
		return jsonMember{}
	}
	m := jsonMember{key: p.text()}
	p.expect(':')
	switch p.peek() {
	case '"':
		m.cell, m.kind = p.text(), jsonString
	case '[', '{':
		p.skipNested()
		m.kind = jsonNested
	default:
		m.cell, m.kind = p.literal()
	}
	return m
}

// quoted consumes the string that comes next, and returns it with its quotes.
func (p *jsonParser) quoted() (text string, hasEscapes bool) {
	for i := 1; i < len(p.rest); i++ {
		switch p.rest[i] {
		case '\\':
			hasEscapes = true
			i++
		case '"':
			text, p.rest = p.rest[:i+1], p.rest[i+1:]
			return text, hasEscapes
		}
	}
	p.rest = ""
	p.fail("a closing quote")
	return `""`, false
}

// text consumes the string that comes next, and returns it as a cell.
func (p *jsonParser) text() string {
	quoted, hasEscapes := p.quoted()
	if !hasEscapes {
		return strings.TrimSpace(quoted[1 : len(quoted)-1])
	}
	var text string
	err := json.Unmarshal([]byte(quoted), &text)
	if err != nil && p.err == nil {
		p.err = fmt.Errorf("in %.30q: %w", quoted, err)
	}
	return Clean(text)
}

// skipNested consumes the array or object that comes next. Since no cell is made of it, it only counts the brackets.
func (p *jsonParser) skipNested() {
	depth := 0
	for p.rest != "" {
		switch p.rest[0] {
		case '"':
			p.quoted()
			continue
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		p.rest = p.rest[1:]
		if depth == 0 {
			return
		}
	}
	p.fail("a closing bracket")
}

// literal consumes a value without quotes. A number keeps its spelling, and so all its digits.
func (p *jsonParser) literal() (cell string, kind jsonKind) {
	word, rest := celltext.CutRun(p.rest, func(c byte) bool { return c != ',' && c != '}' && c != ' ' && c != '\t' })
	switch {
	case rest == "":
		p.rest = ""
		p.fail("a closing brace")
	case isJSONNumber(word), word == "Infinity", word == "-Infinity":
		cell, kind = word, jsonNumber
	case word == "true", word == "false":
		cell, kind = word, jsonBoolean
	case word != "null" && word != "NaN":
		p.fail("a value")
	}
	p.rest = rest
	return cell, kind
}

// isJSONNumber reports whether word is digits, with any minus sign, fraction and exponent.
func isJSONNumber(word string) bool {
	digits, rest := celltext.CutRun(strings.TrimPrefix(word, "-"), celltext.IsDigit)
	if digits != "" && strings.HasPrefix(rest, ".") {
		digits, rest = celltext.CutRun(rest[1:], celltext.IsDigit)
	}
	if digits != "" && rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		rest = rest[1:]
		if rest != "" && (rest[0] == '+' || rest[0] == '-') {
			rest = rest[1:]
		}
		digits, rest = celltext.CutRun(rest, celltext.IsDigit)
	}
	return digits != "" && rest == ""
}
