package records

// A Batch holds copies of some records, so that their columns can be worked on while the Reader goes on.
type Batch struct {
	Lines []int // of each record
	width int
	text  []byte
	ends  []int // of each cell in text, after a first 0
}

// Fill replaces the records of b with the next ones of r. It returns what ended it early, which may be io.EOF.
func (b *Batch) Fill(r *Reader) error {
	const fullCells, fullBytes = 1 << 17, 4 << 20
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
	text, ends := b.text, b.ends
	for _, cell := range rec.Cells {
		text = append(text, cell...)
		ends = append(ends, len(text))
	}
	b.text, b.ends = text, ends
	b.Lines = append(b.Lines, rec.Line)
}

// Cell returns cell j of record i. It is valid until the next Fill.
func (b *Batch) Cell(i, j int) string {
	k := i*b.width + j
	return borrow(b.text[b.ends[k]:b.ends[k+1]])
}
