package datasets

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// An OptionError reports a field of [Options] whose value cannot be used, alone or with this data.
//
// Its field Option is the name of that field, such as "Options.Targets", and its field Err,
// which Unwrap returns, says what is wrong.
type OptionError = option.Error

// A Warning is a doubt that does not stop the work. Its String method returns the message. Its field Kind is a word
// that says what it is about: guess, skipped, missing, suspect, leakage, extrapolation, time-order or warm-up.
// It is the same type in every package of this module, and later releases may add kinds.
type Warning = warning.Warning

// A CellError reports a cell that cannot be used, such as a word or an infinity in a column of numbers.
// Without a Column it reports a whole row, such as one of the wrong width.
type CellError struct {
	File   string // the name of the file or the Table, if it has one
	Line   int    // where the row starts in the file or the sheet, counted from 1; 0 if it came from no file
	Row    int    // where there is no Line, the row of the table, counted from 1; otherwise 0
	Column string // the name of the column; empty if the whole row is at fault
	Text   string // the cell; empty if the whole row is at fault
	Err    error  // what is wrong, and what would settle it
}

// Error returns the place and the reason, such as: f.csv: line 4, column "size": "oops" is not a number.
func (e *CellError) Error() string {
	var file, place string
	if e.File != "" {
		file = e.File + ": "
	}
	switch {
	case e.Column == "":
		// The reason is a sentence about the row, which it names.
	case e.Line > 0:
		place = fmt.Sprintf("line %d, column %q: ", e.Line, e.Column)
	default:
		place = fmt.Sprintf("row %d, column %q: ", e.Row, e.Column)
	}
	return file + place + fmt.Sprint(e.Err)
}

// Unwrap returns the reason.
func (e *CellError) Unwrap() error { return e.Err }

var (
	errNilTable   = errors.New("datasets: the table is nil")
	errNilDataset = errors.New("datasets: the data set is nil")
	errNoScanner  = errors.New("datasets: the scanner is nil, or was not made by Encoder.Scan")
	errNilReader  = errors.New("the reader is nil")
)

// errNoRows is a function, since the first [option.Messagef] of a process takes too long for start-up.
func errNoRows() error {
	return option.Messagef("there are no data rows (use Options.Header = NoHeader if the first row is data)")
}

// inFile adds the name of the data to an error that is about to leave the package.
func inFile(name string, err error) error {
	if cellErr, ok := errors.AsType[*CellError](err); ok && cellErr.File == "" {
		cellErr.File = name
		return err
	}
	if rowErr, ok := errors.AsType[*records.RowError](err); ok {
		return &CellError{File: name, Line: rowErr.Line, Err: err}
	}
	if name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// The advice that ends the error for a word among numbers.
const (
	adviseMissing     option.Phrase = "use Options.Missing if it marks a missing value"
	adviseCategorical option.Phrase = adviseMissing + ", or Options.Categorical if the column holds categories"
)

// notNumber reports w in a column that has to hold numbers. The row, counted from 1, is used if w has no line.
func (w word) notNumber(column string, row int, advice option.Phrase) error {
	return w.cellError(column, row, w.whyNotNumber(advice))
}

func (w word) cellError(column string, row int, reason error) error {
	e := &CellError{Line: w.line, Column: column, Text: strings.Clone(w.text), Err: reason}
	if w.line == 0 {
		e.Row = row
	}
	return e
}

// whyNotNumber words the reason, and puts what the look of w suggests before the given advice.
func (w word) whyNotNumber(advice option.Phrase) error {
	point, comma := celltext.Readings(w.text)
	switch {
	case point && comma && strings.Contains(w.text, ","):
		return option.Messagef("the comma in %.60q may mark decimals or thousands "+
			"(use Options.Decimal = DecimalComma or Options.Decimal = DecimalPoint)", w.text)
	case comma && !point:
		advice = option.Phrase("use Options.Decimal = DecimalComma if that is the file's decimal mark; ") + advice
	case point && !comma:
		advice = option.Phrase("use Options.Decimal = DecimalPoint if that is the file's decimal mark; ") + advice
	case celltext.IsAmount(w.text):
		advice = "write it with digits alone, or give the whole column one unit from training on; " + advice
	}
	if w.line == 1 {
		advice += option.Phrase("; Options.Header = WithHeader if this line holds names")
	}
	wanted := "a number"
	if celltext.KindOf(w.text, nil) == celltext.Infinite {
		wanted = "a finite number"
	}
	return option.Messagef("%.60q is not %s (%s)", w.text, wanted, advice)
}
