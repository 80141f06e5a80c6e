package datasets

import (
	"fmt"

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
