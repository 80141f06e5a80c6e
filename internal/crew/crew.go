// Package crew spreads short jobs over a fixed set of goroutines.
//
// A batch of candidates can take less time than waking a goroutine does, so
// helpers spin for a moment before they sleep, and the caller never waits for a
// sleeping one: whoever is awake takes over its share.
package crew

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long an idle helper spins.
const patience = 300 * time.Microsecond

// A Crew runs one job at a time. Worker 0 is the goroutine that calls Do.
type Crew struct {
	size    int
	current atomic.Pointer[job]
	wake    []chan struct{}
	helpers sync.WaitGroup
}

type job struct {
	do       func(worker, lo, hi int)
	grain    int
	shares   []share
	left     atomic.Int64
	finished chan struct{}
	failure  atomic.Pointer[failure]
}

// A share is the items that one worker takes first. Giving it the same ones each time keeps them in its cache.
type share struct {
	next atomic.Int64
	end  int
	_    [112]byte // no two shares in one cache line
}

type failure struct{ value any }

// New returns a crew of the given size. Its helpers start with the first job that needs them.
func New(size int) *Crew { return &Crew{size: max(size, 1)} }

// Size returns the number of workers.
func (c *Crew) Size() int { return c.size }

// Do calls do on disjoint ranges of at most grain items that together cover [0, n).
// A panic in do is raised again here.
func (c *Crew) Do(n, grain int, do func(worker, lo, hi int)) {
	if c.size == 1 || n <= grain {
		for lo := 0; lo < n; lo += grain {
			do(0, lo, min(lo+grain, n))
		}
		return
	}
	j := &job{do: do, grain: grain, shares: make([]share, c.size), finished: make(chan struct{})}
	j.left.Store(int64(n))
	for w := range j.shares {
		j.shares[w].next.Store(int64((w*n + c.size - 1) / c.size))
		j.shares[w].end = ((w+1)*n + c.size - 1) / c.size
	}
	c.current.Store(j)
	for len(c.wake) < c.size-1 {
		wake, worker := make(chan struct{}, 1), len(c.wake)+1
		c.wake = append(c.wake, wake)
		c.helpers.Go(func() { c.help(worker, wake) })
	}
	for _, wake := range c.wake {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
	j.work(0)
	if !spin(func() bool { return j.left.Load() == 0 }) {
		<-j.finished
	}
	if f := j.failure.Load(); f != nil {
		panic(f.value)
	}
}

// Close ends the helpers. A later job starts new ones.
func (c *Crew) Close() {
	c.current.Store(nil)
	for _, wake := range c.wake {
		close(wake)
	}
	c.helpers.Wait()
	c.wake = nil
}

func (c *Crew) help(worker int, wake <-chan struct{}) {
	var last *job
	for {
		if !spin(func() bool { return c.current.Load() != last }) {
			if _, open := <-wake; !open {
				return
			}
		}
		if last = c.current.Load(); last == nil {
			return
		}
		last.work(worker)
	}
}

func (j *job) work(worker int) {
	done := 0
	for k := range j.shares {
		s := &j.shares[(worker+k)%len(j.shares)]
		for {
			lo := int(s.next.Add(int64(j.grain))) - j.grain
			if lo >= s.end {
				break
			}
			hi := min(lo+j.grain, s.end)
			j.run(worker, lo, hi)
			done += hi - lo
		}
	}
	if done > 0 && j.left.Add(int64(-done)) == 0 {
		close(j.finished)
	}
}

func (j *job) run(worker, lo, hi int) {
	defer func() {
		if v := recover(); v != nil {
			j.failure.CompareAndSwap(nil, &failure{v})
		}
	}()
	j.do(worker, lo, hi)
}

// spin reports whether ready came true within patience.
func spin(ready func() bool) bool {
	for start := time.Now(); ; runtime.Gosched() {
		for range 1 << 14 {
			if ready() {
				return true
			}
		}
		if time.Since(start) > patience {
			return false
		}
	}
}
