package records

import (
	"encoding/binary"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets/internal/celltext"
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
		rec, err := r.Next()
		if err != nil {
			return err
		}
		b.add(rec)
	}
	return nil
}

func (b *Batch) add(rec Record) {
	ends, end := b.ends, len(b.text)
	for _, cell := range rec.Cells {
		end += len(cell) + 1
		ends = append(ends, int32(end))
	}
	b.ends = ends
	if rec.joined != "" {
		rec.Cells = []string{rec.joined} // one copy in place of many
	}
	for _, cell := range rec.Cells {
		b.text = append(append(b.text, cell...), ',')
	}
	b.Lines = append(b.Lines, rec.Line)
}

// Cell returns cell j of record i. It is valid until the next Fill.
func (b *Batch) Cell(i, j int) string {
	k := i*b.width + j
	return borrow(b.text[b.ends[k] : b.ends[k+1]-1])
}

// powersOfTen are exact as float64 too.
var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// AppendNumbers appends what celltext.Parse makes of each cell of column j, and reports whether all are numbers.
//
// It has a quick way for the usual cell, with up to 7 digits before its point and 8 after. As in Parse, those are exact.
func (b *Batch) AppendNumbers(dst []float64, j int, missing []string) (values []float64, allNumbers bool) {
	const slack = 24 // a word may reach beyond the last cell
	b.text = slices.Grow(b.text, slack)
	text := b.text[:len(b.text)+slack]
	allNumbers = true
	for i := range b.Lines {
		k := i*b.width + j
		at, end := int(b.ends[k]), int(b.ends[k+1])-1
		sign := 1.0
		if text[at] == '-' {
			sign = -1
			at++
		}
		whole, digits := leadingDigits(binary.LittleEndian.Uint64(text[at:]))
		at += digits
		var fraction uint64
		decimals := 0
		if text[at] == '.' {
			fraction, decimals = leadingDigits(binary.LittleEndian.Uint64(text[at+1:]))
			at += 1 + decimals
		}
		if at == end && 0 < digits && digits < 8 && len(missing) == 0 {
			unit := powersOfTen[decimals]
			dst = append(dst, sign*float64(int64(whole*unit+fraction))/float64(int64(unit)))
			continue
		}
		v, kind := celltext.Parse(b.Cell(i, j), missing)
		dst = append(dst, v)
		allNumbers = allNumbers && kind == celltext.Number
	}
	return dst, allNumbers
}
