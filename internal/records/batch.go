package records

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Batch holds copies of some records, so that their columns can be worked on while the Reader goes on.
type Batch struct {
	Lines   []int // of each record
	width   int
	cutting // whose text starts with a margin

	// numbers is empty, or has for each column those that a file stores as such. They have no cells.
	numbers [][]float64
	spelled []byte // backs the last of them that was asked for as a cell

	decimals []celltext.Decimal // of the column being converted
}

// A span is the place of a cell in a text, without its quotes but with any spaces around it. Assembly code knows its layout.
type span struct{ start, end int32 }

// margin is the number of bytes that scanDecimals may read back from the end of a cell.
const margin = 33

func (b *Batch) reset(width int) {
	b.width = width
	b.Lines = b.Lines[:0]
	b.text = append(b.text[:0], make([]byte, margin)...)
	b.cells = b.cells[:0]
	b.numbers = b.numbers[:0]
}

// Fill replaces the records of b with the next ones of r. It returns what ended it early, which may be io.EOF.
func (b *Batch) Fill(r *Reader) error {
	const fullCells, fullBytes = 1 << 14, 4 << 20 // small enough to stay in the cache while each column is passed through
	b.reset(r.Width())
	chunks, isByColumns := r.source.(*chunkSource)
	if isByColumns && len(r.ahead) == 0 {
		err := chunks.fill(b, max(fullCells/b.width, 1))
		r.count += len(b.Lines)
		return err
	}
	for len(b.cells) < fullCells && len(b.text) < fullBytes {
		added, err := r.addQuickly(b)
		if err != nil {
			return err
		}
		if added {
			continue
		}
		rec, err := r.Next()
		if err != nil {
			return err
		}
		b.add(rec)
	}
	return nil
}

func (b *Batch) add(rec Record) {
	for _, cell := range rec.Cells {
		b.cells = append(b.cells, b.store(cell))
	}
	b.Lines = append(b.Lines, rec.Line)
}

func (b *Batch) store(cell string) span {
	start := len(b.text)
	b.text = append(b.text, cell...)
	return span{int32(start), int32(len(b.text))}
}

// Cell returns cell j of record i. It is valid until the next call, or Fill.
func (b *Batch) Cell(i, j int) string {
	if b.storesNumbers(j) {
		b.spelled = AppendNumber(b.spelled[:0], b.numbers[j][i])
		return borrow(b.spelled)
	}
	return b.cells[i*b.width+j].of(b.text)
}

func (b *Batch) storesNumbers(j int) bool { return j < len(b.numbers) && len(b.numbers[j]) > 0 }

func (s span) of(text []byte) string { return strings.TrimSpace(borrow(text[s.start:s.end])) }

// AppendNumbers appends what celltext.Parse makes of each cell of column j, and reports whether all are numbers.
func (b *Batch) AppendNumbers(dst []float64, j int, missing []string) (values []float64, allNumbers bool) {
	first := len(dst)
	dst = slices.Grow(dst, len(b.Lines))[:first+len(b.Lines)]
	column := dst[first:]
	allNumbers = true
	parse := func(i int) {
		var kind celltext.Kind
		column[i], kind = celltext.Parse(b.Cell(i, j), missing)
		allNumbers = allNumbers && kind == celltext.Number
	}
	if b.storesNumbers(j) {
		copy(column, b.numbers[j])
		allNumbers = !floats.HasNaN(column)
	} else {
		b.convert(column, j, parse)
	}
	for _, spelling := range missing {
		code, isNumber := celltext.ParseNumber(spelling)
		for i := 0; isNumber && i < len(column); i++ {
			if column[i] == code {
				parse(i)
			}
		}
	}
	return dst, allNumbers
}

// convert stores the plain numbers of column j in dst, and calls other for each of the remaining rows.
func (b *Batch) convert(dst []float64, j int, other func(i int)) {
	b.decimals = numeric.Resize(b.decimals, len(dst))
	scanned := 0
	for i := 0; i < len(dst); i++ {
		if i >= scanned {
			scanned = i + scanDecimals(b.decimals[i:], b.text, b.cells[i*b.width+j:], b.width)
		}
		i += celltext.Floats(dst[i:], b.decimals[i:scanned])
		if i < len(dst) {
			other(i)
		}
	}
}
