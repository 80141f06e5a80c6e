package records

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// A Batch holds copies of some records, so that their columns can be worked on while the Reader goes on.
type Batch struct {
	Lines []int // of each record
	width int
	text  []byte
	ends  []int32 // of each cell in text and of one byte after it, after a first 0
}

// Fill replaces the records of b with the next ones of r. It returns what ended it early, which may be io.EOF.
func (b *Batch) Fill(r *Reader) error {
	const fullCells, fullBytes = 1 << 15, 4 << 20 // small enough to stay in the cache while each column is passed through
	b.width = r.Width()
	b.Lines = b.Lines[:0]
	b.text = b.text[:0]
	b.ends = append(b.ends[:0], 0)
	for len(b.ends) <= fullCells && len(b.text) < fullBytes {
		added, err := r.addSimple(b)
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
	text, ends := b.text, b.ends
	for _, cell := range rec.Cells {
		text = append(append(text, cell...), ',')
		ends = append(ends, int32(len(text)))
	}
	b.text, b.ends = text, ends
	b.Lines = append(b.Lines, rec.Line)
}

// Cell returns cell j of record i. It is valid until the next Fill.
func (b *Batch) Cell(i, j int) string {
	k := i*b.width + j
	return borrow(b.text[b.ends[k] : b.ends[k+1]-1])
}

// AppendNumbers appends what celltext.Parse makes of each cell of column j, and reports whether all are numbers.
func (b *Batch) AppendNumbers(dst []float64, j int, missing []string) (values []float64, allNumbers bool) {
	first := len(dst)
	dst = slices.Grow(dst, len(b.Lines))[:first+len(b.Lines)]
	column := dst[first:]
	b.text = slices.Grow(b.text, wordBytes) // a word may reach beyond the last cell
	allNumbers = true
	for i := 0; i < len(column); i++ {
		if len(missing) == 0 {
			i += b.convertShort(column[i:], i*b.width+j)
		}
		if i < len(column) {
			v, kind := celltext.Parse(b.Cell(i, j), missing)
			column[i] = v
			allNumbers = allNumbers && kind == celltext.Number
		}
	}
	return dst, allNumbers
}

// convertShort goes down a column from cell k for as long as the cells are numbers that fit a word, as most do, and returns their count.
func (b *Batch) convertShort(dst []float64, k int) int {
	text, ends, width := b.text[:len(b.text)+wordBytes], b.ends, b.width
	for i := range dst {
		start, end := int(ends[k]), int(ends[k+1])-1
		k += width
		var minus int
		if text[start] == '-' {
			minus = 1
		}
		start += minus
		size := end - start
		if size < 1 || size > wordBytes {
			return i
		}
		digits := digitValues(binary.LittleEndian.Uint64(text[start:]), size)
		decimals := 0
		if others := notDigits(digits); others != 0 {
			if size == 1 || !isOnePoint(digits, others) {
				return i
			}
			digits, decimals = withoutPoint(digits, others)
		}
		v := float64(eightDigits(digits)) / celltext.PowersOfTen[decimals]
		dst[i] = math.Float64frombits(math.Float64bits(v) | uint64(minus)<<63) // signs come at random, so a branch would be slow
	}
	return len(dst)
}
