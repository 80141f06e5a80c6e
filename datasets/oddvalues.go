package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// oddity returns the warning for a column that spells a label in two ways, varies only by rounding,
// or has cells that are surely mistakes. For any other it returns none.
func (d *Dataset) oddity(f *field) []Warning {
	switch {
	case f.categorical() && f.respelled[0] != "":
		return []Warning{warning.New(warning.Guess, "in column %q, %q and %q are the same number and count as one label",
			f.Name, f.respelled[0], f.respelled[1])}
	case f.categorical():
		return nil
	}
	lo, hi := numeric.Extremes(f.Values)
	if lo >= hi {
		return nil
	}
	if transform.DifferByRounding(lo, hi) {
		return []Warning{warning.New(warning.Suspect, "column %q is constant but for rounding", f.Name)}
	}
	isGross := transform.GrossOutliers(f.Values, lo, hi)
	if isGross == nil && f.dated == nil {
		return slices.Concat(sentinelWarning(f, lo, hi), sentinelWarning(f, hi, lo))
	}
	if isGross == nil {
		return nil
	}
	var suspects []int
	for _, r := range d.rows {
		if isGross(f.Values[r]) {
			suspects = append(suspects, r)
		}
	}
	if len(suspects) == 0 {
		return nil
	}
	return []Warning{outlierWarning(f, suspects)}
}

// sentinelWarning tells of an extreme of f that looks like a code for a missing value, such as -200 among concentrations.
// Such a whole number repeats, among many other values. It is farther from them than they range, or it alone is negative.
func sentinelWarning(f *field, extreme, opposite float64) []Warning {
	const minCells = 3
	if extreme == 0 || !numeric.IsWhole(extreme) {
		return nil
	}
	cells, nearest := 0, opposite
	others := map[float64]bool{}
	for _, v := range f.Values {
		switch {
		case v == extreme:
			cells++
		case math.Abs(v-extreme) < math.Abs(nearest-extreme):
			nearest = v
		}
		if len(others) <= celltext.FewLevels && v != extreme && !math.IsNaN(v) {
			others[v] = true
		}
	}
	standsApart := math.Abs(nearest-extreme) > math.Abs(opposite-nearest)
	onlyNegative := extreme < -1 && nearest >= 0 && opposite > 0
	if cells < minCells || len(others) <= celltext.FewLevels || !standsApart && !onlyNegative {
		return nil
	}
	return []Warning{warning.New(warning.Suspect,
		"column %q has %s in %s, apart from all its other values; if it marks a missing value, use Options.Missing",
		f.Name, formatNumber(extreme), plural.Count(cells, "row"))}
}

// outlierWarning names the first of some cells of a column.
func outlierWarning(f *field, rows []int) Warning {
	more := ""
	if len(rows) > 1 {
		more = ", as with " + plural.Count(len(rows)-1, "later cell")
	}
	return warning.New(warning.Suspect,
		"data row %d, column %q: %s is far from the other values%s; if it marks a missing value, use Options.Missing",
		rows[0]+1, f.Name, spellValue(f.Values[rows[0]], f.dated != nil), more)
}

func spellValue(v float64, isDate bool) string {
	if isDate {
		return unixday.Format(v)
	}
	return fmt.Sprintf("%.15g", v)
}
