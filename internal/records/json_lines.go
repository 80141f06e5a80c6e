package records

import (
	"errors"
	"io"
	"strings"
)

// A jsonSource is the rowSource of JSON Lines: an object on each line. Its first row holds the keys.
type jsonSource struct {
	lines      *lineReader
	columns    []*jsonColumn
	places     map[string]int // of each key among the columns
	lastSample int            // the last line from which the columns were told

	members []jsonMember
	cells   []string
	setOn   []int // for each column, the last line that had its key
	started bool  // the keys have been returned
	sparse  sparseGuard
}

// newJSONSource tells the columns from the first lines.
func newJSONSource(lines *lineReader) (*jsonSource, error) {
	sample, err := sampleJSON(lines)
	if err != nil {
		return nil, err
	}
	columns, err := findJSONColumns(sample)
	if err != nil {
		return nil, err
	}
	lines.ahead = append(sample, lines.ahead...)
	s := &jsonSource{
		lines:      lines,
		columns:    columns,
		places:     map[string]int{},
		lastSample: sample[len(sample)-1].number,
		cells:      make([]string, len(columns)),
		setOn:      make([]int, len(columns)),
	}
	for j, c := range columns {
		s.places[c.key] = j
	}
	return s, nil
}

// sampleJSON takes the first lines that are not blank, of which there must be one.
func sampleJSON(lines *lineReader) ([]line, error) {
	var sample []line
	for size := 0; len(sample) < jsonSampleLines && size < jsonSampleBytes; {
		l, err := nextFilledLine(lines)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		size += len(l.text)
		sample = append(sample, line{text: strings.Clone(l.text), number: l.number})
	}
	return sample, nil
}

func nextFilledLine(lines *lineReader) (line, error) {
	for {
		l, err := lines.next()
		if err != nil || strings.TrimSpace(l.text) != "" {
			return l, err
		}
	}
}

func (s *jsonSource) next() (Record, error) {
	if !s.started {
		s.started = true
		for j, c := range s.columns {
			s.cells[j] = c.key
		}
		return Record{Cells: s.cells, Line: 1, bare: true}, nil
	}
	l, err := nextFilledLine(s.lines)
	if err != nil {
		return Record{}, err
	}
	if err := s.sparse.admit(l, len(s.cells)); err != nil {
		return Record{}, err
	}
	s.members, err = appendMembers(s.members[:0], l)
	if err != nil {
		return Record{}, err
	}
	clear(s.cells)
	for i, m := range s.members {
		if err := s.set(m, i, l.number); err != nil {
			return Record{}, err
		}
	}
	return Record{Cells: s.cells, Line: l.number, bare: true}, nil // bare, so that the text 1,234 is not respelled
}

// set puts member i of a line in its cell.
func (s *jsonSource) set(m jsonMember, i, line int) error {
	j, known := i, true // most files keep their keys in order
	if i >= len(s.columns) || s.columns[i].key != m.key {
		j, known = s.places[m.key]
	}
	switch {
	case !known && m.kind == jsonNull:
		return nil
	case !known:
		return rowErrorf(line, "line %d has the key %.60q, but the columns are the keys up to line %d; add it to the first line, as null",
			line, m.key, s.lastSample)
	case s.setOn[j] == line:
		return rowErrorf(line, "line %d has the key %.60q twice", line, m.key)
	case m.kind == jsonNested && s.columns[j].firstNested == 0:
		return rowErrorf(line, "line %d has a nested value under the key %.60q; a cell must be a number, a string, a boolean or null",
			line, m.key)
	}
	s.cells[j] = m.cell
	s.setOn[j] = line
	return nil
}
