package records

import (
	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// Every byte of a long file passes through these two routines. On amd64 they have twins in scan_amd64.s.

// blockBytes is how far cutLine may read beyond the end of its text.
const blockBytes = 64

// cutLinePortably stores the spans between the separators of text from start on. Dst must have room for all.
// It counts them and the quotes. A line is not plain if a cell has a space, a comma, an apostrophe or anything but visible ASCII.
func cutLinePortably(dst []span, text []byte, start int, sep byte) (cells, quotes int, plain bool) {
	plain = true
	for i := start; i < len(text); i++ {
		switch c := text[i]; {
		case c == sep:
			dst[cells] = span{int32(start), int32(i)}
			cells++
			start = i + 1
		case int8(c) > ',':
		case c == '"':
			quotes++
		case int8(c) <= ' ' || c == ',' || c == '\'':
			plain = false
		}
	}
	dst[cells] = span{int32(start), int32(len(text))}
	return cells + 1, quotes, plain
}

// scanDecimalsPortably fills dst from every stride-th cell, for as long as those are decimals, and returns their count.
func scanDecimalsPortably(dst []celltext.Decimal, text []byte, cells []span, stride int) int {
	for i := range dst {
		cell := cells[i*stride]
		d, ok := celltext.ScanDecimal(borrow(text[cell.start:cell.end]))
		if !ok {
			return i
		}
		dst[i] = d
	}
	return len(dst)
}
