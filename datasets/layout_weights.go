package datasets

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file finds the columns of a weighted model in new data, which need not have the weights.

// layoutSampleRows are enough to tell two layouts apart by their values.
const layoutSampleRows = 100

// A rowSample returns the cells of the first rows. It is only called if their number leaves a doubt.
type rowSample func() [][]string

// findWeight returns the position of the weights among the names of a header, if they are there.
func (e *Encoder) findWeight(names []string, l layout) []int {
	if e.Weight == "" {
		return nil
	}
	j, found := newNameIndex(names).find(e.Weight)
	if !found || slices.Contains(l.inputs, j) || slices.Contains(l.targets, j) {
		return nil
	}
	return []int{j}
}

// weightPosition returns that in the training table, if it is known.
func (e *Encoder) weightPosition() []int {
	if e.WeightColumn == 0 {
		return nil
	}
	return []int{e.WeightColumn - 1}
}

// withoutTargetOrWeight returns the layout of a table with one column less than the training table, which may be either.
// The values decide, and a tie goes to the target being there: it is harder to fit by chance than the weights are.
func (e *Encoder) withoutTargetOrWeight(rows [][]string) layout {
	l := e.layoutWithout(e.weightPosition())
	other := e.layoutWithout(positionsOf(e.targetColumns()))
	lacking, held := "the weights", "the target"
	if e.misfits(other, rows) < e.misfits(l, rows) {
		l, other = other, l
		lacking, held = held, lacking
	}
	doubt := warning.New(warning.Guess, "the %d columns were taken as those of the training table without %s; "+
		"if they lack %s instead, give the file a header, or both of those columns", e.Columns-1, lacking, held)
	if slices.Equal(l.inputs, other.inputs) && e.Series == nil {
		l.targetDoubts = []Warning{doubt}
	} else {
		l.doubts = []Warning{doubt}
	}
	return l
}

// misfits counts the cells that are unlike those of the training table, if the rows have the given layout.
func (e *Encoder) misfits(l layout, rows [][]string) int {
	n := 0
	count := func(position int, fits func(cell string) bool) {
		for _, cells := range rows {
			cell := cells[position]
			if celltext.KindOf(cell, e.Format.Missing) != celltext.Missing && !fits(cell) {
				n++
			}
		}
	}
	for i, position := range l.inputs {
		count(position, e.Inputs[i].fits)
	}
	for _, position := range l.targets {
		count(position, e.usualTarget().fits)
	}
	for _, position := range l.weight {
		count(position, func(cell string) bool {
			v, ok := celltext.ParseNumber(cell)
			return ok && isWeight(v)
		})
	}
	return n
}

// usualTarget returns the one target with its classes, or with a range that holds nearly all its values.
func (e *Encoder) usualTarget() *Feature {
	const deviations = 4
	f := e.Targets[0]
	f.Categories = e.Classes
	if f.From == 0 {
		f.Low, f.High = f.Offset-deviations*f.Scale, f.Offset+deviations*f.Scale
	}
	return &f
}

// fits reports whether a cell is among the categories of f, or in its range if that is known.
func (f *Feature) fits(cell string) bool {
	v, isNumber := celltext.ParseNumber(cell)
	if !isNumber || len(f.Categories) > 0 {
		return f.accepts(cell)
	}
	return f.Date || f.Low == f.High || f.Low <= v && v <= f.High
}

// firstRows is the rowSample of a table.
func (t *Table) firstRows() [][]string {
	rows := make([][]string, min(len(t.Columns[0].Values), layoutSampleRows))
	for r := range rows {
		rows[r] = make([]string, len(t.Columns))
	}
	for j, c := range t.Columns {
		if c.checkValues() != nil { // which is reported once the column is used
			continue
		}
		for r := range rows {
			rows[r][j], _ = c.label(c.Values[r])
		}
	}
	return rows
}

// firstRows is the rowSample of a stream.
func (s *Scanner) firstRows() (rows [][]string) {
	s.readAhead(layoutSampleRows)
	for _, rec := range s.pending {
		rows = append(rows, rec.Cells)
	}
	return rows
}
