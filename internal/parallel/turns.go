package parallel

import (
	"runtime"
	"time"
)

// turnLength is long enough to repay a change of goroutine, and of what is in the cache.
const turnLength = 10 * time.Millisecond

// A Job does its work, and calls pause wherever another may take over.
type Job func(pause func())

// An event is the end of a turn.
type event struct {
	job      int
	finished bool
	abort    func() // nil, or repeats the panic or the Goexit that ended the job
}

// TimeSlice runs the jobs in turns, at most width of them at any moment, so that all
// advance at about the same pace. After each turn it calls between on
// its own goroutine, while that job waits. A panic or a [runtime.Goexit] in a job reaches the caller.
func TimeSlice(jobs []Job, width int, between func(job int)) {
	events := make(chan event, len(jobs))
	turns := make([]chan struct{}, len(jobs))
	var waiting []int
	for i, job := range jobs {
		turns[i] = make(chan struct{}, 1)
		waiting = append(waiting, i)
		go work(i, job, turns[i], events)
	}
	left := len(jobs)
	// If TimeSlice is left early, the jobs end at their next pause.
	defer func() {
		for _, turn := range turns {
			close(turn)
		}
		for left > 0 {
			e := <-events
			if e.finished {
				left--
			}
		}
	}()
	for running := 0; left > 0; running-- {
		for ; running < width && len(waiting) > 0; running++ {
			turns[waiting[0]] <- struct{}{}
			waiting = waiting[1:]
		}
		e := <-events
		if e.finished {
			left--
		} else {
			waiting = append(waiting, e.job)
		}
		if e.abort != nil {
			e.abort()
		}
		between(e.job)
	}
}

// work makes one job, in the turns that it is given.
func work(index int, job Job, turn <-chan struct{}, events chan<- event) {
	last := event{job: index, finished: true, abort: runtime.Goexit}
	defer func() {
		value := recover()
		if value != nil {
			err := Caught(value)
			last.abort = func() { panic(err) }
		}
		events <- last
	}()
	var began time.Time // zero at first, so that every job has soon made a start
	await := func() {
		_, open := <-turn
		if !open {
			runtime.Goexit()
		}
	}
	await()
	job(func() {
		if time.Since(began) < turnLength {
			return
		}
		events <- event{job: index}
		await()
		began = time.Now()
	})
	last.abort = nil
}
