package records

import (
	"errors"
	"fmt"
	"io"
	"math"
	"testing"
)

// squares is a ChunkReader of the squares of the row numbers, with gaps. Every third chunk has them as text.
type squares struct{ row, chunks int }

func (*squares) Fields() []Field { return []Field{{Name: "square"}, {Name: "name"}} }
func (*squares) Rows() int       { return 5 * 9000 }

func (s *squares) Next() ([]Cells, error) {
	if s.row == s.Rows() {
		return nil, io.EOF
	}
	s.chunks++
	chunk := make([]Cells, 2)
	for range s.Rows() / 5 {
		s.row++
		if s.chunks%3 == 0 {
			chunk[0].Text = append(chunk[0].Text, string(AppendNumber(nil, square(s.row))))
		} else {
			chunk[0].Numbers = append(chunk[0].Numbers, square(s.row))
		}
		chunk[1].Text = append(chunk[1].Text, fmt.Sprint("n", s.row))
	}
	return chunk, nil
}

func square(row int) float64 {
	if row%10_000 == 0 {
		return math.NaN()
	}
	return float64(row*row) / 4
}

func TestBatchesOfChunksHoldEveryRow(t *testing.T) {
	source := &chunkSource{chunks: &squares{}}
	r := &Reader{source: source, width: 2}
	for range 1 + 7 { // the names, and a sample
		_, _ = source.next()
	}
	row := 7
	var b Batch
	for err := error(nil); !errors.Is(err, io.EOF); {
		err = b.Fill(r)
		values, allNumbers := b.AppendNumbers(nil, 0, []string{"100"})
		hasGap := false
		for i, line := range b.Lines {
			row++
			want := square(row)
			if line != row || b.Cell(i, 0) != string(AppendNumber(nil, want)) || b.Cell(i, 1) != fmt.Sprint("n", row) {
				t.Fatalf("row %d is on line %d, with the name %s", row, line, b.Cell(i, 1))
			}
			if want == 100 {
				want = math.NaN()
			}
			if fmt.Sprint(values[i]) != fmt.Sprint(want) {
				t.Fatalf("row %d has %v, want %v", row, values[i], want)
			}
			hasGap = hasGap || math.IsNaN(want)
		}
		if allNumbers == hasGap {
			t.Fatalf("up to row %d, allNumbers is %v", row, allNumbers)
		}
	}
	if row != source.chunks.Rows() {
		t.Errorf("got %d rows", row)
	}
}
