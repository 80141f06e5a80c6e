package records

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Record is one row of a file.
type Record struct {
	Cells []string // without the spaces around them
	Line  int      // where the row starts in the file or the sheet, counted from 1

	bare        bool     // no cell can hold a comma, as in a line of CSV without quotes
	ragged      bool     // the row ends at its last value, as in a sheet
	afterGap    bool     // a blank line or row is above it
	spelled     []string // nil, or the cells before their numbers were respelled
	blanksAbove int      // the blank rows between this one and the last, if it is in the sample
}

// Clone returns a copy of r that outlives the next read.
func (r Record) Clone() Record {
	r.Cells = slices.Clone(r.Cells)
	cloneEach(r.Cells)
	r.spelled = slices.Clone(r.spelled)
	cloneEach(r.spelled)
	return r
}

// Spelled returns cell j as the file has it.
func (r Record) Spelled(j int) string {
	if r.spelled != nil {
		return r.spelled[j]
	}
	return r.Cells[j]
}

// cloneEach gives each cell memory of its own, in place of the buffer that it borrows.
func cloneEach(cells []string) {
	for j, cell := range cells {
		cells[j] = strings.Clone(cell)
	}
}

// Filled returns the number of cells up to the last that is not empty.
func (r Record) Filled() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// String names the row in a warning, by its line and its start.
func (r Record) String() string {
	return fmt.Sprintf("line %d (%.40q)", r.Line, strings.Join(r.Cells[:r.Filled()], ","))
}

func (r Record) hasCellsOf(other Record) bool {
	return slices.Equal(r.Cells[:r.Filled()], other.Cells[:other.Filled()])
}

// isBlank reports whether every cell is empty.
func (r Record) isBlank() bool { return r.Filled() == 0 }

// firstFilled returns the first cell that is not empty, or "" if there is none.
func (r Record) firstFilled() string { return cmp.Or(r.Cells...) }

// startsWithComment reports whether the first cell opens a comment.
func (r Record) startsWithComment() bool { return len(r.Cells) > 0 && isComment(r.Cells[0]) }

// isComment reports whether text opens a comment: "# note", "## note", "#run 4", "// note" or "% note".
// Cells such as #N/A, the colour #ff0000 and the rank #1 do not.
func isComment(text string) bool {
	if !strings.HasPrefix(text, "#") {
		return strings.HasPrefix(text, "// ") || strings.HasPrefix(text, "% ")
	}
	if text == "#" || strings.HasPrefix(text, "##") {
		return true
	}
	firstCell := text
	if end := strings.IndexAny(text, ",;\t"); end >= 0 {
		firstCell = text[:end]
	}
	return strings.Contains(firstCell, " ")
}
