package records

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
)

// A libsvmSource is the rowSource of LIBSVM's and SVMlight's format: "+1 2:0.5 7:1 # a comment".
// Its first row holds names: y for the label, and x2 for the index 2.
type libsvmSource struct {
	lines   *lineReader
	names   []string
	columns map[int]int // of each index; any other is passed over
	notes   *notes

	held    IndexRange // of the whole file, if it had to be held
	seen    IndexRange // of the rows returned so far
	trained IndexRange // of the earlier file, until the two have been compared

	cells   []string
	started bool // the names have been returned
	sparse  sparseGuard
}

// A libsvmRow is one line of the format. Its label is empty if it has none.
type libsvmRow struct {
	label   string
	indices []int
	values  []string
}

// parseLIBSVM reads a line. That of a comment gives an empty row.
func parseLIBSVM(l line) (libsvmRow, error) {
	var row libsvmRow
	text, _, _ := strings.Cut(l.text, "#")
	for i, entry := range strings.Fields(text) {
		key, value, paired := strings.Cut(entry, ":")
		index, err := strconv.Atoi(key)
		switch {
		case len(entry) > MaxCellBytes:
			return row, cellTooLong(l.number)
		case i == 0 && isLabelList(entry):
			return row, rowErrorf(l.number, "line %d has several labels, %.60q, and multi-label LIBSVM is not supported; "+
				"keep one label for each row", l.number, entry)
		case i == 0 && !paired:
			row.label = entry
		case key == "qid":
		case !paired || err != nil || index < 0 || value == "":
			return row, rowErrorf(l.number, "line %d: %.60q is not an index and a value, such as 3:0.5", l.number, entry)
		case index >= MaxColumns:
			return row, tooManyColumns(l.number)
		default:
			row.indices = append(row.indices, index)
			row.values = append(row.values, value)
		}
	}
	if celltext.Repeats(row.indices) {
		return row, rowErrorf(l.number, "line %d has an index twice", l.number)
	}
	return row, nil
}

func (row libsvmRow) isEmpty() bool { return row.label == "" && len(row.indices) == 0 }

// isLIBSVM reports whether most lines of the sample are a number and pairs of numbers, and the pairs are no times such as 10:30.
func isLIBSVM(sample []line) bool {
	var fitting, others int
	onlyTimes := true
	for _, l := range sample {
		text, _, _ := strings.Cut(l.text, "#")
		entries := slices.DeleteFunc(strings.Fields(text), func(entry string) bool { return strings.HasPrefix(entry, "qid:") })
		switch {
		case len(entries) == 0:
		case len(entries) == 1 && (isNumber(entries[0]) || isLabelList(entries[0])): // a row of zeros
		case isPair(entries[len(entries)-1]) && (isPair(entries[0]) || isNumber(entries[0]) || isLabelList(entries[0])):
			fitting++
			onlyTimes = onlyTimes && mayBeTimes(entries)
		default:
			others++
		}
	}
	return fitting > others && !onlyTimes
}

func isNumber(text string) bool { return celltext.KindOf(text, nil) == celltext.Number }

// isLabelList reports whether entry is numbers between commas, as in the multi-label row "1,3 2:0.5".
func isLabelList(entry string) bool {
	if !strings.Contains(entry, ",") {
		return false
	}
	return !slices.ContainsFunc(strings.Split(entry, ","), func(label string) bool { return !isNumber(label) })
}

func isPair(entry string) bool {
	index, value, _ := strings.Cut(entry, ":")
	return isDigits(index) && isNumber(value)
}

// mayBeTimes reports whether the pairs of a line could be times of day. Those that start as 1:15 2:30 do are taken for indices.
func mayBeTimes(entries []string) bool {
	pairs := slices.DeleteFunc(slices.Clone(entries), func(entry string) bool { return !isPair(entry) })
	noTime := func(pair string) bool { return !datetext.IsDate(pair) || strings.Contains(pair, ".") }
	startsAtOne := len(pairs) > 1 && strings.HasPrefix(pairs[0], "1:") && strings.HasPrefix(pairs[1], "2:")
	return !startsAtOne && !slices.ContainsFunc(pairs, noTime)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// SparseIndex returns the index that the column of a LIBSVM file with the given name holds.
func SparseIndex(name string) (int, bool) {
	digits, ok := strings.CutPrefix(name, "x")
	index, err := strconv.Atoi(digits)
	return index, ok && err == nil && isDigits(digits)
}

// newLIBSVMSource gives a column to each input of the hint. Without any, it has to hold every line, to find the highest index.
func newLIBSVMSource(lines *lineReader, hint Hint, warnings *notes) (*libsvmSource, error) {
	s := &libsvmSource{lines: lines, names: []string{"y"}, columns: map[int]int{}, notes: warnings, trained: hint.Indices}
	for _, name := range hint.Inputs {
		index, ok := SparseIndex(name)
		if ok {
			s.addColumn(index)
		}
	}
	if len(s.columns) > 0 {
		return s, nil
	}
	var held []line
	for {
		l, err := lines.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		row, err := parseLIBSVM(l)
		if err != nil {
			return nil, err
		}
		for _, index := range row.indices {
			s.held = s.held.with(index)
		}
		held = append(held, line{text: strings.Clone(l.text), number: l.number})
	}
	s.lines = &lineReader{ahead: held}
	for index := s.held.Base; index < s.held.End; index++ {
		s.addColumn(index)
	}
	return s, nil
}

func (s *libsvmSource) addColumn(index int) {
	s.columns[index] = len(s.names)
	s.names = append(s.names, "x"+strconv.Itoa(index))
}

func (s *libsvmSource) next() (Record, error) {
	if !s.started {
		s.started = true
		return Record{Cells: s.names, Line: 1, bare: true}, nil
	}
	for {
		l, err := s.lines.next()
		if errors.Is(err, io.EOF) {
			return Record{}, s.end()
		}
		if err != nil {
			return Record{}, err
		}
		row, err := parseLIBSVM(l)
		if err != nil {
			return Record{}, err
		}
		if !row.isEmpty() {
			return s.record(row, l), s.sparse.admit(l, len(s.names))
		}
	}
}

// end returns io.EOF, unless the file counts its indices in another way than the earlier one. Only all its rows can tell.
func (s *libsvmSource) end() error {
	doubts, err := s.seen.CheckBase(s.trained)
	if err != nil {
		return err
	}
	*s.notes = append(*s.notes, doubts...)
	s.trained = IndexRange{}
	return io.EOF
}

func (s *libsvmSource) record(row libsvmRow, l line) Record {
	s.cells = append(s.cells[:0], row.label)
	for range s.names[1:] {
		s.cells = append(s.cells, "0")
	}
	for k, index := range row.indices {
		s.seen = s.seen.with(index)
		j, wanted := s.columns[index]
		if wanted {
			s.cells[j] = row.values[k]
		}
	}
	return Record{Cells: s.cells, Line: l.number, bare: true}
}
