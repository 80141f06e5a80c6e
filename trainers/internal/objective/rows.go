package objective

import (
	"math"
	"slices"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/hugepage"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
)

// inputLimit keeps an outlier from overflowing float32 sums.
const inputLimit = 1e9

func narrowInput(v float64) float32 {
	if v > inputLimit || v < -inputLimit {
		v = math.Copysign(inputLimit, v)
	}
	return float32(v)
}

// Rows holds encoded rows: as float32 tiles for the kernel, or as they are for the reference.
// A tile, like a plain row, holds the inputs, then the targets, then the square root of the row's weight.
type Rows struct {
	n, inputs, targets int
	tiles              []kernel.Line
	plain              []float64
	labels             []label // for the losses that count rows
}

type label struct {
	class  int
	weight float64
}

// A Filler sets the inputs and the targets of row i, and returns its weight. Classes are one-hot, also when there are two.
type Filler = func(i int, in, target []float64) (weight float64)

// NewRows lays out n rows for s. It calls fill once for each, in order.
func (s *Spec) NewRows(n int, fill Filler) *Rows {
	r := s.emptyRows(n)
	r.fill(0, n, fill)
	return r
}

// NewRowsInParallel is NewRows with a Filler of its own for each run of rows, which it shares among the cores.
func (s *Spec) NewRowsInParallel(n int, newFiller func() Filler) *Rows {
	r := s.emptyRows(n)
	parallel.Rows(n, r.width(), func(from, to int) { r.fill(from, to, newFiller()) })
	return r
}

func (s *Spec) emptyRows(n int) *Rows {
	r := &Rows{n: n, inputs: s.Program.Inputs, targets: max(s.Program.Outputs, s.Classes)}
	if s.Float64 {
		r.plain = make([]float64, n*r.width())
	} else {
		r.tiles = hugepage.Make[kernel.Line](r.numTiles() * r.width())
	}
	if s.Classes > 0 && !HasResiduals(s.Loss) {
		r.labels = make([]label, n)
	}
	return r
}

func (r *Rows) fill(from, to int, fill Filler) {
	row := make([]float64, r.width())
	in, target := row[:r.inputs], row[r.inputs:len(row)-1]
	for i := from; i < to; i++ {
		weight := fill(i, in, target)
		if r.labels != nil {
			r.labels[i] = label{class: slices.Index(target, 1), weight: weight}
		}
		// Multiplying a residual by this multiplies its square by the weight.
		row[len(row)-1] = math.Sqrt(weight)
		if r.plain != nil {
			copy(r.plain[i*len(row):], row)
			continue
		}
		tile := r.tiles[i/kernel.Rows*len(row):]
		for j, v := range row {
			tile[j][i%kernel.Rows] = narrowInput(v)
		}
	}
}

// Reorder makes row order[i] row i. It goes line by line, which stays in the cache where fetching whole rows in that order would not.
func (r *Rows) Reorder(order []int) {
	if r.labels != nil {
		labels := slices.Clone(r.labels)
		for i, from := range order {
			r.labels[i] = labels[from]
		}
	}
	width := r.width()
	if r.plain != nil {
		plain := slices.Clone(r.plain)
		for i, from := range order {
			copy(r.plain[i*width:][:width], plain[from*width:])
		}
		return
	}
	buffers := sync.Pool{New: func() any { return new(make([]float32, WholeTiles(r.n))) }}
	parallel.Each(width, r.n*width, func(j int) {
		buffer := buffers.Get().(*[]float32)
		defer buffers.Put(buffer)
		column := *buffer
		for t := range r.numTiles() {
			copy(column[t*kernel.Rows:], r.tiles[t*width+j][:])
		}
		for t := range r.numTiles() {
			line := &r.tiles[t*width+j]
			for lane, from := range order[t*kernel.Rows : min((t+1)*kernel.Rows, r.n)] {
				line[lane] = column[from]
			}
		}
	})
}

// Len returns the number of rows.
func (r *Rows) Len() int { return r.n }

func (r *Rows) width() int    { return r.inputs + r.targets + 1 }
func (r *Rows) numTiles() int { return numeric.DivideUp(r.n, kernel.Rows) }

// tile returns tile t. The rows that pad the last one have weight 0.
func (r *Rows) tile(t int) (in, target []kernel.Line, sqrtWeight *kernel.Line) {
	return r.split(r.tiles[t*r.width():][:r.width()])
}

// split returns the parts of a tile.
func (r *Rows) split(lines []kernel.Line) (in, target []kernel.Line, sqrtWeight *kernel.Line) {
	return lines[:r.inputs], lines[r.inputs : len(lines)-1], &lines[len(lines)-1]
}

// gather makes dst a tile of the given rows.
func (r *Rows) gather(dst []kernel.Line, rows []int) {
	if len(rows) < kernel.Rows {
		clear(dst)
	}
	for lane, i := range rows {
		tile := r.tiles[i/kernel.Rows*len(dst):][:len(dst)]
		from := i % kernel.Rows
		for j := range dst {
			dst[j][lane] = tile[j][from]
		}
	}
}

// plainRow returns row i of rows that were laid out for the reference.
func (r *Rows) plainRow(i int) (in, target []float64) {
	row := r.plain[i*r.width():][:r.width()]
	return row[:r.inputs], row[r.inputs : len(row)-1]
}

// cell returns number j of row i.
func (r *Rows) cell(i, j int) float64 {
	if r.tiles == nil {
		return r.plain[i*r.width()+j]
	}
	return float64(r.tiles[i/kernel.Rows*r.width()+j][i%kernel.Rows])
}

func (r *Rows) target(i, k int) float64  { return r.cell(i, r.inputs+k) }
func (r *Rows) sqrtWeight(i int) float64 { return r.cell(i, r.width()-1) }

// TileRows is the number of rows in a tile.
const TileRows = kernel.Rows

// WholeTiles returns n rounded up to a whole number of tiles.
func WholeTiles(n int) int { return numeric.DivideUp(n, kernel.Rows) * kernel.Rows }

// Window returns WholeTiles(n) rows in a run, at the place that seed selects. The rows should have been shuffled.
func (r *Rows) Window(n int, seed uint64) Rows {
	tiles := numeric.DivideUp(n, kernel.Rows)
	places := r.n/kernel.Rows - tiles + 1
	if places < 1 {
		return *r
	}
	first := int(seed % uint64(places))
	w := *r
	w.n = tiles * kernel.Rows
	if r.tiles != nil {
		w.tiles = r.tiles[first*r.width():]
	} else {
		w.plain = r.plain[first*kernel.Rows*r.width():]
	}
	if r.labels != nil {
		w.labels = r.labels[first*kernel.Rows:][:w.n]
	}
	return w
}
