package records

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
