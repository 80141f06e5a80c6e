package records

import (
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// Most lines of a long file are whole rows, with no quotes but a pair around a cell. This file splits those, 64 bytes at a time.

// appendLine appends a line to text, and the places of its cells there to cells. It is not ok if the line needs splitter.split.
func (s *splitter) appendLine(text []byte, cells []span, line string) (_ []byte, _ []span, ok bool) {
	if len(s.sep) != 1 || s.sep == spaces || len(line) >= maxColumns {
		return text, cells, false
	}
	base, first := len(text), len(cells)
	text = append(slices.Grow(text, len(line)+blockBytes), line...)
	cells = slices.Grow(cells, len(line)+1)
	cells = cells[:first+cutLine(cells[first:first+len(line)+1], text, base, s.sep[0])]
	quotes := strings.Count(line, `"`)
	if quotes == 0 {
		return text, cells, true
	}
	kept, pairs := unquoteSpans(cells[first:], text)
	return text, cells[:first+kept], 2*pairs == quotes
}

// unquoteSpans takes the quotes off the cells, and joins those that were cut between two quotes.
// It returns the number of cells that are left, and of pairs of quotes.
func unquoteSpans(cells []span, text []byte) (kept, pairs int) {
	for i := 0; i < len(cells); i++ {
		cell := cells[i]
		if cell.start < cell.end && text[cell.start] == '"' {
			cell.start++
			for cell.end == cell.start || text[cell.end-1] != '"' {
				i++
				if i == len(cells) {
					return kept, 0
				}
				cell.end = cells[i].end
			}
			cell.end--
			pairs++
		}
		cells[kept] = cell
		kept++
	}
	return kept, pairs
}

// splitQuickly sets s.cells, if appendLine can tell them.
func (s *splitter) splitQuickly(line string) (ok bool) {
	s.text, s.spans, ok = s.appendLine(s.text[:0], s.spans[:0], line)
	if !ok {
		return false
	}
	for _, cell := range s.spans {
		s.cells = append(s.cells, strings.TrimSpace(line[cell.start:cell.end]))
	}
	return true
}

// addQuickly adds the next line to a batch, and reports whether it could. It takes only
// a line that Next would return as it stands, and leaves any other to that.
func (r *Reader) addQuickly(b *Batch) (bool, error) {
	s, isDelimited := r.source.(*splitter)
	if !isDelimited || len(r.ahead) > 0 || !r.numbers.keepsPoints() {
		return false, nil
	}
	l, err := s.lines.next()
	if err != nil {
		return false, err
	}
	text, cells, ok := s.appendLine(b.text, b.cells, l.text)
	row := cells[len(b.cells):]
	if ok && len(row) == r.width && startsAsData(row[0].of(text)) && !s.mayGroupDigits(l, len(row)) {
		b.text, b.cells = text, cells
		b.Lines = append(b.Lines, l.number)
		r.count++
		return true, nil
	}
	s.lines.putBack(l)
	return false, nil
}

// startsAsData reports whether a row with the given first cell is surely no blank, comment, fence, total or note.
func startsAsData(first string) bool {
	if first == "" {
		return false
	}
	c := first[0]
	return c != '#' && c != '`' && c != '%' && c != '/' && !IsTotal(first) && !isNoteText(first)
}

// mayGroupDigits reports whether a line of so many cells could hold a number that is respelled, such as "1,234" or 1'234.
func (s *splitter) mayGroupDigits(l line, cells int) bool {
	line := l.text
	if s.isBare(line) {
		return false
	}
	commasInCells := strings.Count(line, ",")
	if s.sep == "," {
		commasInCells -= cells - 1
	}
	isSuspect := commasInCells > 0 || strings.IndexByte(line, ' ') >= 0 || strings.IndexByte(line, '\'') >= 0 || !l.ascii
	if !isSuspect {
		return false
	}
	// A sign of thousands stands between digits, and within quotes if it is the separator.
	inQuotes := false
	for i := 1; i+1 < len(line); i++ {
		inQuotes = inQuotes != (line[i-1] == '"')
		c := line[i]
		isSign := c == ' ' || c == '\'' || c >= 0x80 || c == ',' && (inQuotes || s.sep != ",")
		if isSign && celltext.IsDigit(line[i+1]) && (c >= 0x80 || celltext.IsDigit(line[i-1])) {
			return true
		}
	}
	return false
}

// isBare reports whether no cell of a line can hold a comma.
func (s *splitter) isBare(line string) bool { return s.sep == "," && strings.IndexByte(line, '"') < 0 }
