// Package hugepage allocates the large arrays of a long table.
//
// Touching new memory page by page can cost as much as filling it, and Linux often gives huge pages only to those who ask.
package hugepage

import (
	"unsafe"

	"github.com/wolfnet-go/wolfnet/internal/parallel"
)

// size is that of a huge page on most systems.
const size = 2 << 20

// Make is make([]T, n).
func Make[T any](n int) []T {
	s := make([]T, n)
	var element T
	bytes := n * int(unsafe.Sizeof(element))
	if bytes < 2*size {
		return s
	}
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), bytes)
	advise(memory)
	// All cores share the page faults now, or one would take them later while the others wait.
	parallel.Each(bytes/size, bytes, func(page int) { memory[page*size] = 0 })
	return s
}
