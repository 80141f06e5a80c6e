package datasets

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A numberStyle rewrites the numbers of a file as Go spells them.
type numberStyle struct {
	mark    Decimal // DetectDecimal if the file does not tell, which leaves 1,234 a word
	guessed bool    // and not yet reported
	stored  bool    // the numbers come from a sheet, and only its text follows the mark
	buf     []byte
}

// appendNumber appends cell without its thousands separators and with a decimal point,
// if it is a number with that decimal mark.
func appendNumber(dst []byte, cell string, mark Decimal) ([]byte, bool) {
	decimal, groups := byte('.'), ", '\u00a0\u202f\u2009’"
	if mark == DecimalComma {
		decimal, groups = ',', ". '\u00a0\u202f\u2009’"
	}
	out := dst
	digits := func() int {
		n := 0
		for n < len(cell) && cell[n]-'0' < 10 {
			n++
		}
		out, cell = append(out, cell[:n]...), cell[n:]
		return n
	}
	if cell != "" && (cell[0] == '-' || cell[0] == '+') {
		out, cell = append(out, cell[0]), cell[1:]
	}
	zero := strings.HasPrefix(cell, "0")
	n := digits()
	for !zero && n >= 1 && n <= 3 && cell != "" {
		c, size := utf8.DecodeRuneInString(cell)
		if !strings.ContainsRune(groups, c) {
			break
		}
		if cell = cell[size:]; digits() != 3 {
			return dst, false
		}
	}
	if cell != "" && cell[0] == decimal {
		out, cell = append(out, '.'), cell[1:]
		if n = digits(); n == 0 {
			return dst, false
		}
	}
	if n == 0 || cell != "" && cell[0]|0x20 != 'e' {
		return dst, false
	}
	out = append(out, cell...)
	if cell != "" {
		if _, ok := parseNumber(string(out[len(dst):])); !ok {
			return dst, false
		}
	}
	return out, true
}

// readings says with which decimal marks cell is a number.
func readings(cell string) (point, comma bool) {
	var buf [32]byte
	_, point = appendNumber(buf[:0], cell, DecimalPoint)
	_, comma = appendNumber(buf[:0], cell, DecimalComma)
	return point, comma
}

func isNumeral(cell string) bool {
	point, comma := readings(cell)
	return point || comma
}

// isDressedNumber reports whether a word is a number but for its marks, a currency or a percent sign.
func isDressedNumber(word string) bool { return isNumeral(strings.Trim(word, "%$€£¥ \u00a0")) }

// detect settles the mark from the numbers that can be read in one way only, or else from the hint.
func (s *numberStyle) detect(sample []record, sep string, hint Decimal) {
	var points, commas bool
	for _, rec := range sample {
		for _, cell := range rec.cells {
			if s.isStored(cell) {
				continue
			}
			point, comma := readings(cell)
			points = points || point && (!comma || sep == "," && strings.Contains(cell, "."))
			commas = commas || comma && !point
		}
	}
	switch s.guessed = true; {
	case points && commas:
		s.mark = hint
	case points:
		s.mark = DecimalPoint
	case commas:
		s.mark = DecimalComma
	default:
		s.mark, s.guessed = hint, hint != DetectDecimal || sep == ";"
	}
}

func (s *numberStyle) isStored(cell string) bool {
	if !s.stored {
		return false
	}
	_, ok := parseNumber(cell)
	return ok
}

// rewrite respells the numbers of rec in place. They are valid until the next call.
func (s *numberStyle) rewrite(rec record, n *notes) {
	if rec.bare && s.mark != DecimalComma {
		return
	}
	s.buf = s.buf[:0]
	for j, cell := range rec.cells {
		if s.isStored(cell) || s.mark == DetectDecimal && strings.Contains(cell, ",") && !strings.Contains(cell, ".") {
			continue
		}
		start := len(s.buf)
		var ok bool
		if s.buf, ok = appendNumber(s.buf, cell, s.mark); !ok {
			continue
		}
		rec.cells[j] = borrow(s.buf[start:])
		// Only 1,234 and 1.234 read both ways. A decimal mark that other cells confirm needs no word.
		if i := len(cell) - 4; s.guessed && i > 0 && (cell[i] == ',' || cell[i] == '.') {
			if point, comma := readings(cell); point && comma && (s.mark == DetectDecimal || len(rec.cells[j]) < len(cell)) {
				n.add(fmt.Sprintf("line %d: %q was read as %s; use -decimal if that is wrong", rec.line, cell, rec.cells[j]))
				s.guessed = false
			}
		}
	}
}
