package records

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
)

// A body describes the rows of a sample that are surely part of the table.
// The rows above them are judged against it.
type body struct {
	width   int      // the commonest number of filled cells
	numeric []bool   // for each column, whether it has more numbers than words
	dated   []bool   // and whether it has dates
	missing []string // Options.Missing
}

// describeBody looks at the later half of the rows, which is past any titles.
func describeBody(rows []Record, missing []string) body {
	rows = rows[len(rows)/2:]
	b := body{width: commonestWidth(rows), missing: missing}
	for j := range b.width {
		b.numeric = append(b.numeric, b.isMostlyNumbers(rows, j))
		b.dated = append(b.dated, slices.ContainsFunc(rows[:min(len(rows), minSample)], func(rec Record) bool { return rec.hasDate(j) }))
	}
	return b
}

// commonestWidth returns the commonest number of filled cells in a row, or the largest of the commonest.
func commonestWidth(rows []Record) int {
	rowsOfWidth := map[int]int{}
	best := 0
	for _, rec := range rows {
		width := rec.Filled()
		rowsOfWidth[width]++
		lead := rowsOfWidth[width] - rowsOfWidth[best]
		winsTie := lead == 0 && width > best
		if lead > 0 || winsTie {
			best = width
		}
	}
	return best
}

func (b body) isMostlyNumbers(rows []Record, column int) bool {
	var numbers, words int
	for _, rec := range rows {
		if column >= len(rec.Cells) {
			continue
		}
		cell := rec.Cells[column]
		if celltext.IsNumeral(cell) {
			numbers++
		} else if b.isWord(cell) {
			words++
		}
	}
	return numbers > words
}

// countWords returns how often each occurs in a column.
func (b body) countWords(rows []Record, column int) map[string]int {
	counts := map[string]int{}
	for _, rec := range rows {
		if column < len(rec.Cells) && b.isWord(rec.Cells[column]) {
			counts[rec.Cells[column]]++
		}
	}
	return counts
}

// areFewCategories reports whether some words repeat so often that a row would hardly bring a new one.
func areFewCategories(counts map[string]int) bool {
	const manyRepeats = 8
	words := 0
	for _, count := range counts {
		words += count
	}
	return words > manyRepeats*len(counts)
}

// isWord reports whether cell is text that is neither a missing value nor an amount such as 1,5 or $5.
func (b body) isWord(cell string) bool {
	return celltext.KindOf(cell, b.missing) == celltext.Word && !celltext.IsAmount(cell)
}

// A census counts the cells of a row by what they hold.
type census struct {
	cells   int // that are not empty
	words   int
	numbers int
	titles  int // words in a column of numbers, where data would have none
}

func (b body) count(rec Record) census {
	var c census
	for j, cell := range rec.Cells {
		if cell != "" {
			c.cells++
		}
		if b.isWord(cell) {
			c.words++
			if j < b.width && b.numeric[j] {
				c.titles++
			}
		} else if celltext.IsAmount(cell) {
			c.numbers++
		}
	}
	return c
}

// recurs reports whether a word of rec stands in the same column below, as a category would.
func (b body) recurs(rec Record, below []Record) bool {
	for j, cell := range rec.Cells {
		if !b.isWord(cell) {
			continue
		}
		for _, other := range below {
			if j < len(other.Cells) && other.Cells[j] == cell {
				return true
			}
		}
	}
	return false
}

func (r Record) hasDate(column int) bool {
	return column < len(r.Cells) && datetext.IsDate(r.Cells[column])
}

// couldHold reports whether rec has no word where the body has numbers, and does not start with one among dates.
func (b body) couldHold(rec Record) bool {
	first := slices.Index(rec.Cells, rec.firstFilled())
	amongDates := first < b.width && b.dated[first]
	return b.count(rec).titles == 0 && !amongDates
}
