package datasets

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A Column is a named sequence of numbers or of categories.
//
// In a column of numbers read from a file, a stray word shows as NaN but is
// not forgotten: using the column as numbers is an error.
type Column struct {
	Name       string
	Values     []float64 // NaN is a missing value
	Categories []string  // if there are any, each value is an index into them

	// What only a file can tell.
	fromFile  bool // so Options.Missing has been applied
	declared  records.Declaration
	words     []word             // in order of first appearance
	spellings map[float64]string // of the first maxSpellings distinct numbers, should they be labels
	respelled [2]string          // two spellings of one number, such as 1 and 1.0, if the file has any

	dated   *dating // nil unless the values are dates, as days since 1970
	spelled *Column // nil, or the column before its words were read as numbers
}

// TextColumn returns a column of categories. The cells "", "?", "NA" and "NaN" are missing values.
func TextColumn(name string, cells []string) Column {
	c := Column{Name: name, Values: make([]float64, len(cells))}
	valueOf := map[string]float64{}
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		v, ok := valueOf[cell]
		if !ok {
			v = math.NaN()
			if celltext.KindOf(cell, nil) != celltext.Missing {
				v = float64(len(c.Categories))
				c.Categories = append(c.Categories, cell)
			}
			valueOf[cell] = v
		}
		c.Values[i] = v
	}
	return c.asCategories()
}

// A word is a cell that is neither a finite number nor missing, and the line where it first occurs.
type word struct {
	text string
	line int // 0 in a table that was not read from a file
}

// Until the type of a column is settled, a word is stored as a NaN whose payload
// is its index in Column.words. A cell then takes eight bytes whatever it holds.
const (
	wordTag  = 0x7ffc_0000 << 32
	wordMask = 1<<32 - 1
)

// wordValue returns the value that stands for words[i].
func wordValue(i int) float64 { return math.Float64frombits(wordTag | uint64(i)) }

// wordAt returns the word that v stands for, if it stands for one.
func (c *Column) wordAt(v float64) (word, bool) {
	bits := math.Float64bits(v)
	tag := bits &^ wordMask
	index := bits & wordMask
	if tag != wordTag || index >= uint64(len(c.words)) {
		return word{}, false
	}
	return c.words[index], true
}

// findWord returns text with the line where it first occurs in c, if that is known.
func (c *Column) findWord(text string) word {
	for _, w := range c.words {
		if w.text == text {
			return w
		}
	}
	return word{text: text}
}

func (c *Column) categorical() bool { return len(c.Categories) > 0 }

// texts returns the categories of c or, in a column of numbers, its words.
func (c *Column) texts() []string {
	if c.categorical() {
		return c.Categories
	}
	texts := make([]string, len(c.words))
	for i, w := range c.words {
		texts[i] = w.text
	}
	return texts
}

// withTextsAs returns the values of c, with each of its texts replaced by the one given for it.
func (c *Column) withTextsAs(replacements []float64) []float64 {
	values := slices.Clone(c.Values)
	for i, v := range values {
		_, isWord := c.wordAt(v)
		switch {
		case c.categorical() && !math.IsNaN(v):
			values[i] = replacements[int(v)]
		case isWord:
			values[i] = replacements[math.Float64bits(v)&wordMask]
		}
	}
	return values
}

// label returns the text of a value, or false if it is missing.
func (c *Column) label(v float64) (string, bool) {
	if math.IsNaN(v) {
		w, ok := c.wordAt(v)
		return w.text, ok
	}
	if c.categorical() {
		return c.Categories[int(v)], true
	}
	if s, ok := c.spellings[v]; ok {
		return s, true
	}
	return formatNumber(v), true
}

// categoriesIn returns the categories that occur in the given rows.
func (c *Column) categoriesIn(rows []int) []string {
	seen := make([]bool, len(c.Categories))
	for _, r := range rows {
		v := c.Values[r]
		if !math.IsNaN(v) {
			seen[int(v)] = true
		}
	}
	var found []string
	for i, category := range c.Categories {
		if seen[i] {
			found = append(found, category)
		}
	}
	if found == nil {
		return []string{""} // matches no cell, but keeps the feature categorical
	}
	return found
}

// absent stands for a missing value among the indices of labels.
const absent = -1

// distinct returns the labels of c in order of appearance, and for each row the index of its own.
func (c *Column) distinct() (labels []string, index []int32) {
	index = make([]int32, len(c.Values))
	ofCategory := make([]int32, len(c.Categories)) // 1 + the index, or 0 until it occurs
	ofValue := map[uint64]int32{}                  // by its bits, which tell apart the NaNs that stand for words
	enter := func(v float64) int32 {
		label, present := c.label(v)
		if !present {
			return absent
		}
		labels = append(labels, label)
		return int32(len(labels) - 1)
	}
	for i, v := range c.Values {
		if c.categorical() && !math.IsNaN(v) {
			if ofCategory[int(v)] == 0 {
				ofCategory[int(v)] = 1 + enter(v)
			}
			index[i] = ofCategory[int(v)] - 1
			continue
		}
		k, seen := ofValue[math.Float64bits(v)]
		if !seen {
			k = enter(v)
			ofValue[math.Float64bits(v)] = k
		}
		index[i] = k
	}
	return labels, index
}

// spread returns for each row the value of its label, given the indices that distinct returns.
func spread(values []float64, index []int32) []float64 {
	out := make([]float64, len(index))
	for i, k := range index {
		out[i] = math.NaN()
		if k != absent {
			out[i] = values[k]
		}
	}
	return out
}

// asCategories returns a copy of c whose categories are the labels that occur in it, sorted.
func (c *Column) asCategories() Column {
	out := Column{Name: c.Name, fromFile: c.fromFile, declared: c.declared, words: c.words, respelled: c.respelled}
	labels, index := c.distinct()
	category := make([]float64, len(labels))
	for _, k := range labelOrder(labels) {
		n := len(out.Categories)
		if n == 0 || out.Categories[n-1] != labels[k] {
			out.Categories = append(out.Categories, labels[k])
		}
		category[k] = float64(len(out.Categories) - 1)
	}
	out.Values = spread(category, index)
	for i, k := range index {
		if k == absent && homonymAt(c.Values[i]) != "" {
			out.Values[i] = c.Values[i]
		}
	}
	return out
}

// asNumbers returns c as a column of numbers, sharing the values if it is one already.
// The advice ends the error for a cell that is not a number.
func (c *Column) asNumbers(advice option.Phrase) (Column, error) {
	if c.categorical() {
		return c.parseLabels(advice)
	}
	if len(c.words) == 0 {
		return *c, nil
	}
	for i, v := range c.Values {
		if w, ok := c.wordAt(v); ok {
			return Column{}, w.notNumber(c.Name, i+1, advice)
		}
	}
	return *c, nil
}

// parseLabels is asNumbers for a column of categories.
func (c *Column) parseLabels(advice option.Phrase) (Column, error) {
	out := Column{Name: c.Name, Values: slices.Clone(c.Values)}
	for i, v := range c.Values {
		label, present := c.label(v)
		if !present {
			continue
		}
		number, ok := parseNumberOrTruth(label)
		if !ok {
			return Column{}, c.findWord(label).notNumber(c.Name, i+1, advice)
		}
		out.Values[i] = number
	}
	return out, nil
}

// checkValues finds a column that its file could not give, and the values that only a table made by hand can hold.
func (c *Column) checkValues() error {
	if err := c.declared.CheckReadable(c.Name); err != nil {
		return err
	}
	if !c.categorical() && c.isComplete() {
		return nil
	}
	for i, v := range c.Values {
		if !c.categorical() && !math.IsInf(v, 0) {
			continue
		}
		var reason error
		switch {
		case math.IsInf(v, 0):
			reason = fmt.Errorf("%v is not a finite number", v)
		case c.categorical() && !math.IsNaN(v) && !c.isCategoryIndex(v):
			reason = fmt.Errorf("%v is not a category index from 0 to %d", v, len(c.Categories)-1)
		default:
			continue
		}
		return &CellError{Row: i + 1, Column: c.Name, Text: fmt.Sprint(v), Err: reason}
	}
	return nil
}

// isComplete is a quick test that every value is finite. It also fails if their sum overflows.
func (c *Column) isComplete() bool { return numeric.IsFinite(floats.Sum(c.Values)) }

func (c *Column) isCategoryIndex(v float64) bool {
	return 0 <= v && v < float64(len(c.Categories)) && numeric.IsWhole(v)
}

// formatNumber spells whole numbers without an exponent, as labels are usually written.
func formatNumber(v float64) string {
	const largestPlain = 1e21
	if numeric.IsWhole(v) && math.Abs(v) < largestPlain {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// parseNumberOrTruth reads a cell of a column that has to hold numbers.
func parseNumberOrTruth(cell string) (float64, bool) {
	v, ok := celltext.ParseNumber(cell)
	if ok {
		return v, true
	}
	return celltext.ParseTruth(cell)
}
