//go:build !purego

package records

import (
	"golang.org/x/sys/cpu"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

func cutLine(dst []span, text []byte, start int, sep byte) (cells, quotes int, plain bool) {
	if !hasAVX2 {
		return cutLinePortably(dst, text, start, sep)
	}
	_, _ = dst[len(text)-start], text[start:len(text)+blockBytes] // the assembly checks no bounds
	return cutLineAVX2(dst, text, start, sep)
}

func scanDecimals(dst []celltext.Decimal, text []byte, cells []span, stride int) int {
	if !hasAVX2 || len(dst) == 0 {
		return scanDecimalsPortably(dst, text, cells, stride)
	}
	_ = cells[(len(dst)-1)*stride]
	return scanDecimalsAVX2(dst, text, cells, stride)
}

//go:noescape
func cutLineAVX2(dst []span, text []byte, start int, sep byte) (cells, quotes int, plain bool)

// scanDecimalsAVX2 also takes a cell that has too many digits only for its leading zeros.
//
//go:noescape
func scanDecimalsAVX2(dst []celltext.Decimal, text []byte, cells []span, stride int) int
