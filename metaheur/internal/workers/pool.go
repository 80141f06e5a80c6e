// Package workers spreads short jobs over a fixed set of goroutines, and measures how far that pays.
//
// A batch of candidates can take less time than waking a goroutine does, so
// helpers spin for a moment before they sleep, and the caller never waits for a
// sleeping one: whoever is awake takes over its share.
package workers

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// spinTime is how long an idle helper spins.
const spinTime = 300 * time.Microsecond

// A Pool runs one job at a time. Worker 0 is the goroutine that calls Do, and the others are its helpers.
type Pool struct {
	size    int
	current atomic.Pointer[job]
	wake    []chan struct{}
	helpers sync.WaitGroup
}

// NewPool returns a pool of the given size. Its helpers start with the first job that needs them.
func NewPool(size int) *Pool { return &Pool{size: max(size, 1)} }

// Size returns the number of workers.
func (p *Pool) Size() int { return p.size }

// Do calls do on disjoint ranges of at most grain items that together cover [0, n).
//
// If do panics or calls [runtime.Goexit], the ranges not yet begun are dropped, and Do ends in
// the same way once the others are done. A helper's panic is raised again as a *parallel.Panic.
func (p *Pool) Do(n, grain int, do func(worker, lo, hi int)) {
	if p.size == 1 || n <= grain {
		for lo := 0; lo < n; lo += grain {
			do(0, lo, min(lo+grain, n))
		}
		return
	}
	j := newJob(n, grain, p.size, do)
	p.current.Store(j)
	p.wakeHelpers()
	j.lead()
}

func (p *Pool) wakeHelpers() {
	for worker := len(p.wake) + 1; worker < p.size; worker++ {
		wake := make(chan struct{}, 1)
		p.wake = append(p.wake, wake)
		p.helpers.Go(func() { p.serve(worker, wake) })
	}
	for _, wake := range p.wake {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
}

// Close ends the helpers. A later job starts new ones.
func (p *Pool) Close() {
	p.current.Store(nil)
	for _, wake := range p.wake {
		close(wake)
	}
	p.helpers.Wait()
	p.wake = nil
}

// serve is the life of a helper.
func (p *Pool) serve(worker int, wake <-chan struct{}) {
	var last *job
	changed := func() bool { return p.current.Load() != last }
	for {
		if !spin(changed) {
			_, open := <-wake
			if !open {
				return
			}
		}
		last = p.current.Load()
		if last == nil {
			return
		}
		last.help(worker)
	}
}

// spin reports whether ready came true within spinTime.
func spin(ready func() bool) bool {
	start := time.Now()
	for {
		for range 1 << 14 {
			if ready() {
				return true
			}
		}
		if time.Since(start) > spinTime {
			return false
		}
		runtime.Gosched()
	}
}
