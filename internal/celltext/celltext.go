// Package celltext says what the text of one cell is: a number, a word or a missing value.
//
// The file readers use it to find the table in a file, and package datasets to fill its columns,
// so the two always agree.
package celltext

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Kind is a class of cell.
type Kind int

// The kinds of cell.
const (
	Missing  Kind = iota // "", "?", "NA" and their like
	Number               // a finite number
	Infinite             // "inf", or a number too large for a float64
	Word                 // any other text
)

// Parse returns the value and the kind of a cell. The value is NaN unless the kind is Number.
// The spellings in missing count as missing values besides the usual ones.
func Parse(cell string, missing []string) (float64, Kind) {
	if slices.Contains(missing, cell) {
		return math.NaN(), Missing
	}
	v, isPlain := parsePlain(cell)
	switch {
	case isPlain:
		return v, Number
	case marksMissing(cell):
		return math.NaN(), Missing
	case !mayBeNumber(cell):
		return math.NaN(), Word
	}
	v, err := strconv.ParseFloat(cell, 64)
	switch {
	case strings.Contains(cell, "_"): // Go would read the label 1_2 as 12
		return math.NaN(), Word
	case math.IsInf(v, 0):
		return math.NaN(), Infinite
	case err != nil:
		return math.NaN(), Word
	case math.IsNaN(v):
		return math.NaN(), Missing
	}
	return v, Number
}

// mayBeNumber rules out most words by their first byte, which spares strconv the making of an error.
func mayBeNumber(cell string) bool { return strings.IndexByte("0123456789+-.iInN", cell[0]) >= 0 }

// ParseTruth reads TRUE as 1 and FALSE as 0, in any case, as a spreadsheet stores them.
func ParseTruth(cell string) (float64, bool) {
	if strings.EqualFold(cell, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(cell, "false")
}

// KindOf returns the kind that Parse finds.
func KindOf(cell string, missing []string) Kind {
	_, kind := Parse(cell, missing)
	return kind
}

// ParseNumber returns the value of a cell, and whether it is a finite number.
func ParseNumber(cell string) (float64, bool) {
	v, kind := Parse(cell, nil)
	return v, kind == Number
}

// marksMissing reports whether cell is a usual spelling of a missing value, or a spreadsheet's error.
func marksMissing(cell string) bool {
	switch cell {
	case "", "?", "NA", "N/A", "n/a", "<NA>", "NULL", "null",
		"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!":
		return true
	}
	return false
}

// FewLevels is the most values in a short scale, such as 2, 3, 4, 5more.
const FewLevels = 12

// IsShortScale reports whether some cells have few different values, which occur at least twice on average.
func IsShortScale(levels, cells int) bool { return levels <= min(FewLevels, cells/2) }

// Repeats reports whether any value occurs twice among cells.
func Repeats[T cmp.Ordered](cells []T) bool {
	sorted := slices.Sorted(slices.Values(cells))
	return len(slices.Compact(sorted)) < len(cells)
}

// Format spells a number in full, and leaves the cell empty for NaN.
func Format(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
