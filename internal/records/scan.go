package records

import (
	"bytes"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// Every byte of a long file passes through these two routines. On amd64 they have twins in scan_amd64.s.

// blockBytes is how far cutLine may read beyond the end of its text.
const blockBytes = 64

// cutLinePortably stores the spans between the separators of text from start on, and returns their count. Dst must have room for all.
func cutLinePortably(dst []span, text []byte, start int, sep byte) int {
	for n := 0; ; n++ {
		length := bytes.IndexByte(text[start:], sep)
		if length < 0 {
			dst[n] = span{int32(start), int32(len(text))}
			return n + 1
		}
		dst[n] = span{int32(start), int32(start + length)}
		start += length + 1
	}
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
