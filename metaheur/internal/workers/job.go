package workers

import (
	"runtime"
	"sync/atomic"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
)

// A job is one call of [Pool.Do].
type job struct {
	do       func(worker, lo, hi int)
	grain    int
	shares   []share
	left     atomic.Int64 // items that are neither done nor dropped
	finished chan struct{}
	failure  atomic.Pointer[parallel.Panic] // the first of a helper; its Value is nil after runtime.Goexit
}

// A share is the items that one worker takes first. Giving it the same ones each time keeps them in its cache.
type share struct {
	next atomic.Int64
	end  int
	_    [112]byte // no two shares in one cache line
}

func newJob(n, grain, workers int, do func(worker, lo, hi int)) *job {
	j := &job{do: do, grain: grain, shares: make([]share, workers), finished: make(chan struct{})}
	j.left.Store(int64(n))
	for w := range j.shares {
		j.shares[w].next.Store(int64(numeric.DivideUp(w*n, workers)))
		j.shares[w].end = numeric.DivideUp((w+1)*n, workers)
	}
	return j
}

// lead does the part of worker 0, and waits for the helpers. It
// recovers nothing, so a panic here keeps its own value and stack.
func (j *job) lead() {
	taken, returned := 0, false
	defer func() {
		if !returned {
			j.release(taken + j.takeRest())
			j.wait()
		}
	}()
	j.work(0, &taken)
	returned = true
	j.release(taken)
	j.wait()

	switch failure := j.failure.Load(); {
	case failure == nil:
	case failure.Value == nil:
		runtime.Goexit()
	default:
		panic(failure)
	}
}

// help does the part of a helper, and leaves a panic or a runtime.Goexit for lead to repeat.
func (j *job) help(worker int) {
	taken, returned := 0, false
	defer func() {
		if !returned {
			j.failure.CompareAndSwap(nil, parallel.Caught(recover()))
			taken += j.takeRest()
		}
		j.release(taken)
	}()
	j.work(worker, &taken)
	returned = true
}

// work does the worker's own share and then what is left of the others'. It counts each item in taken before it begins it.
func (j *job) work(worker int, taken *int) {
	for k := range j.shares {
		s := &j.shares[(worker+k)%len(j.shares)]
		for {
			lo := int(s.next.Add(int64(j.grain))) - j.grain
			if lo >= s.end {
				break
			}
			hi := min(lo+j.grain, s.end)
			*taken += hi - lo
			j.do(worker, lo, hi)
		}
	}
}

// takeRest keeps the items that nobody has begun from being begun, and returns their number.
func (j *job) takeRest() int {
	taken := 0
	for k := range j.shares {
		s := &j.shares[k]
		lo := int(s.next.Swap(int64(s.end)))
		taken += max(s.end-lo, 0)
	}
	return taken
}

// release marks n items as finished.
func (j *job) release(n int) {
	if n == 0 {
		return
	}
	left := j.left.Add(int64(-n))
	if left == 0 {
		close(j.finished)
	}
}

func (j *job) wait() {
	if !spin(func() bool { return j.left.Load() == 0 }) {
		<-j.finished
	}
}
