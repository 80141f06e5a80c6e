package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// A target of whole numbers means classes if it has few values, each seen often enough on average.
const (
	maxInferredClasses = 20
	minRowsPerClass    = 3
)

// New picks the inputs, the targets and the task of t, and drops the rows that lack a target.
// Of the options it uses Targets, Drop, Categorical and Task.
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

// FromRows makes a Dataset from a copy of x, with inputs named x1, x2 and so on, and the target y.
// NaN is a missing value.
func FromRows(x [][]float64, y []float64, task Task) (*Dataset, error) {
	if len(x) != len(y) {
		return nil, fmt.Errorf("x has %s, but y has %d", plural(len(x), "row"), len(y))
	}
	if len(x) == 0 || len(x[0]) == 0 {
		return nil, errors.New("x is empty")
	}
	columns := make([]Column, len(x[0]))
	for j := range columns {
		columns[j] = Column{Name: "x" + strconv.Itoa(j+1), Values: make([]float64, len(x))}
	}
	for i, row := range x {
		if len(row) != len(columns) {
			return nil, fmt.Errorf("x[%d] has %s, but x[0] has %d", i, plural(len(row), "value"), len(columns))
		}
		for j, v := range row {
			columns[j].Values[i] = v
		}
	}
	return New(&Table{Columns: append(columns, Column{Name: "y", Values: slices.Clone(y)})}, Options{Task: task})
}

func newDataset(t *Table, o Options) (*Dataset, error) {
	n, err := t.rows()
	if err != nil {
		return nil, err
	}
	names := t.names()
	r, err := assignRoles(names, o)
	if err != nil {
		return nil, err
	}
	d := &Dataset{name: t.Name, task: o.Task, rows: sequence(n), width: len(names), header: t.hasHeader()}
	if t.guess != nil && !t.guess.sure {
		d.warn(headerWarning(d.header))
	}
	if d.inputs, err = pickFields(t, r.inputs, r.categorical); err != nil {
		return nil, err
	}
	if d.targets, err = pickFields(t, r.targets, r.categorical); err != nil {
		return nil, err
	}
	if d = d.Labelled(); d.Len() == 0 {
		return nil, fmt.Errorf("no row has a value for the target %q (choose another with -target)", d.targets[0].Name)
	}
	if err := d.settleTask(); err != nil {
		return nil, err
	}
	d.summarise(n)
	return d, nil
}

// roles lists the positions of the columns by their use.
type roles struct{ inputs, targets, categorical []int }

func assignRoles(names []string, o Options) (r roles, err error) {
	dropped, err := findColumns(names, o.Drop)
	if err != nil {
		return r, err
	}
	if r.targets, err = findColumns(names, o.Targets); err != nil {
		return r, err
	}
	if r.categorical, err = findColumns(names, o.Categorical); err != nil {
		return r, err
	}
	for j, name := range names {
		switch drop, target := slices.Contains(dropped, j), slices.Contains(r.targets, j); {
		case drop && target:
			return r, fmt.Errorf("column %q is both a target and dropped", name)
		case !drop && !target:
			r.inputs = append(r.inputs, j)
		}
	}
	if last := len(r.inputs) - 1; len(r.targets) == 0 && last >= 0 {
		r.inputs, r.targets = r.inputs[:last], r.inputs[last:]
	}
	switch {
	case len(names) == 1:
		return r, errors.New("there is only one column, so no inputs are left (are the cells separated by commas?)")
	case len(r.inputs) == 0:
		return r, errors.New("no inputs are left: every column is a target or dropped")
	}
	return r, nil
}

// findColumns resolves names and 1-based numbers to distinct positions. A name wins over a number.
func findColumns(names, refs []string) ([]int, error) {
	var found []int
	for _, ref := range refs {
		j := slices.Index(names, ref)
		if j < 0 {
			number, err := strconv.Atoi(ref)
			if err != nil {
				return nil, suggest.Unknown("column", ref, names)
			}
			if number < 1 || number > len(names) {
				return nil, fmt.Errorf("there is no column %d (they are numbered from 1 to %d)", number, len(names))
			}
			j = number - 1
		}
		if !slices.Contains(found, j) {
			found = append(found, j)
		}
	}
	return found, nil
}

func pickFields(t *Table, positions, categorical []int) ([]field, error) {
	names := t.names()
	fields := make([]field, len(positions))
	for i, j := range positions {
		c, err := t.column(j, names)
		if err != nil {
			return nil, err
		}
		if c.categorical() || slices.Contains(categorical, j) {
			c = c.asCategories()
		} else if c, err = c.asNumbers(adviseCategorical); err != nil {
			return nil, err
		}
		fields[i] = field{c, j}
	}
	return fields, nil
}

// settleTask infers the task if need be, and converts the targets to suit it.
func (d *Dataset) settleTask() error {
	if d.task == Auto {
		d.task = d.inferTask()
	}
	switch d.task {
	case Classify:
		return d.settleClasses()
	case Regress:
		for k := range d.targets {
			c, err := d.targets[k].asNumbers("regression needs numeric targets; see -target, -task and -na")
			if err != nil {
				return err
			}
			d.targets[k].Column = c
		}
		return nil
	default:
		return fmt.Errorf("unknown task %d", int(d.task))
	}
}

func (d *Dataset) inferTask() Task {
	target := &d.targets[0]
	if len(d.targets) > 1 {
		return Regress
	}
	if target.categorical() {
		return Classify
	}
	seen := map[float64]bool{}
	for _, r := range d.rows {
		v := target.Values[r]
		if seen[v] = true; !isWhole(v) || len(seen) > maxInferredClasses {
			return Regress
		}
	}
	if d.Len() < minRowsPerClass*len(seen) {
		return Regress
	}
	d.warn(fmt.Sprintf("the whole numbers in the target %q were taken as %d classes; use -task regress if they are amounts", target.Name, len(seen)))
	return Classify
}

func (d *Dataset) settleClasses() error {
	if len(d.targets) > 1 {
		return fmt.Errorf("classification takes one target, not %d", len(d.targets))
	}
	target := &d.targets[0]
	if !target.categorical() {
		target.Column = target.asCategories()
	}
	d.classes = target.Categories
	switch n := len(d.classes); {
	case n == 1:
		return fmt.Errorf("the target %q has only one class, %q (choose another with -target)", target.Name, d.classes[0])
	case n > maxInferredClasses && d.Len() < minRowsPerClass*n:
		d.warn(fmt.Sprintf("the target %q has %d classes in only %d rows; check -target and -task", target.Name, n, d.Len()))
	}
	return nil
}

func (d *Dataset) summarise(rowsRead int) {
	d.summary.RowsRead = rowsRead
	d.summary.RowsDropped = rowsRead - d.Len()
	for _, f := range d.inputs {
		missing := d.countMissing(&f.Column)
		d.summary.MissingCells += missing
		if missing == d.Len() {
			d.warn(fmt.Sprintf("column %q has no values; use -drop to leave it out", f.Name))
		}
	}
	for _, f := range slices.Concat(d.inputs, d.targets) {
		if f.categorical() && f.respelled[0] != "" {
			d.warn(fmt.Sprintf("in column %q, %q and %q are the same number and count as one label", f.Name, f.respelled[0], f.respelled[1]))
		}
	}
}
