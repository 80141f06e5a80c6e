package datasets

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// Weighted reports whether the rows have weights, from Options.Weight.
func (d *Dataset) Weighted() bool { return d.weights != nil }

// Weight returns that of row i as the table has it, or 1 if the rows have none.
// It is positive and finite in the rows of [New] and of [Dataset.Labelled]. In any other row it is 0.
func (d *Dataset) Weight(i int) float64 {
	if d.weights == nil {
		return 1
	}
	return d.weights.Values[d.rows[i]]
}

// readWeights takes the weights from the column of t at the given position, if there is one.
// The targets of d must be set, since a row without them needs no weight.
func (d *Dataset) readWeights(t *Table, position []int) error {
	if len(position) == 0 {
		return nil
	}
	source := t.Columns[position[0]]
	source.Name = t.names()[position[0]]
	weights := Column{Name: source.Name, Values: make([]float64, len(source.Values))}
	labelled, zeros := 0, 0
	for r := range weights.Values {
		if d.lacksTarget(r) && !d.hasWordAsTarget(r) {
			continue
		}
		weight, text, ok := source.weightAt(r)
		if !ok {
			return d.badWeight(&source, r, text)
		}
		weights.Values[r] = weight
		labelled++
		if weight == 0 {
			zeros++
		}
	}
	switch {
	case zeros > 0 && zeros == labelled:
		return option.Errorf("Options.Weight", "every weight in column %q is 0, so no row counts", source.Name)
	case zeros > 0:
		d.warnf(warning.Skipped, "left out %s whose weight in %q is 0", plural.Count(zeros, "row"), source.Name)
	}
	d.weights = &field{Column: weights, position: position[0]}
	return nil
}

// hasWordAsTarget reports whether a target in row r of the table is a stray word, which shows as NaN until the task is settled.
func (d *Dataset) hasWordAsTarget(r int) bool {
	return slices.ContainsFunc(d.targets, func(f field) bool {
		_, isWord := f.wordAt(f.Values[r])
		return isWord
	})
}

// weightAt returns the number in row r of c, its text, and whether it can be a weight.
func (c *Column) weightAt(r int) (weight float64, text string, ok bool) {
	weight = c.Values[r]
	if c.categorical() && c.isCategoryIndex(weight) {
		text, _ = c.label(weight)
		weight, ok = celltext.ParseNumber(text)
		return weight, text, ok && isWeight(weight)
	}
	if !c.categorical() && isWeight(weight) {
		return weight, "", true
	}
	if !c.categorical() {
		text, _ = c.label(weight)
	}
	return weight, text, false
}

func isWeight(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }

// badWeight reports the cell in row r of c.
func (d *Dataset) badWeight(c *Column, r int, text string) error {
	const rule option.Phrase = "Options.Weight needs a finite number, 0 or more, in each row"
	cell := word{text: text}
	if c.fromFile {
		cell.line = d.lines.lineOf(r)
	}
	if text == "" {
		return cell.cellError(c.Name, r+1, option.Messagef("the weight is missing (%s)", rule))
	}
	return cell.cellError(c.Name, r+1, option.Messagef("%.60q cannot be a weight (%s)", text, rule))
}

// unlabelZeroWeights takes the targets from the rows with a weight of 0, so that they have no say in the task or the classes.
func (d *Dataset) unlabelZeroWeights() {
	if !d.hasZeroWeights() {
		return
	}
	for k := range d.targets {
		target := &d.targets[k]
		target.Values = slices.Clone(target.Values)
		for r, weight := range d.weights.Values {
			if weight == 0 {
				target.Values[r] = math.NaN()
			}
		}
		if target.categorical() {
			target.Column = target.asCategories()
		}
	}
}

func (d *Dataset) hasZeroWeights() bool { return d.Weighted() && slices.Contains(d.weights.Values, 0) }

// withoutZeroWeights returns the rows of d that count.
func (d *Dataset) withoutZeroWeights() *Dataset {
	if !d.hasZeroWeights() {
		return d
	}
	v := *d
	v.rows = slices.DeleteFunc(slices.Clone(d.rows), func(r int) bool { return d.weights.Values[r] == 0 })
	return &v
}
