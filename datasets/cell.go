package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

type cellKind int

const (
	missingCell cellKind = iota
	numberCell
	infiniteCell
	wordCell
)

// parseCell says what a cell holds. The value is NaN unless that is a finite number.
func parseCell(cell string, missing []string) (float64, cellKind) {
	if cell == "" || cell == "?" || cell == "NA" || slices.Contains(missing, cell) {
		return math.NaN(), missingCell
	}
	v, err := strconv.ParseFloat(cell, 64)
	switch {
	case math.IsInf(v, 0):
		return math.NaN(), infiniteCell
	case err != nil:
		return math.NaN(), wordCell
	case math.IsNaN(v):
		return math.NaN(), missingCell
	}
	return v, numberCell
}

func parseNumber(cell string) (float64, bool) {
	v, kind := parseCell(cell, nil)
	return v, kind == numberCell
}

// formatNumber spells whole numbers without an exponent, as labels are usually written.
func formatNumber(v float64) string {
	if isWhole(v) && math.Abs(v) < 1e21 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

func isWhole(v float64) bool { return v == math.Trunc(v) }

// compareLabels puts numbers first, by value, and then words.
func compareLabels(a, b string) int {
	x, aNumber := parseNumber(a)
	y, bNumber := parseNumber(b)
	switch {
	case aNumber && bNumber:
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
	case aNumber:
		return -1
	case bNumber:
		return 1
	}
	return cmp.Compare(a, b)
}

// A labelIndex finds a label by its spelling or else by its value, so that "1.0" finds "1".
type labelIndex struct {
	byText  map[string]int
	byValue map[float64]int
}

func newLabelIndex(labels []string) labelIndex {
	x := labelIndex{make(map[string]int, len(labels)), map[float64]int{}}
	for i, label := range slices.Backward(labels) {
		x.byText[label] = i
		if v, ok := parseNumber(label); ok {
			x.byValue[v] = i
		}
	}
	return x
}

func (x labelIndex) find(label string) (int, bool) {
	if i, ok := x.byText[label]; ok {
		return i, true
	}
	v, _ := parseNumber(label)
	i, ok := x.byValue[v]
	return i, ok
}

// A word is a cell that is neither a finite number nor missing, and the line where it first occurs.
type word struct {
	text string
	line int // 0 in a table that was not read from a file
}

// notNumber reports the word in a column that has to hold numbers.
func (w word) notNumber(column, advice string) error {
	where := fmt.Sprintf("column %q", column)
	if w.line > 0 {
		where = fmt.Sprintf("line %d, %s", w.line, where)
	}
	what := "a number"
	if _, kind := parseCell(w.text, nil); kind == infiniteCell {
		what = "a finite number"
	}
	if w.line == 1 {
		advice += "; -header yes if this line holds names"
	}
	return fmt.Errorf("%s: %.60q is not %s (%s)", where, w.text, what, advice)
}

const (
	adviseMissing     = "use -na if it marks a missing value"
	adviseCategorical = adviseMissing + ", or -categorical if the column holds categories"
)

var errNoRows = errors.New("there are no data rows (use -header no if the first row is data)")

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// inFile puts the name of the data before an error.
func inFile(name string, err error) error {
	if name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}
