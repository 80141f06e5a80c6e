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
	lo, hi := extremes(f.Values)
	if lo >= hi {
		return
	}
	if differByRounding(lo, hi) {
		d.warnf("column %q is constant but for rounding", f.Name)
		return
	}
	sample := slices.DeleteFunc(sampleOf(f.Values), math.IsNaN)
	if len(sample) == 0 {
		return
	}
	centre := median(sample)
	reach := ordinaryReach(f.Values, centre)
	if reach == 0 {
		return
	}
	var suspects []int
	for _, r := range d.rows {
		if distance(f.Values[r], centre) > suspectRatio*reach {
			suspects = append(suspects, r)
		}
	}
	if len(suspects) > 0 {
		d.warn(wildWarning(f, suspects))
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
