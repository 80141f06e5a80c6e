package datasets

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Scanner reads the raw inputs of an Encoder from a stream, one row at a time.
// It takes constant memory, except for a workbook, and for Parquet from anything but a plain file.
type Scanner struct {
	name    string
	encoder *Encoder
	reader  *records.Reader
	pending []records.Record // read, but not yet returned
	failure error            // that ended the reading of those
	missing []string
	names   []string // of the stream's columns
	columns []scannedColumn
	current records.Record

	// For a series.
	targets      []scannedColumn // none if the stream lacks them
	past, latest []float64
	lastDate     float64

	doubts  []Warning // the warnings for unsafe guesses
	far     farRows
	rows    int
	imputed int
	err     error // that ended the scan, io.EOF included
}

// Scan reads the first rows of r and finds the inputs of e as [Encoder.Match] does.
// It accepts the files and options that [Read] does, and Options.Dates, and remembers those of the training file.
func (e *Encoder) Scan(r io.Reader, name string, o Options) (*Scanner, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	o.Missing = slices.Concat(o.Missing, e.Format.Missing)
	reader, err := openRecords(r, o, e.hint(), e.Format.version())
	if err != nil {
		return nil, inFile(name, err)
	}
	s := &Scanner{name: name, encoder: e, reader: reader, missing: o.Missing, lastDate: math.Inf(-1)}
	if err := s.findInputs(e, o.Header); err != nil {
		return nil, inFile(name, err)
	}
	s.settleDates(o.Dates.forModel())
	return s, nil
}

// findInputs sets the columns of s from the first row.
func (s *Scanner) findInputs(e *Encoder, h Header) error {
	first, data := s.reader.First()
	header := h == WithHeader || s.reader.Format().HasNames()
	if h == DetectHeader && !header {
		var sure bool
		header, sure = e.detectHeader(data, s.missing)
		if !sure {
			s.doubts = append(s.doubts, headerWarning(header))
		}
	}
	if !header {
		s.pending = []records.Record{data}
	}
	names := columnNames(first, header)
	if err := checkNames(names); err != nil {
		return err
	}
	l, err := e.locate(names, header, len(names)-first.Filled(), s.firstRows)
	if err != nil {
		return err
	}
	s.names = names
	if err := s.checkReadable(l.inputs); err != nil {
		return err
	}
	s.doubts = append(s.doubts, l.doubts...)
	for i, f := range e.columnInputs() {
		s.columns = append(s.columns, s.newColumn(f, l.inputs[i]))
	}
	if e.Series == nil {
		return nil
	}
	if err := s.checkReadable(l.targets); err != nil {
		return err
	}
	s.latest = slices.Repeat([]float64{math.NaN()}, len(e.Targets))
	for k, position := range l.targets {
		f := e.Targets[k]
		f.Categories = e.Classes
		s.targets = append(s.targets, s.newColumn(f, position))
	}
	return nil
}

// checkReadable refuses the first of some columns that the file cannot give, such as one of lists.
func (s *Scanner) checkReadable(places []int) error {
	for _, j := range places {
		if err := s.reader.Declared(j).CheckReadable(s.names[j]); err != nil {
			return err
		}
	}
	return nil
}

// Next stores the next row in raw, as [Dataset.Row] would, or returns io.EOF after the last.
// In a series, an earlier value that the stream lacks is NaN. A header with no rows below it is an error.
// After any error, Next keeps returning it.
func (s *Scanner) Next(raw []float64) error {
	if s == nil || s.reader == nil {
		return errNoScanner
	}
	if s.err != nil {
		return s.err
	}
	s.err = s.scanRow(raw)
	if s.err != nil && !errors.Is(s.err, io.EOF) {
		s.err = inFile(s.name, s.err)
	}
	return s.err
}

func (s *Scanner) scanRow(raw []float64) error {
	inputs := s.encoder.Inputs
	if len(raw) < len(inputs) {
		return fmt.Errorf("a row has %s, but there is room for %d", plural.Count(len(inputs), "input"), len(raw))
	}
	rec, err := s.nextRecord()
	if err != nil {
		return err
	}
	s.current = rec
	s.rows++
	for j := range s.columns {
		var present bool
		raw[j], present, err = s.columns[j].read(&rec, s.missing)
		if err != nil {
			return err
		}
		if !present {
			s.imputed++
		}
	}
	if s.encoder.Series != nil {
		if err := s.scanLags(raw); err != nil {
			return err
		}
	}
	s.far.add(inputs, raw, s.rows)
	return nil
}

// scanLags completes a row of a series, and keeps its targets for the next.
func (s *Scanner) scanLags(raw []float64) error {
	e := s.encoder
	if date := e.timeOf(raw); !math.IsNaN(date) {
		if date < s.lastDate {
			return word{text: unixday.Format(date), line: s.current.Line}.outOfOrder(e.Series.Clock, s.rows)
		}
		s.lastDate = date
	}
	for k := range s.targets {
		var err error
		s.latest[k], _, err = s.targets[k].read(&s.current, s.missing)
		if err != nil {
			return err
		}
	}
	if s.past == nil {
		var known bool
		s.past, known = e.pastOf(raw, !math.IsNaN(s.latest[0]))
		if !known {
			s.doubts = append(s.doubts, e.warmUpWarning())
		}
	}
	copy(raw[len(s.columns):], s.past)
	push(s.past, s.latest)
	return nil
}

// readAhead adds up to so many records to those that are pending.
func (s *Scanner) readAhead(rows int) {
	if s.failure != nil {
		return
	}
	sample, err := readSample(s.reader, rows)
	s.pending = append(s.pending, sample...)
	s.failure = err
}

func (s *Scanner) nextRecord() (records.Record, error) {
	if len(s.pending) > 0 {
		first := s.pending[0]
		s.pending = s.pending[1:]
		return first, nil
	}
	if s.failure != nil {
		return records.Record{}, s.failure
	}
	rec, err := s.reader.Next()
	if errors.Is(err, io.EOF) && s.rows == 0 {
		err = errNoRows()
	}
	return rec, err
}

// Targets returns those of the last row of a series, with NaN for a missing one. They are valid until the next row.
func (s *Scanner) Targets() []float64 { return s.latest }

// Columns returns the places and the names of some columns of the stream, for [Scanner.Text].
// Each is given by its name or its number, counted from 1, and "all" stands for every one.
func (s *Scanner) Columns(refs []string) (places []int, names []string, err error) {
	if s == nil || s.reader == nil {
		return nil, nil, errNoScanner
	}
	places, err = findColumnsOrAll(s.names, refs, "")
	if err == nil {
		err = s.checkReadable(places)
	}
	if err != nil {
		return nil, nil, inFile(s.name, err)
	}
	for _, j := range places {
		names = append(names, s.names[j])
	}
	return places, names, nil
}

// Text returns a cell of the last row as the file spells it, or as a workbook would show it.
func (s *Scanner) Text(place int) string {
	if place < 0 || place >= len(s.current.Cells) {
		return ""
	}
	return strings.Clone(s.reader.Declared(place).Display(s.current.Spelled(place)))
}

// Warnings tells of the skipped rows, missing cells, unseen categories and far inputs in the rows read so far.
func (s *Scanner) Warnings() []string { return warning.Texts(s.Diagnostics()) }

// Diagnostics returns the same warnings, each with its kind.
func (s *Scanner) Diagnostics() []Warning {
	if s.reader == nil {
		return nil
	}
	warnings := append(s.reader.Warnings(), s.doubts...)
	if s.imputed > 0 {
		warnings = append(warnings, warning.New(warning.Missing, "imputed %s", plural.Count(s.imputed, "missing cell")))
	}
	for _, c := range slices.Concat(s.columns, s.targets) {
		if c.unseen.cells > 0 {
			warnings = append(warnings, c.unseen.categoryWarning(c.name))
		}
	}
	if s.far.rows > 0 {
		warnings = append(warnings, s.far.warning())
	}
	return warnings
}
