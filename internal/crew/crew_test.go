package crew

import (
	"testing"
	"time"
)

func TestEveryItemIsDoneOnce(t *testing.T) {
	for size := 1; size <= 5; size++ {
		c := New(size)
		for n := range 60 {
			counts, grain := make([]int, n), 1+n%7
			c.Do(n, grain, func(worker, lo, hi int) {
				if worker >= size || hi-lo > grain {
					t.Errorf("worker %d of %d got [%d, %d) with grain %d", worker, size, lo, hi, grain)
				}
				for i := lo; i < hi; i++ {
					counts[i]++
				}
			})
			for i, count := range counts {
				if count != 1 {
					t.Fatalf("item %d of %d done %d times", i, n, count)
				}
			}
			switch n % 20 {
			case 5:
				time.Sleep(3 * patience)
			case 15:
				c.Close()
			}
		}
		c.Close()
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	c := New(3)
	defer c.Close()
	defer func() {
		if got := recover(); got != "boom" {
			t.Errorf("recovered %v", got)
		}
	}()
	c.Do(9, 1, func(_, lo, _ int) {
		if lo == 7 {
			panic("boom")
		}
	})
}
