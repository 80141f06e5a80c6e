package datasets

import (
	"errors"
	"io"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/wolfnet-go/wolfnet/datasets/internal/celltext"
	"github.com/wolfnet-go/wolfnet/datasets/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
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
	err    error
	added  chan struct{} // closed once the latest batch has been added
}

// readRest adds the remaining records to the builders of their columns.
func readRest(reader *records.Reader, builders []*columnBuilder) error {
	r := &relay{builders: builders, measured: make([]atomic.Bool, len(builders)), reader: reader, added: make(chan struct{})}
	close(r.added)
	parallel.Each(maxLanes, maxLanes*parallel.Grain, func(int) { r.runLane() })
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}

func (r *relay) runLane() {
	var batch records.Batch
	numbers := make([][]float64, len(r.builders))
	for {
		r.mu.Lock()
		if r.err != nil {
			r.mu.Unlock()
			return
		}
		r.err = batch.Fill(r.reader)
		estimate := r.reader.EstimateRows()
		turn, added := r.added, make(chan struct{})
		r.added = added
		r.mu.Unlock()

		for j, b := range r.builders {
			numbers[j] = numbers[j][:0]
			if r.measured[j].Load() {
				numbers[j] = appendNumbers(numbers[j], &batch, j, b.missing)
			}
		}
		<-turn
		for j, b := range r.builders {
			b.Values = grow(b.Values, len(batch.Lines), estimate)
			b.addColumn(&batch, j, numbers[j])
			r.measured[j].Store(len(b.spellings) == maxSpellings && b.declared == records.Declaration{})
		}
		close(added)
	}
}

// appendNumbers appends the values in column j of a batch, with NaN for a cell that is no number.
func appendNumbers(dst []float64, batch *records.Batch, j int, missing []string) []float64 {
	for i := range batch.Lines {
		v, _ := celltext.Parse(batch.Cell(i, j), missing)
		dst = append(dst, v)
	}
	return dst
}

// addColumn appends column j of a batch. Numbers is empty, or what appendNumbers made of it.
func (b *columnBuilder) addColumn(batch *records.Batch, j int, numbers []float64) {
	for i, line := range batch.Lines {
		if i < len(numbers) && !math.IsNaN(numbers[i]) {
			b.Values = append(b.Values, numbers[i])
			b.numberCells++
		} else {
			b.add(batch.Cell(i, j), line)
		}
	}
}

// grow makes room for n more values and, if that takes a copy, for a few more than the estimate in all.
// Growing to the final size in one step leaves no outgrown copies to collect.
func grow(values []float64, n, estimate int) []float64 {
	if len(values)+n <= cap(values) {
		return values
	}
	margin := estimate / 32
	return slices.Grow(values, max(estimate+margin-len(values), n))
}
