package records

import (
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// A Declaration is what a file says of a column, and what therefore needs no guess. Delimited text says nothing.
type Declaration struct {
	Literal    bool           // only an empty cell is missing, so NA is a label
	Levels     bool           // the labels are listed, so similar ones are distinct
	Categories bool           // the cells are labels, even if they are numbers
	Continuous bool           // the cells are amounts, even if they are a few whole numbers
	Boolean    bool           // the cells 0 and 1 stand for FALSE and TRUE
	Dates      datetext.Style // not zero for a column of dates
	Formula    string         // the first cell, such as C2, whose formula has no stored value
	Unreadable string         // what the column holds, such as "nested values", if its cells mean nothing
	Role       Role
}

// CheckReadable returns an error for an unreadable column of the given name. Only its use is one, so that it can be left out.
func (d Declaration) CheckReadable(name string) error {
	if d.Unreadable == "" {
		return nil
	}
	return option.Messagef("column %q cannot be read, since it holds %s; convert it, or leave it out of training with Options.Drop",
		name, d.Unreadable)
}

// AdviseComputing ends a message about a Declaration's Formula.
const AdviseComputing = "open the workbook in a spreadsheet program and save it"

// A Role is the use that a file gives to a column.
type Role int

// The roles.
const (
	AnyRole Role = iota
	Target
	Unused
)

// Declared returns what the file says of column j, counted from 0.
func (r *Reader) Declared(j int) Declaration {
	if j < len(r.declared) {
		return r.declared[j]
	}
	return Declaration{}
}

// Display returns a cell of a column as its author saw it: a workbook stores TRUE and dates as numbers.
func (d Declaration) Display(cell string) string {
	switch {
	case d.Boolean && cell == "0":
		return "FALSE"
	case d.Boolean && cell == "1":
		return "TRUE"
	case d.Dates.Epoch != datetext.NoEpoch:
		days, ok := d.Dates.ParseSerial(cell)
		if ok {
			return unixday.Format(days)
		}
	}
	return cell
}
