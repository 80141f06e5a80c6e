package hugepage

import "golang.org/x/sys/unix"

// advise needs memory that starts a page, as Go's large allocations mostly do. It is only a hint, so an error does not matter.
func advise(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
