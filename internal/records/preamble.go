package records

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file tells a table from the titles, the units and any second header above its data:
//
//	Parts in stock          a title
//	Exported,2020-01-31     a detail of the export
//
//	size,mass,kind          the header
//	cm,kg,                  units
//	1.5,1200,p              the body

// maxPreamble is the number of rows among which a header is sought.
const maxPreamble = 100

// dropPreamble returns the rows from the header on or, if there is none, from the first row of data.
func (r *Reader) dropPreamble(rows []Record) []Record {
	start := r.findStart(rows)
	if start > 0 {
		r.notes.addf(warning.Skipped, "skipped %s above the table, from %v; use Options.Skip to say where it starts",
			plural.Count(start, "row"), rows[0])
	}
	return rows[start:]
}

// findStart returns the index of the table's first row. If that is a header in a comment, it uncomments it in rows.
func (r *Reader) findStart(rows []Record) int {
	b := describeBody(rows, r.options.Missing)
	mayHaveHeader := !r.options.NoHeader
	if mayHaveHeader {
		header := b.findHeader(rows)
		if header >= 0 {
			return header
		}
	}
	start := 0
	if looksLikeCounts(rows[0], rows[1:]) {
		start++
	}
	for start < len(rows)-1 && (b.looksLikeTitle(rows[start], rows[start+1:]) || r.isWordyComment(rows[start:])) {
		start++
	}
	if mayHaveHeader && start > 0 {
		if names, ok := b.namesInComment(rows[start-1], rows[start]); ok {
			start--
			rows[start] = names
		}
	}
	return start
}

// findHeader returns the index of a row of names that no data precede, or -1.
func (b body) findHeader(rows []Record) int {
	found := -1
	for i, rec := range rows[:min(len(rows), maxPreamble)] {
		below := rows[i+1:]
		switch {
		case found >= 0 && b.count(rec).titles == 0:
			// Only words above numbers can replace a header that has been found.
			return found
		case b.looksLikeHeader(rec, below):
			if !hasGapBelow(rec, below) {
				return i
			}
			// Above a gap, it may be the last line of an export's details.
			found = i
		case b.looksLikeData(rec, below):
			return found
		}
	}
	return found
}

// hasGapBelow reports whether the next row starts later than on the next line.
func hasGapBelow(rec Record, below []Record) bool { return below[0].Line > rec.Line+1 }

// looksLikeHeader reports whether rec could be nothing but a header: distinct words across the whole table,
// of which one stands above numbers or, in a table of text, none occurs again.
func (b body) looksLikeHeader(rec Record, below []Record) bool {
	c := b.count(rec)
	filled := rec.Filled()
	if filled < b.width || len(below) == 0 {
		return false
	}
	// pandas leaves the name of its index empty: ",size,mass".
	unnamedIndex := c.words == filled-1 && rec.Cells[0] == ""
	allWords := c.words == filled || unnamedIndex
	if !allWords || celltext.Repeats(rec.Cells[:filled]) || rec.startsWithComment() {
		return false
	}
	if c.titles > 0 {
		return true
	}
	return len(below) >= minSample && !b.recurs(rec, below)
}

// looksLikeData reports whether rec belongs to the body, so that no header can follow it.
// That is a row without words, such as "1,?,3", or one with words only where the body has them, such as "1,2,red".
func (b body) looksLikeData(rec Record, below []Record) bool {
	if rec.startsWithComment() {
		return false
	}
	c := b.count(rec)
	if c.words == 0 && c.cells > 1 {
		return true
	}
	// A detail such as "Rows,150" has two cells, so in a table of four columns or more, data must have three.
	minCells := 2
	if b.width >= 4 {
		minCells = 3
	}
	if c.titles > 0 || c.cells < minCells {
		return false
	}
	return c.numbers > 0 || b.recurs(rec, below)
}

// looksLikeTitle reports whether rec is a comment or a lone title above a table without a header.
// It is strict, since there a row with one word may be data with gaps, as in "red,,".
func (b body) looksLikeTitle(rec Record, below []Record) bool {
	if rec.isBlank() {
		return false
	}
	c := b.count(rec)
	if rec.startsWithComment() {
		// In "#,size,mass", the sign names a column of row numbers.
		last := below[len(below)-1]
		namesColumn := rec.Cells[0] == "#" && len(rec.Cells) == len(last.Cells) && c.cells > 1
		return !namesColumn
	}
	loneWord := c.cells == 1 && c.words == 1
	if b.width < 2 || !loneWord || b.recurs(rec, below) {
		return false
	}
	aboveNumbers := c.titles == 1
	if hasGapBelow(rec, below) {
		// In a sheet no row has trailing separators, so their absence tells nothing.
		lacksSeparators := len(rec.Cells) == 1 && !rec.ragged
		return aboveNumbers || lacksSeparators
	}
	// Without a gap, it takes a phrase such as "Parts in stock".
	return aboveNumbers && strings.Contains(rec.Cells[0], " ")
}

// isWordyComment reports whether the first row is a comment that only happens to have a word for each column.
// Among spaces, "#" names a column only right above rows that it counts.
func (r *Reader) isWordyComment(rows []Record) bool {
	if r.separator != spaces || !rows[0].startsWithComment() || !r.findsEdges() || len(rows) < 3 {
		return false
	}
	first, err := strconv.Atoi(rows[1].firstFilled())
	return err != nil || rows[2].firstFilled() != strconv.Itoa(first+1)
}

// looksLikeCounts reports whether rec gives the size of the table, as "150 4" does above rows of 4 inputs and a class.
// It must be narrower than any row below, and be one number or have the width among its numbers.
func looksLikeCounts(rec Record, below []Record) bool {
	notWider := func(other Record) bool { return len(other.Cells) <= len(rec.Cells) }
	if len(below) < minSample || slices.ContainsFunc(below, notWider) {
		return false
	}
	width := len(below[0].Cells)
	fits := len(rec.Cells) == 1
	previous := 0
	for _, cell := range rec.Cells {
		count, err := strconv.Atoi(cell)
		if err != nil || count < 0 {
			return false
		}
		fits = fits || count == width || count == width-1 || previous+count == width
		previous = count
	}
	return fits
}

// namesInComment returns the header in a comment such as NumPy's "# x y". The comment must have a word for
// each cell of the next row, which must be no header itself.
func (b body) namesInComment(comment, next Record) (Record, bool) {
	if !comment.startsWithComment() {
		return Record{}, false
	}
	cells := slices.Clone(comment.Cells)
	switch {
	case cells[0] == "#":
		cells = cells[1:]
	case strings.Contains(cells[0], " of "):
		// The sign is part of a name such as "# of rooms".
	default:
		cells[0] = strings.TrimLeft(cells[0], "# ")
	}
	names := Record{Cells: cells, Line: comment.Line}
	fits := len(cells) == len(next.Cells)
	allWords := b.count(names).words == names.Filled()
	nextIsData := b.count(next).titles == 0
	return names, fits && allWords && nextIsData
}

// dropSubheaders returns the rows without those under a header that hold units, or a survey's questions or kinds of answer.
func (r *Reader) dropSubheaders(rows []Record) []Record {
	most := 1
	if r.findsEdges() {
		most = 2
	}
	for ; most > 0 && len(rows) >= 3; most-- {
		header, second, data := rows[0], rows[1], rows[2:]
		b := describeBody(data, r.options.Missing)
		c := b.count(header)
		isNames := c.words > 1 && c.numbers == 0 && !b.recurs(header, data)
		switch {
		case c.titles > 0 && b.looksLikeUnits(second, data):
			r.notes.addf(warning.Skipped, "skipped 1 row of units, %v; if it holds the names, set Options.Skip to %d",
				second, second.Line-1)
		case isNames && r.findsEdges() && r.isSecondHeader(b, second, data):
			r.notes.addf(warning.Skipped, "skipped a second row of names, %v; to use those, set Options.Skip to %d", second, second.Line-1)
		default:
			return rows
		}
		rows = slices.Delete(rows, 1, 2)
	}
	return rows
}

// isSecondHeader reports whether rec is one of a survey: words that are no answers, of which two stand above numbers or a few categories.
// Unlike a row with rare categories, it also repeats a word, such as Response, or is blank above the respondents' numbers.
func (r *Reader) isSecondHeader(b body, rec Record, below []Record) bool {
	c := b.count(rec)
	words := slices.DeleteFunc(slices.Clone(rec.Cells), func(cell string) bool { return !b.isWord(cell) })
	lacksNumber := b.width > 0 && b.numeric[0] && rec.firstFilled() != rec.Cells[0]
	if c.numbers > 0 || !celltext.Repeats(words) && !lacksNumber {
		return false
	}
	knows := r.options.Hint.Knows
	strangers := c.titles
	for j, cell := range rec.Cells {
		counts := b.countWords(below, j)
		switch {
		case !b.isWord(cell) || rec.hasDate(j):
		case counts[cell] > 0 && len(counts) == 1: // a box to tick, whose answer is its name
		case counts[cell] > 0 || knows != nil && knows(cell):
			return false
		case areFewCategories(counts):
			strangers++
		}
	}
	return strangers > 1
}

// looksLikeUnits reports whether rec has words above the numbers, and no data: "cm,kg," or "(cm),,".
// One such word could be a typo in a row of data, so it takes two, or a bracket.
func (b body) looksLikeUnits(rec Record, below []Record) bool {
	c := b.count(rec)
	if c.numbers > 0 || b.recurs(rec, below) {
		return false
	}
	if c.titles == 1 {
		return slices.ContainsFunc(rec.Cells, startsWithBracket)
	}
	return c.titles > 1
}

func startsWithBracket(cell string) bool {
	return strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")
}
