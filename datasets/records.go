package datasets

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

const byteOrderMark = "\ufeff"

// A record is one row of a file, with the spaces around its cells removed.
type record struct {
	cells []string
	line  int
}

// clone returns a record that outlives the next read.
func (r record) clone() record {
	cells := make([]string, len(r.cells))
	for i, cell := range r.cells {
		cells[i] = strings.Clone(cell)
	}
	return record{cells, r.line}
}

// A recordReader turns bytes into records of equal width. Nothing else knows the file format.
type recordReader struct {
	csv   *csv.Reader
	size  int64 // of the input in bytes; 0 if unknown
	width int
	count int
}

func newRecordReader(r io.Reader) *recordReader {
	rr := &recordReader{csv: csv.NewReader(bufio.NewReaderSize(r, 1<<16))}
	rr.csv.ReuseRecord = true
	rr.csv.FieldsPerRecord = -1
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			rr.size = info.Size()
		}
	}
	return rr
}

// first returns a copy of the first record.
func (r *recordReader) first() (record, error) {
	rec, err := r.next()
	if errors.Is(err, io.EOF) {
		err = errors.New("the file is empty")
	}
	return rec.clone(), err
}

// next returns the next record, which is valid until the following call, or io.EOF.
func (r *recordReader) next() (record, error) {
	for {
		cells, err := r.csv.Read()
		if err != nil {
			return record{}, withoutPath(err)
		}
		line, _ := r.csv.FieldPos(0)
		if r.count == 0 {
			cells[0] = strings.TrimPrefix(cells[0], byteOrderMark)
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if r.width != 1 && len(cells) == 1 && cells[0] == "" {
			continue // a line of spaces
		}
		if r.count == 0 {
			r.width = len(cells)
		}
		if len(cells) != r.width {
			return record{}, fmt.Errorf("line %d has %s, but the first row has %d", line, plural(len(cells), "cell"), r.width)
		}
		r.count++
		return record{cells, line}, nil
	}
}

// estimate extrapolates the number of records in the whole input, or returns 0 if it cannot.
func (r *recordReader) estimate() int {
	return int(float64(r.count) * float64(r.size) / float64(max(r.csv.InputOffset(), 1)))
}

// withoutPath strips the operation and the path, since every message here starts with the file's name.
func withoutPath(err error) error {
	if pe, ok := errors.AsType[*fs.PathError](err); ok {
		return pe.Err
	}
	return err
}
