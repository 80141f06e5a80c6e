package records

import (
	"math/bits"
	"strings"
)

// Most lines of a long file have no quotes and no spaces. This file splits those, eight bytes at a time.

// A word of eight bytes has the same number in each if it is a multiple of eachByte.
const eachByte, highBits, lowBits = 0x0101010101010101, 0x80 * eachByte, 0x7f * eachByte

// loadWord returns the first eight bytes of text, with the first as the lowest.
func loadWord(text string) uint64 {
	_ = text[7]
	low := uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24
	return low | uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}

// bytesBelow sets the high bit of each byte of an ASCII word that is below the limit. Adding carries into it for the others.
func bytesBelow(word uint64, limit byte) uint64 {
	return ^(word&lowBits + uint64(0x80-limit)*eachByte) & highBits
}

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
