package trialfile

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A tally counts the cells that one warning is about, and keeps the first as an example.
type tally struct {
	count int
	first cell
}

func (t *tally) add(c cell) {
	if t.count == 0 {
		t.first = c
	}
	t.count++
}

func (r *reader) warnOfRows() {
	for _, leftOut := range []struct {
		tally
		reason string
	}{
		{r.notOffered, "with a value that its variable does not take"},
		{r.notPositive, "with a value that a log scale cannot hold"},
		{r.pointless, "with a value but no variables"},
	} {
		if leftOut.count > 0 {
			r.warn(warning.Skipped, "left out %s %s, such as %.60q in %v",
				plural.Count(leftOut.count, "row"), leftOut.reason, leftOut.first.text, leftOut.first)
		}
	}
	if t := r.partial; t.count > 0 {
		r.warn(warning.Missing, "took %s with only some of the results as pending; %v is empty", plural.Count(t.count, "row"), t.first)
	}
	if t := r.guessed; t.count > 0 {
		v, _, _ := r.layout.decimal.parse(t.first.text)
		r.warn(warning.Guess, "%v: %q was read as %v; if that is wrong, write such numbers with no sign for thousands, "+
			"and with more or fewer than three decimals", t.first, t.first.text, v)
	}
}

// warnOfNotes tells of other columns that every row fills. They may be variables that the caller has forgotten.
func (r *reader) warnOfNotes(rows []records.Record) {
	if len(rows) < 2 {
		return
	}
	var full []string
	for j, name := range r.layout.header {
		hasGap := slices.ContainsFunc(rows, func(rec records.Record) bool { return rec.Cells[j] == "" })
		if name != "" && !hasGap && !slices.Contains(r.layout.places, j) {
			full = append(full, name)
		}
	}
	if full != nil {
		r.warn(warning.Ignored, "took %s for notes, which the search does not use; a variable needs Command.Variables", plural.List(full))
	}
}
