package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// A Table is a set of columns of equal length, read from a file or made by hand.
// Datasets share its values, which must not change once one has been made.
type Table struct {
	Name    string // starts every error message
	Columns []Column

	kind       records.Format
	indices    records.IndexRange
	order      DateOrder // Options.Dates, as the file was read
	format     fileFormat
	mark       celltext.Mark // of the file's numbers, if they show it
	lines      lineMap
	warnings   []Warning
	headerless bool
	guess      *headerGuess // nil unless the header was detected

	reopen func(versions.Version) (*Table, error) // reads the file again; nil if the rules of every version give this table
}

// isPlainText reports whether t is delimited text of which nothing was skipped or in doubt. Every version reads that alike.
func (t *Table) isPlainText() bool {
	return t.kind == records.Delimited && len(t.warnings) == 0 && (t.guess == nil || t.guess.sure)
}

// asRead returns t as the rules of version v read it, if it can still be read so, and the caller has not changed it.
func (t *Table) asRead(v versions.Version) *Table {
	if t.reopen == nil || v.Edition() == versions.Latest.Edition() {
		return t
	}
	former, err := t.reopen(v)
	if err != nil {
		return t
	}
	if slices.EqualFunc(former.Columns, t.Columns, sameCells) {
		return former
	}
	// Either the editions read the file differently, or the caller has changed it.
	unchanged, err := t.reopen(versions.Latest)
	if err != nil || !slices.EqualFunc(unchanged.Columns, t.Columns, sameCells) {
		return t
	}
	return former
}

func sameCells(a, b Column) bool {
	sameValue := func(x, y float64) bool { return canonicalBits(x) == canonicalBits(y) }
	return a.Name == b.Name && slices.Equal(a.Categories, b.Categories) && slices.EqualFunc(a.Values, b.Values, sameValue)
}

// names returns the names of the columns, with made-up ones where there are none.
func (t *Table) names() []string {
	names := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		names[j] = c.Name
		if c.Name == "" {
			names[j] = defaultName(j)
		}
	}
	return names
}

// hasHeader reports whether the columns were given names, in the file or by hand.
func (t *Table) hasHeader() bool {
	return !t.headerless && slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Name != "" })
}

// fields returns the columns at the given positions, each with a name, if their values are valid.
func (t *Table) fields(positions []int) ([]field, error) {
	names := t.names()
	fields := make([]field, len(positions))
	errs := make([]error, len(positions))
	parallel.Each(len(positions), len(positions)*len(t.Columns[0].Values), func(i int) {
		j := positions[i]
		fields[i] = field{Column: t.Columns[j], position: j}
		fields[i].Name = names[j]
		errs[i] = fields[i].checkValues()
	})
	return fields, cmp.Or(errs...)
}

// checkShape returns the number of rows, if there are any and the columns have one length and distinct names.
func (t *Table) checkShape() (rows int, err error) {
	if len(t.Columns) == 0 {
		return 0, errors.New("there are no columns")
	}
	names := t.names()
	rows = len(t.Columns[0].Values)
	for j, c := range t.Columns {
		if len(c.Values) != rows {
			return 0, fmt.Errorf("column %q has %s, but column %q has %d",
				names[j], plural.Count(len(c.Values), "value"), names[0], rows)
		}
	}
	if rows == 0 {
		return 0, errNoRows()
	}
	return rows, checkNames(names)
}

// blankTail returns the number of last columns that are only the trace of trailing separators, as in "a,b,,".
// The first column is never one.
func (t *Table) blankTail() int {
	width := len(t.Columns)
	for width > 1 && t.isBlankColumn(width-1) {
		width--
	}
	return len(t.Columns) - width
}

// isBlankColumn reports whether column j has neither a name of its own nor any value.
func (t *Table) isBlankColumn(j int) bool {
	c := &t.Columns[j]
	return c.Name == defaultName(j) && c.declared.Formula == "" && len(c.words) == 0 && !slices.ContainsFunc(c.Values, numeric.IsFinite)
}

// trimmed returns the first rows of t, without a blank tail.
func (t *Table) trimmed(rows int) *Table {
	width := len(t.Columns) - t.blankTail()
	out := *t
	out.Columns = slices.Clone(t.Columns[:width])
	for j := range out.Columns {
		out.Columns[j].Values = out.Columns[j].Values[:rows]
	}
	return &out
}
