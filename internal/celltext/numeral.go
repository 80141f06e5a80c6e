package celltext

import (
	"strings"
	"unicode/utf8"
)

// A Mark is the sign between the whole part of a number and its fraction.
type Mark int

// The decimal marks. A datasets.Decimal converts to a Mark, so they come in its order.
const (
	UnknownMark Mark = iota
	Point            // 1,234.5
	Comma            // 1.234,5
)

const (
	// groupSigns separate thousands with either mark: spaces of four widths, and two apostrophes.
	groupSigns = " '\u00a0\u202f\u2009’"
	groupSize  = 3
)

// AppendNumber appends cell to dst as Go spells it, so that 1.234,5 with the mark Comma becomes 1234.5.
// If cell is no number with that mark, it returns dst and false. An UnknownMark counts as Point.
func AppendNumber(dst []byte, cell string, mark Mark) ([]byte, bool) {
	decimal := byte('.')
	separators := "," + groupSigns
	if mark == Comma {
		decimal = ','
		separators = "." + groupSigns
	}

	out, rest := dst, cell
	if strings.HasPrefix(rest, "-") || strings.HasPrefix(rest, "+") {
		out = append(out, rest[0])
		rest = rest[1:]
	}

	digits, rest := CutRun(rest, IsDigit)
	out = append(out, digits...)
	// Thousands are grouped as in 12,345, but not as in 0,345 or 1234,567.
	mayBeGrouped := digits != "" && len(digits) <= groupSize && digits[0] != '0'
	for mayBeGrouped && rest != "" {
		sign, size := utf8.DecodeRuneInString(rest)
		if !strings.ContainsRune(separators, sign) {
			break
		}
		digits, rest = CutRun(rest[size:], IsDigit)
		if len(digits) != groupSize {
			return dst, false
		}
		out = append(out, digits...)
	}

	if rest != "" && rest[0] == decimal {
		digits, rest = CutRun(rest[1:], IsDigit)
		out = append(out, '.')
		out = append(out, digits...)
	}
	if digits == "" { // as in "-" and "5."
		return dst, false
	}
	if rest == "" {
		return out, true
	}

	// Only an exponent may follow.
	if rest[0] != 'e' && rest[0] != 'E' {
		return dst, false
	}
	out = append(out, rest...)
	if _, ok := ParseNumber(string(out[len(dst):])); !ok {
		return dst, false
	}
	return out, true
}

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// CutRun splits text after its first bytes of one kind.
func CutRun(text string, kind func(byte) bool) (run, rest string) {
	n := 0
	for n < len(text) && kind(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// Readings says with which decimal marks cell is a number: 1.5 with a point, 1,5 with a comma, and 1,500 with both.
func Readings(cell string) (point, comma bool) {
	var buf [32]byte
	_, point = AppendNumber(buf[:0], cell, Point)
	_, comma = AppendNumber(buf[:0], cell, Comma)
	return point, comma
}

// IsNumeral reports whether cell is a number with either decimal mark.
func IsNumeral(cell string) bool {
	point, comma := Readings(cell)
	return point || comma
}

// IsAmount reports whether cell is a numeral, with or without a currency or a percent sign: 5, $5 or 1,5 %.
func IsAmount(cell string) bool {
	return IsNumeral(strings.Trim(cell, "%$€£¥ \u00a0"))
}
