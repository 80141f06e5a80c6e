package datasets

import (
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/records"
)

const (
	maxSpellings = 1024 // distinct numbers in a column whose spelling is kept
	fewMarkers   = 3    // the most distinct words that pass for marks of missing values
)

// A columnBuilder turns the cells of one column into a Column, without keeping them as text.
type columnBuilder struct {
	Column
	missing     []string
	wordIndex   map[string]int // into Column.words
	numberCells int
	wordCells   int  // without infinities, which are no sign of categories
	fractional  bool // some number is not whole
}

func newColumnBuilder(name string, missing []string) *columnBuilder {
	return &columnBuilder{
		Column:    Column{Name: name, spellings: map[float64]string{}},
		missing:   missing,
		wordIndex: map[string]int{},
	}
}

// add appends a cell from the given line.
func (b *columnBuilder) add(cell string, line int) { b.Values = append(b.Values, b.value(cell, line)) }

// value returns what stands for a cell from the given line. It keeps no reference to the cell's memory.
func (b *columnBuilder) value(cell string, line int) float64 {
	if b.declared.Boolean {
		cell = b.declared.Display(cell)
	}
	if len(b.wordIndex) > 0 {
		if i, ok := b.wordIndex[cell]; ok {
			b.wordCells++
			return wordValue(i)
		}
	}
	v, kind := celltext.Parse(cell, b.missing)
	if b.declared.Literal && isLabel(b.declared, cell, kind, b.missing) {
		kind = celltext.Word
	}
	switch kind {
	case celltext.Number:
		b.numberCells++
		b.noteSpelling(v, cell)
	case celltext.Word, celltext.Infinite:
		cell = strings.Clone(cell)
		if kind == celltext.Word {
			b.wordCells++
			b.wordIndex[cell] = len(b.words)
		}
		v = wordValue(len(b.words))
		b.words = append(b.words, word{text: cell, line: line})
	case celltext.Missing:
		if !slices.Contains(b.missing, cell) {
			v = missingValue(cell)
		}
	}
	return v
}

// isLabel reports whether a declaration makes a label of a cell, whatever its kind: of NA, or of 1.0 beside 1.
func isLabel(d records.Declaration, cell string, kind celltext.Kind, missing []string) bool {
	present := cell != "" && !slices.Contains(missing, cell)
	return d.Literal && present && (d.Categories || kind != celltext.Number)
}

// noteSpelling remembers that v is written as cell, so that the label 01 stays 01.
func (b *columnBuilder) noteSpelling(v float64, cell string) {
	if len(b.spellings) == maxSpellings {
		return
	}
	known, ok := b.spellings[v]
	switch {
	case !ok:
		b.spellings[v] = strings.Clone(cell)
		b.fractional = b.fractional || !numeric.IsWhole(v)
	case known != cell && b.respelled[0] == "":
		b.respelled = [2]string{known, strings.Clone(cell)}
	}
}

// holdsCategories tells a column of categories from one of numbers with stray words.
func (b *columnBuilder) holdsCategories() bool {
	if b.wordCells > b.numberCells {
		return !b.looksLikeSparseMeasurements()
	}
	return b.looksLikeScale()
}

// looksLikeSparseMeasurements reports whether many different numbers stand among a few different words,
// which then mark gaps: "none", "none", 3.71, "none", 5.02 and so on.
func (b *columnBuilder) looksLikeSparseMeasurements() bool {
	return len(b.spellings) > celltext.FewLevels && len(b.wordIndex) <= fewMarkers
}

// looksLikeScale reports whether the column is a short scale of whole numbers and words, such as 2, 3, 4, 5more.
// Its words must fill two cells and a tenth of all, or they could be typos; and its levels must occur twice on average.
func (b *columnBuilder) looksLikeScale() bool {
	cells := b.wordCells + b.numberCells
	levels := len(b.wordIndex) + len(b.spellings)
	enoughWords := b.wordCells > 1 && 10*b.wordCells >= cells
	return enoughWords && celltext.IsShortScale(levels, cells) && !b.fractional
}

// finish returns the column, as categories if the file declares them or the cells look so.
func (b *columnBuilder) finish() Column {
	c := b.Column
	c.fromFile = true
	wordAmongLevels := c.declared.Levels && b.wordCells > 0
	if c.declared.Categories || wordAmongLevels || b.holdsCategories() {
		return c.asCategories()
	}
	return c
}
