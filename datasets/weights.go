package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// weightRule ends the error for a cell that cannot be a weight.
const weightRule option.Phrase = "Options.Weight needs a finite number, 0 or more, in each row"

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

// relativeWeights returns those of the rows of d with a mean of 1, or nil if they have none.
func (d *Dataset) relativeWeights() []float64 {
	if !d.Weighted() {
		return nil
	}
	return numeric.RelativeWeights(d.Len(), d.Weight)
}

// readWeights takes the weights from the column of t at a position, in which the given spellings are missing values too.
// The targets of d must be set, since a row without them needs no weight.
func (d *Dataset) readWeights(t *Table, position int, missing []string) error {
	source := t.Columns[position]
	source.Name = t.names()[position]
	if source.categorical() {
		if err := source.checkValues(); err != nil {
			return err
		}
	}
	source, _ = source.withMissing(missing, d.format.version())
	weights := Column{Name: source.Name, Values: make([]float64, len(source.Values))}
	for r := range weights.Values {
		if d.lacksTarget(r) {
			continue
		}
		weights.Values[r] = source.numberAt(r)
		if !isWeight(weights.Values[r]) {
			return d.badWeight(&source, r)
		}
	}
	d.weights = &field{Column: weights, position: position}
	d.warnOfDominantWeights()
	return d.checkZeroWeights()
}

func (d *Dataset) warnOfDominantWeights() {
	const few, smallShare = 30, 0.1
	counted := d.Labelled()
	if counted.Len() == 0 {
		return
	}
	effective := numeric.EffectiveRows(counted.relativeWeights())
	if effective < min(few, smallShare*float64(counted.Len())) {
		d.warnf(warning.Suspect, "a few weights in column %q outweigh the rest, so the %d rows count as about %.0f",
			d.weights.Name, counted.Len(), effective)
	}
}

// numberAt returns the value in row r of c, or the number that its category spells. It is NaN if there is none.
func (c *Column) numberAt(r int) float64 {
	if !c.categorical() {
		return c.Values[r]
	}
	label, _ := c.label(c.Values[r])
	if v, ok := celltext.ParseNumber(label); ok {
		return v
	}
	return math.NaN()
}

func isWeight(v float64) bool { return v >= 0 && numeric.IsFinite(v) }

// badWeight reports the cell in row r of c.
func (d *Dataset) badWeight(c *Column, r int) error {
	text, present := c.label(c.Values[r])
	cell := word{text: text}
	if c.fromFile {
		cell.line = d.lines.lineOf(r)
	}
	switch {
	case !present:
		return cell.cellError(c.Name, r+1, option.Messagef("the weight is missing (%s)", weightRule))
	case c.numberAt(r) < 0:
		return cell.cellError(c.Name, r+1, option.Messagef("the weight %.60s is negative (%s)", text, weightRule))
	}
	return cell.notNumber(c.Name, r+1, weightRule)
}

// checkZeroWeights tells of the rows that have their targets, and a weight of 0. It refuses them if there are no others.
func (d *Dataset) checkZeroWeights() error {
	counted := d.Labelled().Len()
	zeros := d.withTargets().Len() - counted
	switch {
	case zeros > 0 && counted == 0:
		return d.allWeightsZero()
	case zeros > 0:
		d.warnf(warning.Skipped, "the weight in column %q is 0 in %s, which will not count", d.weights.Name, plural.Count(zeros, "row"))
	}
	return nil
}

func (d *Dataset) allWeightsZero() error {
	return option.Errorf("Options.Weight", "every weight in column %q is 0, so no row counts", d.weights.Name)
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

// settleWeights reads the weights of a training table, if an option names their column.
func (d *Dataset) settleWeights(t *Table, r roles) error {
	if len(r.weight) == 0 {
		return nil
	}
	if err := d.readWeights(t, r.weight[0], nil); err != nil {
		return err
	}
	if d.sampling.Lags == 0 { // a series needs every row for its earlier values
		d.unlabelZeroWeights()
	}
	return nil
}

// matchWeights reads the weights of new data. Only scores need them, so without targets the column may hold anything.
func (e *Encoder) matchWeights(d *Dataset, t *Table, l layout) error {
	switch {
	case e.Weight == "" || d.withTargets().Len() == 0:
		return nil
	case len(l.weight) == 0:
		d.warnf(warning.Missing, "the model was trained with the weights in column %q, which these rows lack, "+
			"so they all count the same in the scores", e.Weight)
		return nil
	}
	return d.readWeights(t, l.weight[0], e.Format.Missing)
}

// learnWeight notes the column of d's weights, or that it has none. The other columns of e may be those of an earlier table.
func (e *Encoder) learnWeight(d *Dataset) {
	switch {
	case !d.Weighted():
		e.Weight, e.WeightColumn = "", 0
	case d.weights.Name == e.Weight:
	case e.hasColumnsOf(d):
		e.Weight, e.WeightColumn = d.weights.Name, d.weights.position+1
	default:
		e.Weight, e.WeightColumn = d.weights.Name, 0
	}
}

// hasColumnsOf reports whether d, which has the features of e, has them in the same places.
func (e *Encoder) hasColumnsOf(d *Dataset) bool {
	samePlace := func(f field, feature Feature) bool { return f.position == feature.Position }
	return d.width == e.Columns && slices.EqualFunc(d.inputs, e.Inputs, samePlace) && slices.EqualFunc(d.targets, e.Targets, samePlace)
}

// validateWeight checks that the weights have a column of their own.
func (e *Encoder) validateWeight() error {
	if e.WeightColumn < 0 || e.WeightColumn > e.Columns {
		return fmt.Errorf("the weights are in column %d of %d", e.WeightColumn, e.Columns)
	}
	for _, f := range slices.Concat(e.columnInputs(), e.targetColumns()) {
		if e.Weight != "" && f.Name == e.Weight || f.Position == e.WeightColumn-1 {
			return fmt.Errorf("column %q has the name or the position of the weights", f.Name)
		}
	}
	return nil
}
