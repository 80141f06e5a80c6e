package records

import (
	"errors"
	"io"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file finds where a table ends, if a blank row parts it from notes or from a second table:
//
//	size,mass,kind          the header
//	1.5,1200,p              the body
//
//	About the columns       a note
//	size,outer,in cm

// maxEpilogue is the number of rows below a gap from which it is told whether the table goes on.
const maxEpilogue = 100

// findEnd returns the number of rows above the end of the first table.
func (r *Reader) findEnd(rows []Record) int {
	const fewestRows = 4
	if !r.findsEdges() {
		return len(rows)
	}
	start := 0
	if !r.startKnown {
		start = r.findStart(slices.Clone(rows))
	}
	for end := start + fewestRows; end < len(rows); end++ {
		if !mayFollowTable(rows[end]) || rows[end].hasCellsOf(rows[start]) {
			continue
		}
		b := describeBody(rows[start:end], r.options.Missing)
		if b.endsAbove(rows[end:min(end+maxEpilogue, len(rows))], rows[start]) {
			return end
		}
	}
	return len(rows)
}

// findsEdges reports whether notes, other tables and further rows of names are told from data.
func (r *Reader) findsEdges() bool {
	return !r.format.HasNames() && versions.FindsTableEdges.In(r.options.Version)
}

// mayFollowTable reports whether rec is below a gap, and has neither numbers nor dates.
func mayFollowTable(rec Record) bool {
	if !rec.afterGap || rec.startsWithComment() {
		return false
	}
	for j, cell := range rec.Cells {
		if celltext.IsAmount(cell) || rec.hasDate(j) {
			return false
		}
	}
	return true
}

// endsAbove reports whether some rows are no part of the table with the given first row. They are if one of them is a header,
// or if none looks like data and one could be none. So a mere caption between two groups of rows loses no data.
func (b body) endsAbove(rows []Record, head Record) bool {
	alien := false
	for _, rec := range rows {
		c := b.count(rec)
		names := rec.Cells[:rec.Filled()]
		repeatsHead := c.cells > 1 && rec.hasCellsOf(head)
		misfits := c.titles > 1 || len(names) > b.width || c.titles == 1 && len(names) < b.width
		isHeader := c.numbers == 0 && c.words > 1 && misfits && !celltext.Repeats(names)
		switch {
		case repeatsHead, isHeader:
			return true
		case c.cells > 1 && len(names) <= len(head.Cells) && b.couldHold(rec):
			return false
		}
		alien = alien || !b.couldHold(rec) || len(rec.Cells) < b.width && !rec.ragged
	}
	return alien
}

// endIfEpilogue reads on from a row that may follow the table. If it does, the rest of the file is skipped, and the error is io.EOF.
func (r *Reader) endIfEpilogue(first Record) error {
	rows := []Record{first}
	for len(rows) < maxEpilogue {
		rec, err := r.nextContentRow()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		rows = append(rows, rec.Clone())
	}
	if !r.body.endsAbove(rows, r.head) {
		r.ahead = append(rows[1:], r.ahead...)
		return nil
	}
	skipped := len(rows)
	for {
		_, err := r.nextContentRow()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		skipped++
	}
	r.notes.addf(warning.Skipped, "skipped %s below the table, from %v; to read from there, set Options.Skip to %d",
		plural.Count(skipped, "row"), first, first.Line-1)
	return io.EOF
}
