package datasets

import (
	"errors"
	"io"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/hugepage"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/records"
)

// maxLanes is about where the cutting of lines, which one lane does at a time, sets the pace.
const maxLanes = 4

// A relay adds the records of a file to the builders of its columns, in lanes that run side by side. Each lane
// cuts a batch of lines, converts its numbers while they are in its core's cache, and adds them when its turn comes.
type relay struct {
	builders []*columnBuilder
	// measured tells for each column that its builder needs only the values of numbers, and no longer their spellings.
	measured []atomic.Bool

	mu     sync.Mutex // guards the rest
	reader *records.Reader
	lines  *lineMap
	err    error
	added  chan struct{} // closed once the latest batch has been added
}

// readRest adds the remaining records to the builders of their columns, and to the map of their lines.
func readRest(reader *records.Reader, builders []*columnBuilder, lines *lineMap) error {
	r := &relay{builders: builders, measured: make([]atomic.Bool, len(builders)), reader: reader, lines: lines, added: make(chan struct{})}
	close(r.added)
	parallel.Each(maxLanes, maxLanes*parallel.Grain, func(int) { r.runLane() })
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}

func (r *relay) runLane() {
	var batch records.Batch
	numbers := make([]converted, len(r.builders))
	for {
		if !spinUntil(r.mu.TryLock) {
			r.mu.Lock()
		}
		if r.err != nil {
			r.mu.Unlock()
			return
		}
		r.err = batch.Fill(r.reader)
		for _, line := range batch.Lines {
			r.lines.add(line)
		}
		estimate := r.reader.EstimateRows()
		turn, added := r.added, make(chan struct{})
		r.added = added
		r.mu.Unlock()

		for j, b := range r.builders {
			if r.measured[j].Load() { // and it stays so
				c := &numbers[j]
				c.values, c.allNumbers = batch.AppendNumbers(c.values[:0], j, b.missing)
			}
		}
		spinUntil(func() bool { return isClosed(turn) })
		<-turn
		for j, b := range r.builders {
			b.Values = grow(b.Values, len(batch.Lines), estimate, j)
			b.addColumn(&batch, j, numbers[j])
			r.measured[j].Store(len(b.spellings) == maxSpellings && !b.declared.Literal && !b.declared.Boolean)
		}
		close(added)
	}
}

// spinUntil reports whether something happens soon. A lane seldom has long to wait, and waking it from sleep would take longer.
func spinUntil(happens func() bool) bool {
	const patience = time.Millisecond
	for began := time.Now(); time.Since(began) < patience; runtime.Gosched() {
		if happens() {
			return true
		}
	}
	return false
}

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// A converted holds the values of one column of a batch, with NaN for a cell that is no number. It may be empty.
type converted struct {
	values     []float64
	allNumbers bool
}

// addColumn appends column j of a batch.
func (b *columnBuilder) addColumn(batch *records.Batch, j int, c converted) {
	if c.allNumbers {
		b.Values = append(b.Values, c.values...)
		b.numberCells += len(c.values)
		return
	}
	for i, line := range batch.Lines {
		if i < len(c.values) && !math.IsNaN(c.values[i]) {
			b.Values = append(b.Values, c.values[i])
			b.numberCells++
		} else {
			b.add(batch.Cell(i, j), line)
		}
	}
}

// grow makes room in column j for n more values and, if that takes a copy, for a few more than the estimate in all.
// Growing to the final size in one step leaves no outgrown copies to collect.
func grow(values []float64, n, estimate, j int) []float64 {
	if len(values)+n <= cap(values) {
		return values
	}
	size := max(estimate+estimate/32, len(values)+len(values)/4+n)
	// Large blocks all start alike within a page, so the cells of a row would compete for one place in the cache.
	const perLine, linesPerPage = 8, 64
	stagger := min(perLine*(j%linesPerPage), size/8)
	return append(hugepage.Make[float64](stagger + size)[stagger:stagger], values...)
}
