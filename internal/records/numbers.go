package records

import (
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A numberStyle is the way in which a file writes its numbers.
type numberStyle struct {
	mark      celltext.Mark // unknown if the file does not tell, which leaves 1,234 a word
	guessed   bool          // no option gave the mark, and no warning has said so yet
	fromSheet bool          // numbers are stored as such, and only text follows the mark
	spelled   []string      // the current row, as it was
	buf       []byte        // holds the respelled numbers of the current row
}

// detect settles the mark from the numbers that can be read in one way only, such as 1.5 or 1,5.
// If the sample has both kinds or neither, the mark is the fallback.
func (s *numberStyle) detect(sample []Record, sep string, fallback celltext.Mark) {
	points, commas := s.marksIn(sample, sep)
	s.guessed = true
	switch {
	case points && commas:
		s.mark = fallback
	case points:
		s.mark = celltext.Point
	case commas:
		s.mark = celltext.Comma
	default:
		s.mark = fallback
		// Reading 1.234 as a fraction needs a warning only among semicolons, which go with decimal commas.
		s.guessed = fallback != celltext.UnknownMark || sep == ";"
	}
}

// marksIn reports whether any cell of the sample speaks for a decimal point, and whether any does for a comma.
func (s *numberStyle) marksIn(sample []Record, sep string) (points, commas bool) {
	for _, rec := range sample {
		for _, cell := range rec.Cells {
			if s.isStoredNumber(cell) {
				continue
			}
			point, comma := celltext.Readings(cell)
			switch {
			case point && comma:
				// 1.234 reads both ways, but between commas it is a fraction.
				if sep == "," && strings.Contains(cell, ".") {
					points = true
				}
			case point:
				points = true
			case comma:
				commas = true
			}
		}
	}
	return points, commas
}

// isStoredNumber reports whether cell is a number of a sheet, which has a point whatever the sheet displays.
func (s *numberStyle) isStoredNumber(cell string) bool {
	return s.fromSheet && celltext.KindOf(cell, nil) == celltext.Number
}

// keepsPoints reports whether a number such as 1.234 is read as it stands, and without a warning.
func (s *numberStyle) keepsPoints() bool {
	return s.mark == celltext.Point || s.mark == celltext.UnknownMark && !s.guessed
}

// respell rewrites the numbers of rec in place, as Go spells them. They are valid until the next call.
func (s *numberStyle) respell(rec *Record, warnings *notes) {
	if rec.bare && s.mark != celltext.Comma {
		return
	}
	s.buf = s.buf[:0]
	s.spelled = append(s.spelled[:0], rec.Cells...)
	rec.spelled = s.spelled
	for j, cell := range rec.Cells {
		if s.needsNoRespelling(cell) || s.isStoredNumber(cell) {
			continue
		}
		if s.mark == celltext.UnknownMark && hasUnexplainedComma(cell) {
			continue
		}
		start := len(s.buf)
		var ok bool
		s.buf, ok = celltext.AppendNumber(s.buf, cell, s.mark)
		if !ok {
			continue
		}
		number := borrow(s.buf[start:])
		rec.Cells[j] = number
		if s.guessed && s.isDoubtful(cell, number) {
			warnings.addf(warning.Guess, "line %d: %q was read as %s; use Options.Decimal if that is wrong", rec.Line, cell, number)
			s.guessed = false
		}
	}
}

// needsNoRespelling is a quick test for the usual cell: digits and signs, with a point that is surely the decimal mark.
func (s *numberStyle) needsNoRespelling(cell string) bool {
	for i := range len(cell) {
		c := cell[i]
		if c-'0' > 9 && c != '-' && (c != '.' || s.mark != celltext.Point) {
			return false
		}
	}
	return true
}

// hasUnexplainedComma reports whether cell has a comma and no point to show what it marks: 1,234, but not 1,234.5.
func hasUnexplainedComma(cell string) bool {
	return strings.Contains(cell, ",") && !strings.Contains(cell, ".")
}

// isDoubtful reports whether reading cell as number needs a warning. Only the likes of 1,234 and 1.234 read both
// ways. Taking that sign for the decimal mark which other cells show is safe; taking it for thousands is not.
func (s *numberStyle) isDoubtful(cell, number string) bool {
	at := len(cell) - len(",234")
	if at <= 0 {
		return false
	}
	if cell[at] != ',' && cell[at] != '.' {
		return false
	}
	point, comma := celltext.Readings(cell)
	if !point || !comma {
		return false
	}
	tookForThousands := len(number) < len(cell)
	return s.mark == celltext.UnknownMark || tookForThousands
}
