package datasets

import (
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file applies the user's spellings of a missing value, and takes back the usual ones where they are labels.

// withMissing returns t with the given spellings as missing values in the columns made by hand, and remembers them as Read does,
// so that a model applies them to new data. To a file's columns Read has applied its own, which here match by value too.
// It reports whether that changed any.
func (t *Table) withMissing(spellings []string, v versions.Version) (_ *Table, changed bool) {
	if len(spellings)+len(t.format.Missing) == 0 {
		return t, false
	}
	out := *t
	out.Columns = slices.Clone(t.Columns)
	out.format.Missing = slices.Clone(t.format.Missing)
	for j, c := range t.Columns {
		switch {
		case c.checkValues() != nil: // which is reported later, unless the column is dropped
		case !c.fromFile:
			out.Columns[j], _ = c.withMissing(spellings, v)
		case versions.ReadsMissingMarks.In(v):
			var found bool
			out.Columns[j], found = c.withMissing(t.format.Missing, v)
			changed = changed || found
		}
	}
	hasHandMade := slices.ContainsFunc(t.Columns, func(c Column) bool { return !c.fromFile })
	for _, spelling := range spellings {
		if hasHandMade && !slices.Contains(out.format.Missing, spelling) {
			out.format.Missing = append(out.format.Missing, spelling)
		}
	}
	return &out, changed
}

// withMissing returns c with the given spellings as missing values, and reports whether it had any. Its values must be valid.
func (c *Column) withMissing(spellings []string, v versions.Version) (_ Column, found bool) {
	out := *c
	if len(spellings) == 0 || c.dated != nil {
		return out, false
	}
	// Numbers that come from no file have no spelling, so for them "-99.0" has always stood for the value -99.
	byValue := !c.fromFile && !c.categorical() || c.fromFile && !c.declared.Literal && versions.ReadsMissingMarks.In(v)
	numbers := numbersAmong(spellings)
	isMissing := func(label string) bool {
		value, isNumber := celltext.ParseNumber(label)
		return slices.Contains(spellings, label) || byValue && isNumber && slices.Contains(numbers, value)
	}
	for i, value := range c.Values {
		isOtherNumber := !c.categorical() && !math.IsNaN(value) && !slices.Contains(numbers, value)
		if isOtherNumber {
			continue
		}
		label, present := c.label(value)
		if !present || !isMissing(label) {
			continue
		}
		if !found {
			out.Values = slices.Clone(c.Values)
			found = true
		}
		out.Values[i] = math.NaN()
	}
	return out, found
}

// numbersAmong returns the values of those cells that are numbers.
func numbersAmong(cells []string) []float64 {
	var numbers []float64
	for _, cell := range cells {
		v, ok := celltext.ParseNumber(cell)
		if ok {
			numbers = append(numbers, v)
		}
	}
	return numbers
}

// homonyms are the usual spellings of a missing value that can be labels too: North America, not applicable, a null result, a name.
var homonyms = [...]string{"NA", "N/A", "n/a", "NULL", "null", "Nan", "NAN"}

// A cell with one of them is stored as a NaN whose payload is its index, as a word is.
const homonymTag = 0x7ffd_0000 << 32

// missingValue returns the NaN that stands for a missing cell.
func missingValue(cell string) float64 {
	i := slices.Index(homonyms[:], cell)
	if i < 0 {
		return math.NaN()
	}
	return math.Float64frombits(homonymTag | uint64(i))
}

// homonymAt returns the one that v stands for, or "".
func homonymAt(v float64) string {
	i := math.Float64bits(v) - homonymTag
	if i >= uint64(len(homonyms)) {
		return ""
	}
	return homonyms[i]
}

// withHomonyms returns c as categories, with the missing cells whose spelling isLabel accepts among them.
// It reports whether there were any.
func (c *Column) withHomonyms(isLabel func(string) bool) (_ Column, found bool) {
	accepts := func(v float64) bool { return homonymAt(v) != "" && isLabel(homonymAt(v)) }
	if !slices.ContainsFunc(c.Values, accepts) {
		return *c, false
	}
	out := c.asCategories()
	first := len(out.Categories)
	out.Categories = append(out.Categories, homonyms[:]...)
	for i, v := range c.Values {
		if accepts(v) {
			out.Values[i] = float64(first + slices.Index(homonyms[:], homonymAt(v)))
		}
	}
	return out.asCategories(), true
}

// settleHomonyms makes labels of cells such as NA in a column of categories that is kept by name.
// Otherwise it warns where they would be missed: in a target, whose rows are dropped, and among codes such as EU.
func (d *Dataset) settleHomonyms(f *field, r roles, isTarget bool) {
	if !f.categorical() || f.hasOnlyNumerals() || !versions.ReadsMissingMarks.In(d.format.version()) {
		return
	}
	if slices.Contains(r.keptByName, f.position) {
		var found bool
		f.Column, found = f.withHomonyms(func(string) bool { return true })
		d.reinterpreted = d.reinterpreted || found
		return
	}
	spelling, cells := "", 0
	for _, v := range f.Values {
		homonym := homonymAt(v)
		if homonym != "" && (cells == 0 || homonym == spelling) {
			spelling = homonym
			cells++
		}
	}
	isCode := func(label string) bool {
		return len(label) == len("NA") && label == strings.ToUpper(label) && !celltext.IsNumeral(label)
	}
	if cells > 0 && (isTarget || spelling == "NA" && slices.ContainsFunc(f.Categories, isCode)) {
		d.warnf(warning.Missing, "column %q has %q in %s, which counts as missing; if it is a label, name the column in Options.Keep",
			f.Name, spelling, plural.Count(cells, "row"))
	}
}

// restoreLabels takes back the cells of new data, such as NA, that were read as missing but are labels of the model.
func (f *field) restoreLabels(known []string, trained fileFormat) {
	isKnown := func(label string) bool { return slices.Contains(known, label) }
	if slices.ContainsFunc(homonyms[:], isKnown) && versions.ReadsMissingMarks.In(trained.version()) {
		f.Column, _ = f.withHomonyms(isKnown)
	}
}
