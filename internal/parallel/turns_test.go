package parallel

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

func TestJobsAdvanceTogetherWithinTheWidth(t *testing.T) {
	const jobs, steps, width = 5, 3, 2
	var active atomic.Int32
	var list []Job
	for range jobs {
		list = append(list, func(pause func()) {
			for range steps {
				if active.Add(1) > width {
					t.Error("too many jobs run at once")
				}
				time.Sleep(turnLength)
				active.Add(-1)
				pause()
			}
		})
	}
	for _, width := range []int{1, width} {
		var order []int
		TimeSlice(list, width, func(job int) { order = append(order, job) })
		if len(order) != jobs*(steps+1) {
			t.Errorf("the turns were %v", order)
		}
		if width == 1 && !slices.Equal(order, slices.Repeat([]int{0, 1, 2, 3, 4}, steps+1)) {
			t.Errorf("the jobs did not take turns: %v", order)
		}
	}
}

func TestAPanicOrAGoexitReachesTheCallerAndEndsTheOtherJobs(t *testing.T) {
	boom := errors.New("boom")
	for want, abort := range map[error]func(){boom: func() { panic(boom) }, nil: runtime.Goexit} {
		otherEnded := false
		endless := func(pause func()) {
			defer func() { otherEnded = true }()
			for {
				pause()
			}
		}
		caught := make(chan error)
		go func() {
			defer func() {
				err, _ := recover().(error)
				caught <- err
			}()
			TimeSlice([]Job{endless, func(func()) { abort() }}, 1, func(int) {})
			t.Error("TimeSlice returned")
		}()
		if got := <-caught; !errors.Is(got, want) || !otherEnded {
			t.Errorf("caught %v, want %v; the other job ended: %t", got, want, otherEnded)
		}
	}
}
