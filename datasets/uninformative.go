package datasets

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file finds the inputs that would teach a network nothing, or the wrong thing.

const (
	// minEvidence is the number of rows below which distinct values are no sign of an identifier.
	minEvidence = 20
	// minNamedEvidence takes its place for a column that is named like one.
	minNamedEvidence = 5
)

// dropUninformative leaves out the inputs that are constant, identifiers or free text,
// unless the options keep them or no others would be left.
func (d *Dataset) dropUninformative(r roles) {
	var varying []field
	var constant []string
	for _, f := range d.inputs {
		if !r.keeps(&f) && !d.tellsTime(&f) && d.isConstant(&f.Column) {
			constant = append(constant, f.Name)
		} else {
			varying = append(varying, f)
		}
	}
	if len(varying) == 0 && d.sampling.Lags == 0 {
		if d.Len() >= minEvidence {
			d.warnf(warning.Suspect, "no input varies, so there is nothing to learn from")
		}
		return
	}
	d.inputs = d.withoutIdentifiers(varying, r)
	if len(constant) > 0 {
		d.warn(constantWarning(constant))
	}
}

// isConstant reports whether c would be encoded alike in every row.
func (d *Dataset) isConstant(c *Column) bool {
	var first float64
	present := 0
	for _, r := range d.rows {
		v := c.Values[r]
		if math.IsNaN(v) {
			continue
		}
		if present == 0 {
			first = v
		} else if v != first {
			return false
		}
		present++
	}
	if present == 0 || present == d.Len() {
		return true
	}
	// A tick or nothing, as in "x", "", "x", is a real input, whereas a missing number becomes the median.
	// A single number shows no pattern either way.
	return present > 1 && !c.categorical()
}

func constantWarning(names []string) Warning {
	return warning.New(warning.Skipped, "left out %s (%s); see Options.Keep",
		plural.Count(len(names), "constant or empty column"), plural.List(names))
}

// withoutIdentifiers returns the inputs that are neither identifiers nor free text or, if there are none, all of them.
func (d *Dataset) withoutIdentifiers(inputs []field, r roles) []field {
	var useful []field
	var warnings []Warning
	for _, f := range inputs {
		verdict := informative
		if !r.keeps(&f) {
			verdict = d.judgeInput(&f)
		}
		switch verdict {
		case informative:
			useful = append(useful, f)
			if !r.keeps(&f) && len(inputs) > 1 && d.numbersRuns(&f) {
				d.warnf(warning.Leakage, "column %q seems to number the runs or rows, and is used as an input; "+
					"if it is no measurement, leave it out with Options.Drop (it is column %d)", f.Name, f.position+1)
			}
		case suspect:
			useful = append(useful, f)
			d.warnf(warning.Leakage, "column %q may be an identifier; if so, leave it out with Options.Drop (it is column %d)",
				f.Name, f.position+1)
		default:
			warnings = append(warnings,
				warning.New(warning.Skipped, "left out column %q, which looks like %s; use Options.Keep to keep it", f.Name, verdict))
		}
	}
	if len(useful) == 0 && d.sampling.Lags == 0 {
		return inputs
	}
	d.warn(warnings...)
	return useful
}

// An inputVerdict says what an input looks like, in the words of a warning.
type inputVerdict string

const (
	informative inputVerdict = "a measurement"
	suspect     inputVerdict = "a possible identifier" // kept, with a warning
	identifier  inputVerdict = "an identifier"
	rowNumber   inputVerdict = "a row number"
	freeText    inputVerdict = "an identifier or free text"
)

func (d *Dataset) judgeInput(f *field) inputVerdict {
	if f.dated != nil || d.tellsTime(f) {
		return informative
	}
	if !f.categorical() {
		return d.judgeNumbers(f)
	}
	if d.looksLikeFreeText(f) {
		return freeText
	}
	return informative
}

// looksLikeFreeText reports whether the categories of f hardly repeat, as with names or remarks: there are over
// 3 for every 4 cells or, if they are too many to encode anyway, over 1 for every 2.
func (d *Dataset) looksLikeFreeText(f *field) bool {
	distinct := len(f.categoriesIn(d.rows))
	present := d.Len() - d.countMissing(&f.Column)
	if distinct > maxCategories {
		return 2*distinct > present
	}
	return distinct >= minEvidence && 4*distinct > 3*present
}

// judgeNumbers looks for identifiers among whole numbers. It reads every row of the table,
// since those without a target were numbered too.
func (d *Dataset) judgeNumbers(f *field) inputVerdict {
	const minSampleNumber = 10_000
	n := len(f.Values)
	low, high, whole := wholeRange(f.Values)
	if !whole || n < minNamedEvidence {
		return informative
	}
	isFirst := f.position == 0
	// pandas writes its index first, under an empty name.
	unnamedIndex := isFirst && f.Name == defaultName(0)
	idName := isIDName(f.Name) || unnamedIndex
	namedLikeID := d.header && idName
	// As many values fit between the lowest and the highest as there are rows: 1 to 150, in any order.
	consecutive := n >= minEvidence && high-low == float64(n-1)
	// Many a table without a header starts with a sample number such as 1000025.
	firstWithoutHeader := isFirst && !d.header
	likeSampleNumbers := firstWithoutHeader && n >= minEvidence && low >= minSampleNumber
	if !namedLikeID && !consecutive && !likeSampleNumbers {
		return informative
	}

	distinct := countDistinct(f.Values)
	allDistinct := distinct == n
	mostlyDistinct := 5*distinct >= 4*n
	switch {
	case allDistinct && namedLikeID:
		return identifier
	case allDistinct && consecutive:
		return d.judgeCounter(f.Name, low)
	case mostlyDistinct && !consecutive:
		return suspect
	}
	return informative
}

// judgeCounter judges an input that holds each whole number from start on once. It may number the rows,
// which gives the class away in a sorted file, or be the axis of a curve, such as x or year.
func (d *Dataset) judgeCounter(name string, start float64) inputVerdict {
	startsLikeRows := start == 0 || start == 1
	isAxis := isAxisName(name)
	switch {
	case d.task == Classify && startsLikeRows && !isAxis:
		return rowNumber
	case len(d.inputs) == 1:
		return informative
	case d.task == Classify || !isAxis:
		return suspect
	}
	return informative
}

// wholeRange returns the lowest and the highest of values, if all are whole numbers.
func wholeRange(values []float64) (low, high float64, whole bool) {
	low = math.Inf(1)
	high = math.Inf(-1)
	for _, v := range values {
		if !numeric.IsWhole(v) {
			return 0, 0, false
		}
		low = min(low, v)
		high = max(high, v)
	}
	return low, high, true
}

func countDistinct(values []float64) int {
	sorted := slices.Sorted(slices.Values(values))
	return len(slices.Compact(sorted))
}

// isIDName reports whether name is like #, index, Serial No., patient_id, PassengerId or PatientID, but not ACID.
func isIDName(name string) bool {
	words := wordsOf(name)
	switch strings.Join(words, " ") {
	case "index", "idx", "row", "rownames", "rownumber", "row number", "no", "nr", "key", "serial", "serial no", "unnamed":
		return true
	}
	if name == "#" || slices.Contains(words, "id") || strings.HasSuffix(name, "Id") {
		return true
	}
	allCapitals := name == strings.ToUpper(name)
	return strings.HasSuffix(name, "ID") && !allCapitals
}

// wordsOf returns the runs of letters in a name, in lower case.
func wordsOf(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
}

func isAxisName(name string) bool {
	switch strings.ToLower(name) {
	case "x", "t", "k", "time", "step", "year", "month", "week", "day", "hour":
		return true
	}
	return false
}
