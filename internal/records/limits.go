package records

import (
	"fmt"
	"io"
)

// The limits turn a wrong or hostile file into a quick refusal. They are listed in docs/reference/data.md.
// A [ChunkReader] has to keep the exported ones itself.
const (
	MaxColumns   = 50_000
	MaxCellBytes = 128 << 10
	maxLineBytes = 16 << 20

	maxExpansion   = 250 // bytes of gzip, or cells of sparse rows, for each byte of the file
	maxGzipBytes   = 4 << 30
	freeGzipBytes  = 16 << 20  // unpacked before maxExpansion counts
	maxSparseCells = 5_000_000 // left out of sparse rows before maxExpansion counts
	maxXLSXBytes   = 256 << 20
	maxXLSXCells   = 20_000_000
	maxHeldBytes   = 4 << 30 // of Parquet from a stream

	jsonSampleLines = 10_000 // from which the columns of JSON Lines are told
	jsonSampleBytes = 16 << 20
)

func tooManyColumns(line int) error {
	return rowErrorf(line, "line %d is past the limit of %d columns", line, MaxColumns)
}

func cellTooLong(line int) error {
	return rowErrorf(line, "line %d has a cell past the limit of %d KiB (is a quote left open?)", line, MaxCellBytes>>10)
}

func lineTooLong(line int) error {
	return rowErrorf(line, "line %d is past the limit of %d MiB", line, maxLineBytes>>20)
}

// A countingReader counts the bytes that pass through it.
type countingReader struct {
	r io.Reader
	n int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

// A gzipGuard stops a stream that unpacks to too much.
type gzipGuard struct{ packed, unpacked *countingReader }

func (g gzipGuard) Read(p []byte) (int, error) {
	size := g.unpacked.n
	if size > maxGzipBytes {
		return 0, fmt.Errorf("the unpacked size is past the limit of %d GiB; unpack the file first", maxGzipBytes>>30)
	}
	if size > freeGzipBytes && size > maxExpansion*g.packed.n {
		return 0, fmt.Errorf("the unpacked size is past the limit of %d times the packed size; unpack the file first",
			maxExpansion)
	}
	return g.unpacked.Read(p)
}

// A sparseGuard stops sparse rows that unpack to too much.
type sparseGuard struct {
	omitted int64 // cells left out so far, less an allowance for the text read
}

// admit counts a line that stands for a row of the given width.
func (g *sparseGuard) admit(l line, width int) error {
	g.omitted += int64(width) - maxExpansion*int64(len(l.text))
	if g.omitted > maxSparseCells {
		return fmt.Errorf("line %d: the unpacked size of the sparse rows is past the limit of %d cells for each byte",
			l.number, maxExpansion)
	}
	return nil
}

// A Budget is what a compressed file of columns may still unpack to. Its bytes are limited as those of gzip are,
// and its cells as those of sparse rows.
type Budget struct{ bytes, cells int64 }

// NewBudget returns that of a file of the given size.
func NewBudget(size int64) *Budget {
	return &Budget{bytes: freeGzipBytes + maxExpansion*size, cells: maxSparseCells + maxExpansion*size}
}

// ErrExpansion ends a file that has used up its Budget.
var ErrExpansion = fmt.Errorf("the unpacked size is past the limit of %d bytes or cells for each byte of the file; "+
	"if it is not damaged, write it without compression and dictionaries, or as CSV", maxExpansion)

// SpendBytes takes n bytes, before they are allocated.
func (b *Budget) SpendBytes(n int64) error { return spend(&b.bytes, n) }

// SpendCells takes n cells, before they are allocated.
func (b *Budget) SpendCells(n int64) error { return spend(&b.cells, n) }

func spend(left *int64, n int64) error {
	if n < 0 || n > *left {
		return ErrExpansion
	}
	*left -= n
	return nil
}
