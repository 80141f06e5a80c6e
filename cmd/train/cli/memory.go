package cli

import (
	"os"
	"runtime/debug"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// collectOften makes the garbage collector run more often beside a long table, unless GOGC says otherwise. By default, garbage
// would grow as large as the table. Its columns hold no pointers, so a collection is cheaper than touching that much new memory.
func collectOften(d *datasets.Dataset) {
	const manyCells, percent = 8 << 20, 15
	if d.Len()*len(d.Inputs()) >= manyCells && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
