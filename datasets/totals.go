package datasets

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// dropTotals returns the number of the rows of t that are above any totals.
func (d *Dataset) dropTotals(t *Table, rows int, o Options) int {
	above, first := t.aboveTotals(rows)
	if above < rows {
		d.warnf(warning.Skipped, "skipped %s of totals or notes at the end, from line %d (%.40q)",
			plural.Count(rows-above, "row"), first.line, first.text)
	}
	if !o.keepsAll() && t.endsInTotals(above, d.format.version()) {
		d.warnf(warning.Skipped, "skipped 1 row of totals: the last row holds the sums of the others; use Options.Keep = all if it is data")
		return above - 1
	}
	return above
}

// aboveTotals returns the number of rows above the last few that start with a word such as Total, and the first such word.
// One that occurs in an earlier row too, as "sum" does among "mean" and "max", is a category.
func (t *Table) aboveTotals(rows int) (above int, first word) {
	above = rows
	for above > max(rows-records.MaxFooter, 1) && len(t.Columns) > 1 && !t.kind.HasNames() {
		c := t.firstFilled(above - 1)
		if c == nil || !c.fromFile || !c.categorical() || !c.isCategoryIndex(c.Values[above-1]) {
			break
		}
		v := c.Values[above-1]
		label, _ := c.label(v)
		if !records.IsTotal(label) || slices.Contains(c.Values[:above-1], v) {
			break
		}
		first = c.findWord(label)
		above--
	}
	return above, first
}

// firstFilled returns the first column with a value in row r, or nil.
func (t *Table) firstFilled(r int) *Column {
	for j := range t.Columns {
		if !math.IsNaN(t.Columns[j].Values[r]) {
			return &t.Columns[j]
		}
	}
	return nil
}

// warnOfSubtotals points out a word such as Total in the first column, among labels that hardly repeat.
func (d *Dataset) warnOfSubtotals(t *Table) {
	c := &t.Columns[0]
	k := slices.IndexFunc(c.Categories, records.IsTotal)
	if k < 0 || !c.fromFile || t.kind.HasNames() || !slices.Contains(c.Values, float64(k)) {
		return
	}
	cells := 0
	for _, v := range c.Values {
		if v == float64(k) {
			cells++
		}
	}
	const fewRows = 3
	ordinaryCategory := len(c.Values) > fewRows*len(c.Categories) && 2*cells*len(c.Categories) > len(c.Values)
	if !ordinaryCategory {
		w := c.findWord(c.Categories[k])
		d.warnf(warning.Guess, "line %d (%.40q) may hold totals or a note, but was read as data", w.line, w.text)
	}
}

// endsInTotals reports whether the last of the rows holds the sums of the others,
// in two columns or more and in most that it fills with numbers. Unlike a row that starts
// with "Total", such a row has nothing else to show for it.
func (t *Table) endsInTotals(rows int, v versions.Version) bool {
	var sums, others int
	for j := range t.Columns {
		c := t.Columns[j]
		if versions.ReadsNotations.In(v) && c.fromFile && (!c.categorical() || c.isCategoryIndex(c.Values[rows-1])) {
			c = c.withAmounts(rows-1, t.mark)
		}
		last := c.Values[rows-1]
		if c.categorical() || math.IsNaN(last) {
			continue
		}
		if looksLikeSum(last, c.Values[:rows-1]) {
			sums++
		} else {
			others++
		}
		if 2*others >= len(t.Columns) {
			return false
		}
	}
	return sums >= 2 && sums > others
}

// looksLikeSum reports whether total is the sum of values, and is unlikely to be so by chance, as in 1, 2, 3.
func looksLikeSum(total float64, values []float64) bool {
	const (
		minTerms  = 4 // that are not zero
		smallSum  = 4
		tolerance = 1e-4 // relative, for a total that was rounded
	)
	if math.Abs(floats.Sum(values)-total) > 2*tolerance*math.Abs(total) { // a quick test for a column without gaps
		return false
	}
	sum := 0.0
	terms := 0
	for _, v := range values {
		if v != 0 && !math.IsNaN(v) {
			sum += v
			terms++
		}
	}
	noAccident := terms >= minTerms && math.Abs(sum) > smallSum
	return noAccident && math.Abs(sum-total) <= tolerance*math.Abs(sum)
}
