package datasets

import (
	"math"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// The first row is compared with so many of the next, or with fewer if they are wide.
const (
	headerSampleRows  = 200
	headerSampleCells = 1 << 20
)

// A headerGuess keeps what an Encoder, which knows what to expect, needs to overrule the detection.
type headerGuess struct {
	first   records.Record // as it is spelled
	data    records.Record // with its numbers respelled
	missing []string
	sure    bool
}

// headerEvidence counts the cells of a first row by how they compare with the cells below them.
type headerEvidence struct {
	words     int
	recurring int // words found again below
	titles    int // other words, above numbers
	outsiders int // other words, above words that repeat
	numbers   int
	measured  int  // numbers that are fractions or found again below, unlike a year used as a name
	fractions bool // somewhere below
}

// detectHeader guesses whether first holds names, and says whether the guess is safe.
func detectHeader(first records.Record, sample []records.Record, missing []string, v versions.Version) (header, sure bool) {
	var e headerEvidence
	for j, cell := range first.Cells {
		below := newColumnBuilder("", missing)
		for _, rec := range sample {
			below.add(rec.Cells[j], rec.Line)
		}
		if versions.ReadsNotations.In(v) && below.sharesNotationWith(cell) {
			e.numbers++
			e.measured++
			continue
		}
		e.weigh(cell, below)
	}
	switch {
	case e.numbers == 0:
		// "size,kind" has a word above numbers. In "hue,kind", most words do not occur again.
		mostlyNew := 2*e.recurring < e.words
		return e.titles > 0 || mostlyNew, true
	case e.looksLikePandasNames(first.Cells):
		return true, false
	case e.recurring == 0 && versions.FindsTableEdges.In(v) && namesPeriods(first, sample):
		return true, false
	case e.titles == 0:
		// "1.5,red" is data, though less surely if the rows below have only other colours.
		return false, e.outsiders == 0
	}
	// "2019,2020,y" holds names, whereas "1.5,oops,2" is data with a typo.
	numbersMayBeNames := e.measured == 0 || e.titles > e.numbers
	return e.recurring == 0 && numbersMayBeNames, false
}

// namesPeriods reports whether the numbers of first are years in order, or many even steps, as those of no row below are.
// Such are the names in a table with a column for each year or each wavelength.
func namesPeriods(first records.Record, sample []records.Record) bool {
	const minRows = 3
	hasAxis := func(rec records.Record) bool { return isAxis(numbersAmong(rec.Cells)) }
	numbers := len(numbersAmong(first.Cells))
	isLoneYear := numbers == 1 && (len(first.Cells) == 1 || len(sample) < minEvidence)
	return hasAxis(first) && !isLoneYear && len(sample) >= minRows && !slices.ContainsFunc(sample, hasAxis)
}

func isAxis(numbers []float64) bool {
	const minSteps, tolerance = 5, 1e-6
	if len(numbers) == 0 || celltext.Repeats(numbers) {
		return false
	}
	if numbers[0] > numbers[len(numbers)-1] {
		slices.Reverse(numbers)
	}
	isNoYear := func(v float64) bool { return !numeric.IsWhole(v) || v < 1800 || v > 2100 }
	if !slices.ContainsFunc(numbers, isNoYear) {
		return slices.IsSorted(numbers)
	}
	for i := 2; i < len(numbers); i++ {
		step := numbers[1] - numbers[0]
		if math.Abs(numbers[i]-numbers[i-1]-step) > tolerance*step {
			return false
		}
	}
	return len(numbers) > minSteps
}

// sharesNotationWith reports whether a cell is an amount or a duration as the words of b are.
func (b *columnBuilder) sharesNotationWith(cell string) bool {
	return celltext.KindOf(cell, b.missing) == celltext.Word && celltext.FindNotation(b.texts(), celltext.Point).Reads(cell)
}

// weigh counts one cell of the first row.
func (e *headerEvidence) weigh(cell string, below *columnBuilder) {
	e.fractions = e.fractions || below.fractional
	v, kind := celltext.Parse(cell, below.missing)
	switch kind {
	case celltext.Number:
		e.numbers++
		_, recurs := below.spellings[v]
		if recurs || !numeric.IsWhole(v) {
			e.measured++
		}
	case celltext.Word:
		e.weighWord(cell, below)
	case celltext.Missing, celltext.Infinite:
	}
}

func (e *headerEvidence) weighWord(cell string, below *columnBuilder) {
	// Categories that occur this often on average would hardly have one more in the first row alone.
	const manyRepeats = 10
	e.words++
	_, recurs := below.wordIndex[cell]
	switch {
	case recurs:
		e.recurring++
	case below.numberCells > 0 && !below.holdsCategories():
		e.titles++
	case below.wordCells > manyRepeats*len(below.wordIndex):
		e.outsiders++
	}
}

// looksLikePandasNames reports whether cells are the names that pandas gives to unnamed columns, above fractions:
// "0,1,2" or, with a named target, "0,1,2,y".
func (e *headerEvidence) looksLikePandasNames(cells []string) bool {
	if e.numbers < 3 || !e.fractions || e.recurring > 0 {
		return false
	}
	for j, cell := range cells[:len(cells)-1] {
		if cell != strconv.Itoa(j) {
			return false
		}
	}
	return true
}

func headerWarning(header bool) Warning {
	if header {
		return warning.New(warning.Guess, "the first row was taken as column names; use Options.Header = NoHeader if it is data")
	}
	return warning.New(warning.Guess, "the first row was taken as data; use Options.Header = WithHeader if it holds column names")
}

// detectHeader guesses whether the first row of new data holds names, and says whether the guess is safe.
// Knowing what the columns should hold, it needs no further rows.
func (e *Encoder) detectHeader(first records.Record, missing []string) (header, sure bool) {
	if e.namesAllInputs(first) || e.namesAnInput(first) {
		return true, true
	}
	width := len(first.Cells)
	l, err := e.locateByPosition(width, width-first.Filled(), func() [][]string { return [][]string{first.Cells} })
	if err != nil {
		return detectHeader(first, nil, missing, e.Format.version())
	}

	var (
		fitting int // cells that could be values of their inputs
		titles  int // words where numbers belong
		unseen  int // words that are not among the categories
	)
	positions := slices.Concat(l.inputs, l.targets)
	for i, f := range e.needed() {
		cell := first.Cells[positions[i]]
		kind := celltext.KindOf(cell, missing)
		switch {
		case kind == celltext.Missing:
		case kind != celltext.Word || f.accepts(cell) || e.Format.Notations[f.Name].Reads(cell) || e.Lags() > 0 && e.hasLabel(cell):
			fitting++
		case len(f.Categories) == 0:
			titles++
		default:
			unseen++
		}
	}
	if fitting > 0 || titles+unseen == 0 {
		return false, true
	}
	return true, titles > 0
}

// accepts reports whether a word could be a value of f.
func (f *Feature) accepts(cell string) bool {
	if f.Date {
		return datetext.IsDate(cell)
	}
	_, isTruth := celltext.ParseTruth(cell)
	return isTruth || slices.Contains(f.Categories, cell)
}

// namesAllInputs reports whether every input is found if rec is taken as a header.
func (e *Encoder) namesAllInputs(rec records.Record) bool {
	_, err := findFeatures(columnNames(rec, true), e.needed())
	return err == nil && rec.Filled() > 0
}

// namesAnInput reports whether rec holds the name of an input that could not be a value, as 2019 or red could.
func (e *Encoder) namesAnInput(rec records.Record) bool {
	cells := newNameIndex(rec.Cells)
	for _, f := range e.needed() {
		_, present := cells.exact[f.Name]
		_, isNumber := celltext.ParseNumber(f.Name)
		if present && !isNumber && !e.hasLabel(f.Name) {
			return true
		}
	}
	return false
}

// hasLabel reports whether text is a class, or a category of any input.
func (e *Encoder) hasLabel(text string) bool {
	for _, f := range e.Inputs {
		if slices.Contains(f.Categories, text) {
			return true
		}
	}
	return slices.Contains(e.Classes, text)
}

// hasGuessedHeader reports whether the header of t was detected, and its columns have not been renamed since.
func (t *Table) hasGuessedHeader() bool {
	return t.guess != nil && slices.Equal(t.names(), columnNames(t.guess.first, !t.headerless))
}

// withHeader returns t as if its first row had been read the other way: as names if header is set, or else as data.
func (t *Table) withHeader(header bool) *Table {
	out := &Table{Name: t.Name, kind: t.kind, order: t.order, mark: t.mark, headerless: !header}
	if header {
		out.lines = t.lines.from(1)
	} else {
		out.lines = t.lines.from(0, t.guess.data.Line)
	}
	for j, name := range columnNames(t.guess.first, header) {
		c := t.Columns[j]
		if header {
			c.Name = name
			c.Values = c.Values[min(1, len(c.Values)):]
		} else if c.checkValues() == nil {
			c = t.guess.belowFirstRow(&c, j, name)
		}
		out.Columns = append(out.Columns, c)
	}
	return out
}

// belowFirstRow builds c, which is column j, again with the cell of the first row on top.
func (g *headerGuess) belowFirstRow(c *Column, j int, name string) Column {
	lineOf := make(map[string]int, len(c.words))
	for _, w := range slices.Backward(c.words) {
		lineOf[w.text] = w.line
	}
	b := newColumnBuilder(name, g.missing)
	b.declared = c.declared
	b.add(g.data.Cells[j], g.data.Line)
	for _, v := range c.Values {
		label, _ := c.label(v)
		b.add(label, lineOf[label])
	}
	return b.finish()
}
