package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file settles the columns that are neither plain numbers nor plain categories.

// maxCategories is the most categories that an input may have. It is listed in docs/reference/data.md.
const maxCategories = 1000

// settleType leaves f with sorted categories or with numbers alone.
func (f *field) settleType(r roles) error {
	if !r.isCategorical(f) && !f.categorical() {
		return f.makeNumeric(adviseCategorical)
	}
	amount, isAmounts := f.firstAmount(r)
	if isAmounts {
		return amount.notNumber(f.Name, 0, option.Phrase("use Options.Categorical if the column holds categories"))
	}
	f.Column = f.asCategories()
	return nil
}

// firstAmount reports whether f holds numbers that pass for words because of how they are written:
// whether most of its different words are like 5%, $5 or 1,234.
func (f *field) firstAmount(r roles) (first word, isAmounts bool) {
	amounts := 0
	for _, w := range f.words {
		if !celltext.IsAmount(w.text) {
			continue
		}
		if amounts == 0 {
			first = w
		}
		amounts++
	}
	guessed := !r.isCategorical(f) && !f.declared.Categories && !f.declared.Levels
	return first, guessed && 2*amounts > len(f.words)
}

// settleInputTypes is settleType for the inputs. One that fails it need not stop the run, as long as another is left.
func (d *Dataset) settleInputTypes(r roles, o Options) error {
	var usable []field
	var firstErr error
	for _, f := range d.inputs {
		err := f.settleType(r)
		if err == nil {
			usable = append(usable, f)
			continue
		}
		firstErr = cmp.Or(firstErr, err)
		amount, isAmounts := f.firstAmount(r)
		switch {
		case isAmounts && celltext.IsNumeral(amount.text), f.hasInfinity():
			return err // a wrong decimal mark may affect other columns too
		case isAmounts:
			d.warnf(warning.Skipped,
				"left out column %q, which holds amounts such as %v; "+
					"write them with one unit and one decimal mark, or use Options.Decimal or Options.Categorical",
				f.Name, amount)
		case d.isShortScale(&f):
			d.warnf(warning.Guess, "column %q has %v among a few numbers, and was read as categories; %s",
				f.Name, f.words[0], adviseMissing)
			f.Column = f.asCategories()
			usable = append(usable, f)
		case len(f.words) <= fewMarkers:
			return err // measurements with a typo, or with marks of missing values, are worth fixing
		case r.keeps(&f):
			f.Column = f.asCategories()
			usable = append(usable, f)
		default:
			d.warnf(warning.Skipped,
				"left out column %q as free text: it mixes numbers with words such as %v; use Options.Categorical to keep it",
				f.Name, f.words[0])
		}
	}
	if len(usable) == 0 && o.Lags == 0 {
		return firstErr
	}
	d.inputs = usable
	return nil
}

// String names the word in a warning.
func (w word) String() string {
	if w.line == 0 {
		return fmt.Sprintf("%.60q", w.text)
	}
	return fmt.Sprintf("%.60q on line %d", w.text, w.line)
}

func (c *Column) hasInfinity() bool {
	return slices.ContainsFunc(c.words, func(w word) bool { return celltext.KindOf(w.text, nil) == celltext.Infinite })
}

// isShortScale reports whether f has few different numbers and words, which occur twice on average.
func (d *Dataset) isShortScale(f *field) bool {
	_, hasNotation := d.format.Notations[f.Name]
	return !hasNotation && celltext.IsShortScale(len(f.spellings)+len(f.words), d.Len())
}

// limitCategories keeps the commonest categories of f, if it has too many. The others count as missing.
func (d *Dataset) limitCategories(f *field) {
	if len(f.Categories) <= maxCategories {
		return
	}
	d.warnf(warning.Missing,
		"column %q has %d categories, past the limit of %d; the rarest count as missing (see Options.Drop and Options.Group)",
		f.Name, len(f.Categories), maxCategories)
	counts := f.countCategories(d.valuesOf(&f.Column))
	order := sequence(len(counts))
	slices.SortStableFunc(order, func(a, b int) int { return counts[b] - counts[a] })
	isRare := make([]bool, len(counts))
	for _, k := range order[maxCategories:] {
		isRare[k] = true
	}
	f.Values = slices.Clone(f.Values)
	for r, v := range f.Values {
		if !math.IsNaN(v) && isRare[int(v)] {
			f.Values[r] = math.NaN()
		}
	}
	f.Column = f.asCategories()
}

// countCategories returns how many of some values of c are in each of its categories.
func (c *Column) countCategories(values []float64) []int {
	counts := make([]int, len(c.Categories))
	for _, v := range values {
		if !math.IsNaN(v) {
			counts[int(v)]++
		}
	}
	return counts
}
