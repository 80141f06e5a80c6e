package records

import (
	"errors"
	"io"
	"strings"
)

// spaces is the separator that stands for any run of spaces and tabs.
const spaces = " "

// markdownFence starts the lines around a table that was copied from a Markdown page.
const markdownFence = "```"

// A splitter is the rowSource of delimited text. Unlike encoding/csv it reads aligned columns,
// allows spaces around quotes, bounds a cell's length and allocates nothing for unquoted cells.
type splitter struct {
	lines *lineReader
	sep   string
	cells []string // the buffer for the current row

	cutting cutting // the buffers for splitQuickly
}

func (s *splitter) next() (Record, error) {
	for afterGap := false; ; afterGap = true {
		l, err := s.lines.next()
		if err != nil {
			return Record{}, err
		}
		if l.text != "" && !strings.HasPrefix(l.text, markdownFence) {
			rec, err := s.split(l)
			rec.afterGap = afterGap
			return rec, err
		}
	}
}

// split cuts the row that starts on l into cells. A quoted cell may go on in the lines below.
func (s *splitter) split(l line) (Record, error) {
	s.cells = s.cells[:0]
	rec := Record{Line: l.number, bare: s.isBare(l.text)}
	if s.splitQuickly(l.text) {
		rec.Cells = s.cells
		return rec, nil
	}
	rec.bare = s.sep == ","
	rest := l.text
	if s.sep == spaces {
		rest = strings.TrimSpace(rest)
	}
	for more := true; more; {
		var cell string
		rest = s.trimLeft(rest)
		if strings.HasPrefix(rest, `"`) {
			quoted, after, err := s.unquote(rest, l.number)
			if err != nil {
				return Record{}, err
			}
			// Text after the closing quote belongs to the cell: "a"b is ab.
			cell, rest, more = s.cut(after)
			cell = quoted + cell
			rec.bare = false
		} else {
			cell, rest, more = s.cut(rest)
		}
		switch {
		case len(cell) > MaxCellBytes:
			return Record{}, cellTooLong(l.number)
		case len(s.cells) == MaxColumns:
			return Record{}, tooManyColumns(l.number)
		}
		s.cells = append(s.cells, strings.TrimSpace(cell))
	}
	rec.Cells = s.cells
	return rec, nil
}

// trimLeft drops leading spaces, and tabs too unless they separate cells.
func (s *splitter) trimLeft(text string) string {
	for text != "" {
		paddingTab := text[0] == '\t' && s.sep != "\t"
		if text[0] != ' ' && !paddingTab {
			break
		}
		text = text[1:]
	}
	return text
}

// cut splits text at its first separator, and says whether another cell follows.
func (s *splitter) cut(text string) (cell, rest string, more bool) {
	if s.sep != spaces {
		return strings.Cut(text, s.sep)
	}
	i := strings.IndexAny(text, " \t")
	if i < 0 {
		return text, "", false
	}
	rest = text[i:]
	return text[:i], rest, s.trimLeft(rest) != ""
}

// unquote reads the quoted cell that starts text, in the row that starts on the given line.
// It returns the cell and what follows its closing quote.
func (s *splitter) unquote(text string, rowLine int) (cell, rest string, err error) {
	const quote, escapedQuote = '"', `""`
	text = text[1:]

	// Most cells end on their line and have no escapes, so they need no copy.
	end := strings.IndexByte(text, quote)
	if end >= 0 && !strings.HasPrefix(text[end:], escapedQuote) {
		return text[:end], text[end+1:], nil
	}

	var b strings.Builder
	multiline := false
	for b.Len() <= MaxCellBytes {
		switch {
		case text == "":
			if !multiline {
				cloneEach(s.cells) // the next line overwrites this one
				multiline = true
			}
			text, err = s.continueQuote(rowLine)
			if err != nil {
				return "", "", err
			}
			b.WriteByte('\n')
		case strings.HasPrefix(text, escapedQuote):
			b.WriteByte(text[1])
			text = text[2:]
		case text[0] == quote:
			rest = text[1:]
			// A stray quote would otherwise swallow every row up to the next quoted cell.
			if multiline && !s.endsCell(rest) {
				return "", "", rowErrorf(rowLine, "line %d opens a quote that is not closed at the end of a cell", rowLine)
			}
			return b.String(), rest, nil
		default:
			b.WriteByte(text[0])
			text = text[1:]
		}
	}
	return "", "", cellTooLong(rowLine)
}

// continueQuote returns the next line of a quoted cell.
func (s *splitter) continueQuote(rowLine int) (string, error) {
	l, err := s.lines.next()
	if errors.Is(err, io.EOF) {
		return "", rowErrorf(rowLine, "line %d opens a quote that is never closed", rowLine)
	}
	return l.text, err
}

// endsCell reports whether a cell may end where rest begins.
func (s *splitter) endsCell(rest string) bool {
	rest = s.trimLeft(rest)
	return rest == "" || s.sep == spaces || strings.HasPrefix(rest, s.sep)
}
