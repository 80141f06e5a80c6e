package records

import (
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// Most lines of a long file are whole rows, with no quotes but a pair around a cell. This file splits those, 64 bytes at a time.

// A cutting is some lines of text, and the places of their cells.
type cutting struct {
	text  []byte
	cells []span
}

// with returns c and a line. It is not ok if the line needs splitter.split. For plain, see cutLinePortably.
func (c cutting) with(line, sep string) (_ cutting, ok, plain bool) {
	if len(sep) != 1 || sep == spaces || len(line) >= MaxColumns {
		return c, false, false
	}
	start, first := len(c.text), len(c.cells)
	c.text = append(slices.Grow(c.text, len(line)+blockBytes), line...)
	c.cells = slices.Grow(c.cells, len(line)+1)[:first+len(line)+1]
	n, quotes, plain := cutLine(c.cells[first:], c.text, start, sep[0])
	kept, pairs := n, 0
	if quotes > 0 {
		kept, pairs = unquoteSpans(c.cells[first:first+n], c.text)
	}
	c.cells = c.cells[:first+kept]
	return c, 2*pairs == quotes, plain && kept == n
}

// unquoteSpans takes the quotes off the cells, and joins those that were cut between two quotes.
// It returns the number of cells that are left, and of pairs of quotes.
func unquoteSpans(cells []span, text []byte) (kept, pairs int) {
	// As a rule, no cell has been cut.
	for ; kept < len(cells); kept++ {
		start, last := int(cells[kept].start), int(cells[kept].end)-1
		if start > last || text[start] != '"' {
			continue
		}
		if start == last || text[last] != '"' {
			break
		}
		cells[kept] = span{int32(start + 1), int32(last)}
		pairs++
	}
	for i := kept; i < len(cells); i++ {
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

// splitQuickly sets s.cells, if a cutting can tell them.
func (s *splitter) splitQuickly(line string) (ok bool) {
	var plain bool
	s.cutting, ok, plain = cutting{s.cutting.text[:0], s.cutting.cells[:0]}.with(line, s.sep)
	if !ok {
		return false
	}
	for _, cell := range s.cutting.cells {
		s.cells = append(s.cells, line[cell.start:cell.end])
	}
	for j := 0; j < len(s.cells) && !plain; j++ {
		s.cells[j] = strings.TrimSpace(s.cells[j])
	}
	return true
}

// addQuickly adds the next line to a batch, and reports whether it could. It takes only
// a line that Next would return as it stands, and leaves any other to that.
func (r *Reader) addQuickly(b *Batch) (bool, error) {
	s, isDelimited := r.source.(*splitter)
	if !isDelimited || len(r.ahead) > 0 || len(s.lines.ahead) > 0 || !r.numbers.keepsPoints() {
		return false, nil
	}
	l, err := s.lines.scanRaw()
	if err != nil {
		return false, err
	}
	longer, ok, plain := b.with(l.text, s.sep)
	if !plain {
		l = s.lines.clean(l)
		longer, ok, _ = b.with(l.text, s.sep)
		ok = ok && !s.mayGroupDigits(l.text)
	}
	row := longer.cells[len(b.cells):]
	if !ok || len(row) != r.width || !r.startsAsData(row[0].of(longer.text)) {
		s.lines.putBack(l)
		return false, nil
	}
	b.cutting = longer
	b.Lines = append(b.Lines, l.number)
	r.count++
	return true, nil
}

// startsAsData reports whether a row with the given first cell is surely no blank, comment, fence, header, total or note.
func (r *Reader) startsAsData(first string) bool {
	if first == "" || r.surelyNamed && first == r.head.Cells[0] {
		return false
	}
	c := first[0]
	return c != '#' && c != '`' && c != '%' && c != '/' && !IsTotal(first) && !isNoteText(first)
}

// mayGroupDigits reports whether a line could hold a number that is respelled, such as "1,234" or 1'234.
func (s *splitter) mayGroupDigits(line string) bool {
	if s.isBare(line) {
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
