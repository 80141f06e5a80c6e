package records

import (
	"strconv"
	"strings"
)

// A token is one value on a line of ARFF, or a brace.
type token struct {
	text   string
	quoted bool
}

// is reports whether t is the given text, without quotes.
func (t token) is(text string) bool { return !t.quoted && t.text == text }

// A syntax is a way to cut a line of ARFF into tokens. It lists the bytes that end a value without quotes.
type syntax string

const (
	// weka is as Weka reads: spaces separate values as commas do, and % starts a comment.
	weka syntax = ", \t{}%"
	// commas is for lines that Weka would refuse, and that KEEL and hand-written files have: "very low,,50% % a comment".
	commas syntax = ",{}"
	// indexed is commas for a sparse row, where a space ends each index: "{0 very low, 3 1}".
	indexed syntax = "{},"
)

// A tokenizer cuts lines of ARFF into tokens.
type tokenizer struct {
	plainEscapes bool // \t is t, as in edition 1
	tokens       []token
}

// cut returns the tokens of a line. They are valid until the next call.
func (z *tokenizer) cut(l line, s syntax) ([]token, error) {
	z.tokens = z.tokens[:0]
	text := l.text
	valueDue := true // at the start, and after a comma
	for {
		text = strings.TrimLeft(text, " \t")
		if text == "" || text[0] == '%' {
			return z.tokens, nil
		}
		if len(z.tokens) > 2*MaxColumns+2 { // a sparse row has two for each cell, and its braces
			return nil, tooManyColumns(l.number)
		}
		if text[0] == ',' {
			if valueDue && s == commas {
				z.tokens = append(z.tokens, token{})
			}
			valueDue = true
			text = text[1:]
			continue
		}
		ends := s
		if s == indexed && (valueDue || len(z.tokens) == 1) {
			ends = weka
		}
		t, rest, ok := z.cutToken(text, ends)
		switch {
		case !ok:
			return nil, rowErrorf(l.number, "line %d opens a quote that is never closed", l.number)
		case len(t.text) > MaxCellBytes:
			return nil, cellTooLong(l.number)
		}
		z.tokens = append(z.tokens, t)
		valueDue = false
		text = rest
	}
}

// cutToken splits off the token that text starts with. It is not ok if that has an open quote.
func (z *tokenizer) cutToken(text string, s syntax) (t token, rest string, ok bool) {
	switch text[0] {
	case '\'', '"':
		return z.cutQuoted(text)
	case '{', '}':
		return token{text: text[:1]}, text[1:], true
	}
	end := strings.IndexAny(text, string(s))
	if end < 0 {
		end = len(text)
	}
	value, _, commented := strings.Cut(text[:end], " % ")
	if commented {
		end = len(text)
	}
	return token{text: strings.TrimSpace(value)}, text[end:], true
}

func (z *tokenizer) cutQuoted(text string) (t token, rest string, ok bool) {
	quote := text[:1]
	text = text[1:]
	var b strings.Builder
	for text != "" {
		switch {
		case text[0] == '\\' && len(text) > 1:
			text = z.unescape(&b, text)
		case strings.HasPrefix(text, quote) && strings.HasPrefix(text[1:], quote):
			b.WriteString(quote)
			text = text[2:]
		case strings.HasPrefix(text, quote):
			return token{text: b.String(), quoted: true}, text[1:], true
		default:
			b.WriteByte(text[0])
			text = text[1:]
		}
	}
	return token{}, "", false
}

// unescape writes what the escape at the start of text stands for, and returns the text after it.
// Weka knows those of C, such as \t and \101. Any other byte stands for itself.
func (z *tokenizer) unescape(b *strings.Builder, text string) string {
	if !z.plainEscapes && strings.IndexByte("abfnrtv0123", text[1]) >= 0 {
		r, _, rest, err := strconv.UnquoteChar(text, 0)
		if err == nil {
			b.WriteRune(r)
			return rest
		}
	}
	b.WriteByte(text[1])
	return text[2:]
}
