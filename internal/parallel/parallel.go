// Package parallel shares work among the cores: passes over a long table, and more jobs than there are cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Grain is about the least number of cells that is worth waking a core for.
const Grain = 1 << 13

// Each calls task for 0 to n−1, starting them in that order, and waits for all. Cells is the size of the whole job.
func Each(n, cells int, task func(i int)) {
	var taken atomic.Int64
	work := func() {
		for {
			i := int(taken.Add(1)) - 1
			if i >= n {
				return
			}
			task(i)
		}
	}
	helpers := min(runtime.GOMAXPROCS(0), n, cells/Grain) - 1
	var wg sync.WaitGroup
	for range helpers {
		wg.Go(work)
	}
	work()
	wg.Wait()
}

// Rows calls task for runs of rows that cover 0 to n, each starting at a multiple of 32. A row has the given number of cells.
func Rows(n, width int, task func(from, to int)) {
	const tile = 32
	size := tile * (1 + 8*Grain/(tile*max(width, 1)))
	runs := (n + size - 1) / size
	Each(runs, n*width, func(i int) { task(i*size, min((i+1)*size, n)) })
}
