package workers

import (
	"time"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

const (
	// A batch that is quicker than this gains less from a second core than moving its data costs.
	worthSharing = 15 * time.Microsecond
	// Workers take about this much work at a time, and can look for a stop in between.
	chunkTime = 10 * time.Microsecond
	// Points slower than this come from tables that outgrow the cache, so an
	// evaluator gets slowChunk of them at once and can reuse each row it loads.
	slowPoint = 200 * time.Microsecond
	slowChunk = 8
)

// A Scheduler shares a run's batches of points among its workers, as their
// measured cost deserves. Its choices follow the clock, and so must not affect results.
type Scheduler struct {
	// LeastGrain is the fewest points that a worker takes at a time, if there are enough for all.
	LeastGrain int

	all, alone *Pool
	lent       *Pool
	pacer      pacer
	perPoint   time.Duration // a running estimate; 0 before the first batch
}

// NewScheduler returns a scheduler for at most the given number of workers. Call Close when done.
func NewScheduler(workers int) *Scheduler {
	return &Scheduler{all: NewPool(workers), alone: NewPool(1)}
}

// Close ends the workers' goroutines.
func (s *Scheduler) Close() { s.all.Close() }

// Pool returns the workers for the current step.
func (s *Scheduler) Pool() *Pool {
	if s.pacer.alone {
		return s.alone
	}
	return s.all
}

// Everyone returns all the workers, for work that is slow whatever the last batches took.
func (s *Scheduler) Everyone() *Pool { return s.all }

// Lent returns the workers that the evaluator of the current batch may use itself, or nil.
func (s *Scheduler) Lent() *Pool { return s.lent }

// EndStep takes the run's count of evaluations after a step.
func (s *Scheduler) EndStep(evaluations int) { s.pacer.note(time.Now(), evaluations) }

// Spread calls evaluate on ranges that together cover n points. If the evaluator takes whole batches, it gets
// slow points several at a time, and where those are too few to share it gets them all and is lent the workers.
func (s *Scheduler) Spread(n int, takesBatches bool, evaluate func(worker, lo, hi int)) {
	pool := s.Pool()
	slow := takesBatches && s.perPoint > slowPoint
	quick := s.perPoint > 0 && s.perPoint*time.Duration(n) < worthSharing
	s.lent = nil
	sharers := 1
	began := time.Now()
	switch {
	case slow && n < 2*pool.Size():
		s.lent = pool
		sharers = pool.Size()
		evaluate(0, 0, n)
	case quick:
		evaluate(0, 0, n)
	default:
		sharers = min(pool.Size(), n)
		pool.Do(n, min(max(s.grain(slow), s.LeastGrain), numeric.DivideUp(n, sharers)), evaluate)
	}
	s.estimate(time.Since(began) * time.Duration(sharers) / time.Duration(n))
}

// grain returns the number of points that a worker should take at a time.
func (s *Scheduler) grain(slow bool) int {
	switch {
	case slow:
		return slowChunk
	case s.perPoint > 0:
		return 1 + int(chunkTime/s.perPoint)
	}
	return 1
}

// estimate takes in the time that a point has just taken.
func (s *Scheduler) estimate(measured time.Duration) {
	measured = max(measured, 1)
	if s.perPoint > 0 {
		// One stall must not make cheap points look costly.
		measured = min(measured, s.perPoint+s.perPoint/4+1)
	}
	s.perPoint = measured
}
