// Package hugepage allocates the large arrays of a long table.
//
// Touching new memory page by page can cost as much as filling it, and Linux often gives huge pages only to those who ask.
package hugepage

import "unsafe"

// size is that of a huge page on most systems.
const size = 2 << 20

// Make is make([]T, n).
func Make[T any](n int) []T {
	s := make([]T, n)
	var element T
	bytes := n * int(unsafe.Sizeof(element))
	if bytes >= 2*size {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), bytes))
	}
	return s
}
