package records

import (
	"math"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A ChunkReader yields a table that is stored by columns, some rows at a time.
type ChunkReader interface {
	// Fields describes the columns, of which there is at least one.
	Fields() []Field
	// Rows is the number of rows that the file claims, within its [Budget].
	Rows() int
	// Next returns the next rows as the Cells of each column, or io.EOF after the last.
	// All have the same length, which is not 0. They are valid until the following call.
	Next() ([]Cells, error)
}

// A Field is the name of a column, and what its file says of it.
type Field struct {
	Name string
	Declaration
}

// Cells are some successive cells of a column, as Numbers or else as Text. A column may change between the two:
// it has text where a float64 would lose something, as of a decimal, an integer past 2⁵³ or an infinity.
type Cells struct {
	Numbers []float64 // finite, or NaN for a missing value
	Text    []string  // as [Clean] returns it, and empty for a missing value
}

// Len returns the number of cells.
func (c Cells) Len() int { return len(c.Numbers) + len(c.Text) }

// AppendNumber spells one of [Cells.Numbers] as a cell of text. Whole numbers, which may be labels, have no exponent.
func AppendNumber(dst []byte, v float64) []byte {
	const largestPlain = 1e21
	switch {
	case math.IsNaN(v):
		return dst
	case 1 <= math.Abs(v) && math.Abs(v) < largestPlain:
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}

// A chunkSource is the rowSource of a ChunkReader. Its first row holds the names, and its lines are the numbers of the rows.
type chunkSource struct {
	chunks ChunkReader
	chunk  []Cells
	taken  int // rows of the chunk
	row    int // the number of the last row returned

	cells   []string
	numbers []byte // backs the cells that are numbers
	started bool   // the names have been returned
}

func (s *chunkSource) next() (Record, error) {
	s.cells = s.cells[:0]
	if !s.started {
		s.started = true
		for _, f := range s.chunks.Fields() {
			s.cells = append(s.cells, f.Name)
		}
		return Record{Cells: s.cells, Line: 1, bare: true}, nil
	}
	if err := s.refill(); err != nil {
		return Record{}, err
	}
	s.numbers = s.numbers[:0]
	for _, column := range s.chunk {
		s.cells = append(s.cells, s.cell(column))
	}
	s.taken++
	s.row++
	return Record{Cells: s.cells, Line: s.row, bare: true}, nil // bare, so that the text 1,234 is not respelled
}

// refill reads the next chunk, if all the rows of this one are taken.
func (s *chunkSource) refill() (err error) {
	if s.chunk == nil || s.taken == s.chunk[0].Len() {
		s.taken = 0
		s.chunk, err = s.chunks.Next()
	}
	return err
}

// fill copies up to so many of the next rows to an empty batch, with their numbers as they are.
func (s *chunkSource) fill(b *Batch, rows int) error {
	if err := s.refill(); err != nil {
		return err
	}
	rows = min(rows, s.chunk[0].Len()-s.taken)
	b.cells = numeric.Resize(b.cells, rows*b.width)
	b.numbers = numeric.Resize(b.numbers, b.width)
	for j, column := range s.chunk {
		b.numbers[j] = b.numbers[j][:0]
		if len(column.Text) == 0 {
			b.numbers[j] = append(b.numbers[j], column.Numbers[s.taken:][:rows]...)
			continue
		}
		for i, cell := range column.Text[s.taken:][:rows] {
			b.cells[i*b.width+j] = b.store(cell)
		}
	}
	for range rows {
		s.row++
		b.Lines = append(b.Lines, s.row)
	}
	s.taken += rows
	return nil
}

func (s *chunkSource) cell(column Cells) string {
	if len(column.Text) > 0 {
		return column.Text[s.taken]
	}
	start := len(s.numbers)
	s.numbers = AppendNumber(s.numbers, column.Numbers[s.taken])
	return borrow(s.numbers[start:])
}
