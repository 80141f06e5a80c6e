package records

import "math/bits"

// This file works on eight bytes of text at a time, as one word. Every byte of a long file passes through here.

// A word has the same number in each of its bytes if it is a multiple of eachByte.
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

// leadingDigits returns the number that a word starts with, and how many digits it has.
func leadingDigits(word uint64) (number uint64, digits int) {
	word ^= '0' * eachByte // a digit becomes its value
	others := ((word&lowBits + (0x80-10)*eachByte) | word) & highBits
	digits = bits.TrailingZeros64(others) / 8
	word <<= uint(8-digits) * 8 // which puts zeros in front
	// Neighbours are joined: digits to pairs, those to fours, and those to all eight.
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10_000<<32 + 1) >> 32, digits
}
