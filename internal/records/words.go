package records

// This file works on eight bytes of text at a time, as one word. Every byte of a long file passes through here.

const wordBytes = 8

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

// digitValues returns the first bytes of a word with zeros before them, and with each digit as its value: "42" becomes 0, ..., 0, 4, 2.
func digitValues(word uint64, size int) uint64 {
	return (word ^ '0'*eachByte) << (uint(wordBytes-size) * 8 % 64)
}

// isOnePoint reports whether others, which marks the bytes that are no digits, marks a single decimal point.
func isOnePoint(digits, others uint64) bool {
	place := others >> 7
	return others&(others-1) == 0 && digits&(place*0xff) == place*('.'^'0')
}

// withoutPoint closes the gap of that point, and counts the digits after it.
func withoutPoint(digits, others uint64) (closed uint64, decimals int) {
	before := others>>7 - 1
	after := ^(others<<1 - 1)
	const topByte = 56 // in which multiplying by eachByte sums the bytes
	return digits&before<<8 | digits&after, int(after & eachByte * eachByte >> topByte)
}

// notDigits sets the high bit of each byte that is 10 or more.
func notDigits(word uint64) uint64 { return (word&lowBits + (0x80-10)*eachByte | word) & highBits }

// eightDigits returns the number whose digits are the bytes of a word. Neighbours are joined to pairs, those to fours, and those to one.
func eightDigits(word uint64) int64 {
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return int64(word * (10_000<<32 + 1) >> 32)
}
