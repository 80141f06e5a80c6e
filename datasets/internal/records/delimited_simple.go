package records

import (
	"math/bits"
	"strings"
)

// Most lines of a long file have no quotes and no spaces. This file splits those, eight bytes at a time.

// splitSimple sets s.cells, if no cell of text can need trimming, unquoting or a check of its length.
func (s *splitter) splitSimple(text string) bool {
	if len(s.sep) != 1 || s.sep == spaces || len(text) >= maxColumns || strings.IndexByte(text, '"') >= 0 {
		return false
	}
	cells, sep := s.cells, s.sep[0]
	start, i := 0, 0
	for ; i+8 <= len(text); i += 8 {
		word := loadWord(text[i:])
		separators := bytesBelow(word^uint64(sep)*eachByte, 1)
		if word&highBits|bytesBelow(word, ' '+1)&^separators != 0 {
			return false
		}
		for ; separators != 0; separators &= separators - 1 {
			end := i + bits.TrailingZeros64(separators)/8
			cells = append(cells, text[start:end])
			start = end + 1
		}
	}
	for ; i < len(text); i++ {
		switch {
		case text[i] == sep:
			cells = append(cells, text[start:i])
			start = i + 1
		case text[i] <= ' ' || text[i] >= 0x80:
			return false
		}
	}
	cells = append(cells, text[start:])
	s.cells = cells
	return true
}
