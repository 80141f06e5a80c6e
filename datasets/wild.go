package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// warnOfOddNumbers points out a column that varies only by rounding, or has cells that are surely mistakes.
func (d *Dataset) warnOfOddNumbers(f *field) {
	const suspectRatio = 30 // a cell nearer than this, in reaches of the others, may be the end of an honest tail
	present := make([]float64, 0, d.Len())
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, r := range d.rows {
		v := f.Values[r]
		if !math.IsNaN(v) {
			present = append(present, v)
			lo = min(lo, v)
			hi = max(hi, v)
		}
	}
	if lo >= hi {
		return
	}
	if differByRounding(lo, hi) {
		d.warnf("column %q is constant but for rounding", f.Name)
		return
	}
	centre := median(sampleOf(present))
	reach := ordinaryReach(present, centre)
	isSuspect := func(r int) bool { return distance(f.Values[r], centre) > suspectRatio*reach }
	if reach > 0 && slices.ContainsFunc(d.rows, isSuspect) {
		d.warn(wildWarning(f, slices.DeleteFunc(slices.Clone(d.rows), func(r int) bool { return !isSuspect(r) })))
	}
}

// wildWarning names the first of some cells of a column.
func wildWarning(f *field, rows []int) string {
	more := ""
	if len(rows) > 1 {
		more = ", as with " + plural.Count(len(rows)-1, "later cell")
	}
	return fmt.Sprintf("data row %d, column %q: %.15g is far from the other values%s; if it marks a missing value, use Options.Missing",
		rows[0]+1, f.Name, f.Values[rows[0]], more)
}
