package datasets

import (
	"fmt"
	"slices"
)

// maxCategories is the most categories that an input may have. It is listed in docs/reference/data.md.
const maxCategories = 1000

// New picks the inputs, the targets and the task of t, and drops the rows that lack a target.
// Of the options it uses Targets, Drop, Keep, Categorical and Task. For columns made by hand it also
// uses Missing, which an [Encoder] then remembers; to the columns of a file, [Read] applies it.
//
// Inputs that are constant, identifiers or free text are left out with a warning, and so is a last row of sums.
//
// Unless the task is given, a target of text means classes. So does one of whole numbers
// with at most 20 values, each seen 3 times or more on average; the summary then says so.
func New(t *Table, o Options) (*Dataset, error) {
	if t == nil {
		return nil, errNilTable
	}
	d, err := newDataset(t, o)
	if err != nil {
		return nil, inFile(t.Name, err)
	}
	return d, nil
}

func newDataset(t *Table, o Options) (*Dataset, error) {
	rows, err := t.checkShape()
	if err != nil {
		return nil, err
	}
	t = t.withMissing(o.Missing)

	d := &Dataset{name: t.Name, task: o.Task, format: t.format}
	d.summary.Warnings = slices.Clone(t.warnings)
	if !o.keepsAll() && t.endsInTotals(rows) {
		rows--
		d.warn("skipped 1 row of totals: the last row holds the sums of the others; use Options.Keep = all if it is data")
	}
	t = t.trimmed(rows)
	d.rows = sequence(rows)
	d.width = len(t.Columns)
	d.header = t.hasHeader()
	if t.guess != nil && !t.guess.sure {
		d.warn(headerWarning(d.header))
	}

	r, err := assignRoles(t.names(), o)
	if err != nil {
		return nil, err
	}
	d.inputs, err = pickFields(t, r.inputs, r)
	if err != nil {
		return nil, err
	}
	d.targets, err = pickFields(t, r.targets, r)
	if err != nil {
		return nil, err
	}
	d = d.Labelled()
	if err := d.settleTargets(r); err != nil {
		return nil, err
	}
	if err := d.settleInputs(r); err != nil {
		return nil, err
	}
	d.summarise(rows)
	return d, nil
}

// pickFields returns the columns of t at the given positions, each as numbers or as categories.
func pickFields(t *Table, positions []int, r roles) ([]field, error) {
	fields, err := t.fields(positions)
	if err != nil {
		return nil, err
	}
	for i, j := range positions {
		listed := slices.Contains(r.categorical, j)
		if err := fields[i].settleType(listed); err != nil {
			return nil, err
		}
	}
	return fields, nil
}

// settleType leaves f with sorted categories or with numbers alone. Listed says that Options.Categorical names it.
func (f *field) settleType(listed bool) error {
	if !listed && !f.categorical() {
		return f.makeNumeric(adviseCategorical)
	}
	inferred := !listed && !f.declared
	if inferred {
		if err := f.checkNotAmounts(); err != nil {
			return err
		}
	}
	f.Column = f.asCategories()
	return nil
}

// settleInputs leaves out the useless inputs, and tidies the categories of the rest.
func (d *Dataset) settleInputs(r roles) error {
	d.dropUninformative(r)
	for j := range d.inputs {
		f := &d.inputs[j]
		if !r.keeps(f) {
			d.mergeLabels(f)
		}
		if len(f.Categories) > maxCategories {
			return fmt.Errorf("column %q has %d categories, past the limit of %d (leave it out with Options.Drop)",
				f.Name, len(f.Categories), maxCategories)
		}
	}
	return nil
}

// summarise fills in the counts of the summary, and warns of what is odd in the columns that are used.
func (d *Dataset) summarise(rowsRead int) {
	d.summary.RowsRead = rowsRead
	d.summary.RowsDropped = rowsRead - d.Len()
	for _, f := range d.inputs {
		missing := d.countMissing(&f.Column)
		d.summary.MissingCells += missing
		if missing == d.Len() {
			d.warnf("column %q has no values; use Options.Drop to leave it out", f.Name)
		}
	}
	for _, f := range slices.Concat(d.inputs, d.targets) {
		if !f.categorical() {
			d.warnOfOddNumbers(&f)
		}
		if f.categorical() && f.respelled[0] != "" {
			d.warnf("in column %q, %q and %q are the same number and count as one label",
				f.Name, f.respelled[0], f.respelled[1])
		}
	}
}
