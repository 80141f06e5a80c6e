//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// supported lists the vector tables that this CPU runs, the fastest first.
func supported() []table {
	switch x := cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return nil
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return []table{avx512, avx2}
	default:
		return []table{avx2}
	}
}
