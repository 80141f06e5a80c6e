package trialfile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Table is what a file holds.
type Table struct {
	Finished []Row
	// Pending holds the points that no row has an outcome for yet.
	Pending  [][]float64
	Warnings []warning.Warning

	path string
	state
}

// Read returns the table at path. It is empty if the file is missing, or path is "".
func Read(path string, c Columns) (*Table, error) {
	if path == "" {
		return parse(path, nil, c)
	}
	if err := checkPath(path); err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fileError(path, records.WithoutPath(err))
	}
	return parse(path, data, c)
}

func fileError(path string, err error) error {
	return option.Errorf("Command.Trials", "%s: %w", path, err)
}

// checkPath refuses what cannot be appended to and read back.
func checkPath(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".xlsx", ".xlsm", ".xls", ".ods":
		return fileError(path, errors.New("the trials cannot be kept in a workbook; save it as CSV"))
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fileError(path, errors.New("the trials need a regular file"))
	}
	return nil
}

func parse(path string, data []byte, c Columns) (*Table, error) {
	r := newReader(path, c)
	if err := r.read(data); err != nil {
		return nil, fileError(path, err)
	}
	return &r.Table, nil
}

// A reader fills a Table.
type reader struct {
	Table
	columns   Columns
	spellings map[string]map[string][]int // by variable
	// The rows that are worth a warning.
	notOffered, notPositive, partial, pointless, guessed tally
}

func newReader(path string, c Columns) *reader {
	return &reader{Table: Table{path: path}, columns: c, spellings: map[string]map[string][]int{}}
}

func (r *reader) read(data []byte) error {
	text, err := r.decode(data)
	if err != nil {
		return err
	}
	separator := ","
	if strings.EqualFold(filepath.Ext(r.path), ".tsv") {
		separator = "\t"
	}
	r.layout = newLayout(r.columns, separator)
	content := records.Clean(text.Content)
	r.lineIsOpen = content != "" && !strings.HasSuffix(text.Content, "\n") && !strings.HasSuffix(text.Content, "\r")
	r.layout.newline, r.layout.encoding = text.Newline, text.Encoding
	if content == "" {
		return nil
	}
	rows, err := r.readHeader(text)
	if err != nil {
		return err
	}
	r.layout.decimal = detectDecimal(r.numberCells(rows), r.layout.separator)
	for _, rec := range rows {
		if err := r.readRow(rec); err != nil {
			return err
		}
	}
	r.dropFinishedFromPending()
	r.warnOfRows()
	r.warnOfNotes(rows)
	return nil
}

// pageSize is the unit in which a write reaches a file. One that a kill, a crash or a full disk cuts short ends with a page.
const pageSize = 4096

// decode returns the text without a torn last line. Editors leave out the last newline too, but seldom at the end of a page.
func (r *reader) decode(data []byte) (records.Text, error) {
	r.wholeLength = len(data)
	text, err := records.NewText(data)
	if err != nil {
		return text, err
	}
	start := strings.LastIndexAny(text.Content, "\r\n") + 1
	lastLine := text.Content[start:]
	if len(data)%pageSize != 0 || start == 0 || lastLine == "" {
		return text, nil
	}
	r.warn(warning.Skipped, "left out the last line, %.200q, which seems cut off; if it is whole, end it with a newline", lastLine)
	text.Content = text.Content[:start]
	newline, _ := text.Encoding.NewEncoder().Bytes([]byte(text.Content[start-1:])) // every encoding has one
	r.wholeLength = bytes.LastIndex(data, newline) + len(newline)
	return text, nil
}

func (r *reader) warn(kind warning.Kind, format string, args ...any) {
	r.Warnings = append(r.Warnings, warning.New(kind, "%s: %w", r.path, option.Messagef(format, args...)))
}

// readHeader sets the layout's columns and separator, and returns the rows below.
func (r *reader) readHeader(text records.Text) (rows []records.Record, err error) {
	header, separator := findHeader(text, r.columns.names())
	if err := r.columns.check(header.Cells); err != nil {
		return nil, err
	}
	r.hasHeader = true
	r.layout.separator, r.layout.header = separator, header.Cells
	r.layout.places = find(r.columns.names(), header.Cells)
	for rec, err := range text.Rows(separator) {
		switch {
		case err != nil:
			return nil, err
		case rec.Line <= header.Line, r.isComment(rec):
		case slices.Equal(rec.Cells[:rec.Filled()], header.Cells[:header.Filled()]): // pasted in with new points
		case rec.Filled() > len(header.Cells):
			return nil, fmt.Errorf("line %d has %d cells, and the header %d", rec.Line, rec.Filled(), len(header.Cells))
		default:
			rec.Cells = append(rec.Cells, make([]string, max(len(header.Cells)-len(rec.Cells), 0))...)
			rows = append(rows, rec)
		}
	}
	return rows, nil
}

// isComment reports whether a row begins with # and is no trial. A note or a choice in the first column may begin so too.
func (r *reader) isComment(rec records.Record) bool {
	k := slices.Index(r.layout.places, 0)
	isChoice := k >= 0 && k < len(r.columns.Variables) && !r.columns.Variables[k].IsRange()
	if k < 0 || isChoice {
		return rec.IsComment(len(r.layout.header))
	}
	return rec.IsComment(0)
}

// findHeader returns the row near the top that has the most of the names, and the separator that it has them with.
// Failing any, it is the widest.
func findHeader(text records.Text, names []string) (header records.Record, separator string) {
	const mostTitleLines = 100
	most := -1
	for _, candidate := range []string{",", ";", "\t", "|"} {
		for rec, err := range text.Rows(candidate) {
			if err != nil || rec.Line > mostTitleLines {
				break // an error that matters comes again when the rows are read
			}
			found := len(slices.DeleteFunc(find(names, rec.Cells), func(j int) bool { return j < 0 }))
			if found > most || most == 0 && len(rec.Cells) > len(header.Cells) {
				header, separator, most = rec, candidate, found
			}
			if found == len(names) {
				return header, separator
			}
		}
	}
	return header, separator
}

// numberCells returns those that may show the decimal mark.
func (r *reader) numberCells(rows []records.Record) (cells []string) {
	variables := r.columns.Variables
	for _, rec := range rows {
		for k, j := range r.layout.places {
			// A choice as the user spells it, such as 0.5 or 64,128, says nothing of the file.
			isVerbatim := k < len(variables) && slices.Contains(variables[k].Choices, rec.Cells[j])
			if !isVerbatim {
				cells = append(cells, rec.Cells[j])
			}
		}
	}
	return cells
}

func (r *reader) dropFinishedFromPending() {
	isFinished := map[uint64]bool{}
	for _, row := range r.Finished {
		isFinished[numeric.HashRow(row.X)] = true
	}
	r.Pending = slices.DeleteFunc(r.Pending, func(x []float64) bool { return isFinished[numeric.HashRow(x)] })
}
