package records

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// A Dialect is what a reader of a similar file could not tell from that file alone.
// It is the zero value for a plain CSV file that was read without options.
type Dialect struct {
	Separator string // empty for detected commas with a decimal point
	Decimal   celltext.Mark
	Encoding  string
	Sheet     string
	Skip      int
	FirstName string // the first column name below the skipped lines; empty if none were skipped
}

// A Hint describes an earlier file, such as the one that a model was trained on.
// A Reader follows it only where the new file calls for it, so that a clean CSV file reads as ever.
type Hint struct {
	Dialect
	Width  int               // the number of columns; 0 if there is no earlier file
	Inputs []string          // the names of those that are needed
	Knows  func(string) bool // whether a text is one of its labels

	Indices IndexRange // that it had columns for, should the new file be LIBSVM
}

// Dialect returns how the file is being read, as a hint for a later Reader.
func (r *Reader) Dialect() Dialect {
	o := r.options
	d := Dialect{Decimal: o.Decimal, Encoding: o.Encoding, Sheet: o.Sheet, Skip: o.Skip}
	if r.numbers.mark == celltext.Comma {
		d.Decimal = celltext.Comma
	}
	plainCSV := r.separator == "," && o.Separator == "" && d.Decimal == celltext.UnknownMark
	if !plainCSV {
		d.Separator = r.separator
	}
	if o.Skip > 0 && !o.NoHeader {
		name := r.head.firstFilled()
		if !celltext.IsNumeral(name) {
			d.FirstName = name
		}
	}
	return d
}

// Validate checks a Dialect that no Reader made, such as one decoded from a file.
func (d Dialect) Validate() error {
	sep, err := parseSeparator(d.Separator)
	if err != nil || sep != d.Separator || d.Skip < 0 {
		return errors.New("the file format has a bad separator or number of rows to skip")
	}
	if d.Encoding == "" {
		return nil
	}
	if _, err := findEncoding(d.Encoding); err != nil {
		return fmt.Errorf("the file format has the unknown encoding %.60q", d.Encoding)
	}
	return nil
}

// isHeader reports whether text starts as the earlier file's header did. Skipping to any other line could lose data.
func (d Dialect) isHeader(text string) bool {
	text = strings.TrimLeft(text, "\" \t,;|")
	return d.FirstName != "" && strings.HasPrefix(text, d.FirstName)
}
