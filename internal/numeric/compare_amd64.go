//go:build !purego

package numeric

import "golang.org/x/sys/cpu"

func notBelow(x *[block]float64, pivot, sign float64) uint64 {
	if cpu.X86.HasAVX2 {
		return notBelowAVX2(x, pivot, sign)
	}
	return notBelowPortably(x, pivot, sign)
}

//go:noescape
func notBelowAVX2(x *[block]float64, pivot, sign float64) uint64
