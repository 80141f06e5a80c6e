package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// Match finds the columns of e in t, and keeps every row. The targets may be absent.
//
// Columns are found by name, in any order or case, and others are ignored. If t or the training table
// has no header, they are found by position: t then has the training table's columns, those
// without the targets, or the inputs alone. A header that was detected is judged again, as
// [Encoder.Scan] would judge it. The training table's spellings of a missing value apply.
//
// The result numbers categories and classes as e does. A category that e lacks becomes NaN,
// and classes that it lacks follow e.Classes.
//
// If e has a Weight, t need not have that column. Where t has targets, it is read and checked as by [New], or its absence is warned of.
//
// For a [Series], the rows must be in order of time, and the lags are taken from the targets before each.
// Rows that run newest first are turned round, with a warning.
func (e *Encoder) Match(t *Table) (*Dataset, error) { return e.matchChecked(t, true) }

func (e *Encoder) matchChecked(t *Table, mayReverse bool) (*Dataset, error) {
	if t == nil {
		return nil, errNilTable
	}
	if err := e.Validate(); err != nil {
		return nil, err
	}
	d, err := e.match(t, mayReverse)
	if err != nil {
		return nil, inFile(t.Name, err)
	}
	return d, nil
}

func (e *Encoder) match(t *Table, mayReverse bool) (*Dataset, error) {
	t = t.asRead(e.Format.version())
	baseDoubts, err := t.indices.CheckBase(e.indices())
	if err != nil {
		return nil, err
	}
	t = e.withOmittedZeros(t)
	d := &Dataset{name: t.Name, width: len(t.Columns), format: t.format, mark: t.mark}
	d.findsTime = e.Series != nil && e.Series.Ranges != nil
	d.format.Edition = e.Format.Edition
	d.warn(slices.Concat(t.warnings, baseDoubts)...)
	if t.hasGuessedHeader() {
		missing := slices.Concat(t.guess.missing, e.Format.Missing)
		header, sure := e.detectHeader(t.guess.data, missing)
		if !sure {
			d.warn(headerWarning(header))
		}
		readWithHeader := !t.headerless
		if header != readWithHeader {
			t = t.withHeader(header)
		}
	}
	rows, err := t.checkShape()
	if err != nil {
		return nil, err
	}
	d.rows = sequence(rows)
	d.header = t.hasHeader()
	d.lines = t.lines
	d.summary.RowsRead = rows

	l, err := e.locate(t.names(), d.header, t.blankTail(), t.firstRows)
	if err != nil {
		return nil, err
	}
	d.warn(slices.Concat(l.doubts, l.targetDoubts)...)
	d.inputs, err = e.fieldsAt(t, l.inputs)
	if err != nil {
		return nil, err
	}
	d.targets, err = e.fieldsAt(t, l.targets)
	if err != nil {
		return nil, err
	}
	if len(e.OneHot) > 0 && len(d.targets) > 0 {
		joined, err := joinMarks(d.targets, e.Targets[0].Name)
		if err != nil {
			return nil, err
		}
		d.targets = []field{joined}
	}
	for _, f := range d.inputs {
		if len(f.words) > 0 {
			f.Column = f.asCategories() // so that words do not count as missing
		}
		d.summary.MissingCells += d.countMissing(&f.Column)
	}
	if err := e.renumber(d, t.order); err != nil {
		return nil, err
	}
	e.unlabelTotals(d, t)
	if e.Series != nil {
		if err := e.matchLags(d, mayReverse); err != nil {
			return nil, err
		}
	}
	if err := e.matchWeights(d, t, l); err != nil {
		return nil, err
	}
	e.warnOfFarRows(d)
	return d, nil
}

// withOmittedZeros adds to a sparse table the columns of e that it never mentions.
func (e *Encoder) withOmittedZeros(t *Table) *Table {
	if t.kind != records.LIBSVM || len(t.Columns) == 0 {
		return t
	}
	out := *t
	out.Columns = slices.Clone(t.Columns)
	names := newNameIndex(t.names())
	zeros := make([]float64, len(t.Columns[0].Values))
	for _, f := range e.Inputs {
		_, present := names.find(f.Name)
		_, isIndex := records.SparseIndex(f.Name)
		if isIndex && !present {
			out.Columns = append(out.Columns, Column{Name: f.Name, Values: zeros})
		}
	}
	return &out
}

// unlabelTotals takes the targets from last rows that may hold totals. So they get a prediction, but no score.
func (e *Encoder) unlabelTotals(d *Dataset, t *Table) {
	above, first := t.aboveTotals(d.Len())
	if above == d.Len() || e.hasLabel(first.text) {
		return
	}
	d.warnf(warning.Skipped, "line %d (%.40q) may hold totals, so it has no part in any score", first.line, first.text)
	for k := range d.targets {
		blank := slices.Repeat([]float64{math.NaN()}, d.Len()-above)
		d.targets[k].Values = slices.Concat(d.targets[k].Values[:above], blank)
	}
}

func (e *Encoder) warnOfFarRows(d *Dataset) {
	var far farRows
	raw := make([]float64, len(e.Inputs))
	for i := range d.Len() {
		d.Row(raw, i)
		far.add(e.Inputs, raw, i+1)
	}
	if far.rows > 0 {
		d.warn(far.warning())
	}
}

// fieldsAt returns the columns of t at the given positions, with the training table's missing values.
func (e *Encoder) fieldsAt(t *Table, positions []int) ([]field, error) {
	fields, err := t.fields(positions)
	if err != nil {
		return nil, err
	}
	for i := range fields {
		fields[i].Column, _ = fields[i].withMissing(slices.Concat(t.format.Missing, e.Format.Missing), e.Format.version())
	}
	return fields, nil
}

// Align returns the rows of d with the columns of e, found by name, and with categories and
// classes numbered as [Encoder.Match] numbers them. Numeric columns are shared, not copied.
func (e *Encoder) Align(d *Dataset) (*Dataset, error) {
	if d == nil {
		return nil, errNilDataset
	}
	if err := e.Validate(); err != nil {
		return nil, err
	}
	aligned, err := e.align(d)
	if err != nil {
		return nil, inFile(d.name, err)
	}
	return aligned, nil
}

func (e *Encoder) align(d *Dataset) (*Dataset, error) {
	if d.sampling.Lags < e.Lags() {
		return nil, option.Errorf("Options.Lags", "the model needs the earlier values of a series: set Options.Lags to %d", e.Lags())
	}
	asRead := d.AsReadIn(e.Format.version())
	if slices.Equal(asRead.rows, d.rows) {
		d = asRead
	}
	out := *d
	out.earlier = nil
	var err error
	out.inputs, err = selectFields(d.inputs, e.Inputs)
	if err != nil {
		return nil, err
	}
	if len(d.targets) > 0 {
		out.targets, err = selectFields(d.targets, e.Targets)
		if err != nil {
			return nil, fmt.Errorf("the target is %q, but the model predicts %q", d.targets[0].Name, e.Targets[0].Name)
		}
	}
	return &out, e.renumber(&out, DetectDates)
}

// selectFields returns the field of each feature.
func selectFields(fields []field, features []Feature) ([]field, error) {
	positions, err := findFeatures(fieldNames(fields), features)
	if err != nil {
		return nil, err
	}
	selected := make([]field, len(positions))
	for i, j := range positions {
		selected[i] = fields[j]
	}
	return selected, nil
}

// renumber gives the fields of d, which are in the order of e, its names, types and numbering. Order is that of its dates.
func (e *Encoder) renumber(d *Dataset, order DateOrder) error {
	d.task = e.Task
	d.classes = slices.Clone(e.Classes)
	for j := range d.inputs {
		f, feature := &d.inputs[j], e.Inputs[j]
		var err error
		switch {
		case feature.Date:
			err = d.makeDates(f, order, feature)
		case len(feature.Categories) > 0:
			f.Column = f.asSpelled()
			d.renumberCategories(f, feature, e.Format)
		default:
			err = d.makeNumbersOf(f, feature.Name, e.Format)
		}
		if err != nil {
			return err
		}
		f.Name = feature.Name
	}
	for k := range d.targets {
		f := &d.targets[k]
		if e.Task == Classify {
			d.renumberClasses(f, e)
		} else if err := d.makeNumbersOf(f, e.Targets[k].Name, e.Format); err != nil {
			return err
		}
		f.Name = e.Targets[k].Name
	}
	d.format.Notations = e.Format.Notations
	return nil
}

func (d *Dataset) renumberCategories(input *field, feature Feature, trained fileFormat) {
	input.restoreLabels(feature.Categories, trained)
	d.warnOfLostCategory(input, feature)
	recoded, unseen := input.recode(feature.Categories, d.rows, false)
	input.Column = recoded
	if unseen.cells > 0 {
		d.warn(unseen.categoryWarning(feature.Name))
	}
}

// warnOfLostCategory tells of a declared category such as NA, which a table without the declaration has read as a missing value.
func (d *Dataset) warnOfLostCategory(input *field, feature Feature) {
	for _, category := range feature.Categories {
		isLost := celltext.KindOf(category, nil) == celltext.Missing && !slices.Contains(input.Categories, category)
		if isLost && d.countMissing(&input.Column) > 0 {
			d.warnf(warning.Missing, "column %q: the model has a category %q, but in this table that text counts as a missing value",
				feature.Name, category)
		}
	}
}

func (d *Dataset) renumberClasses(target *field, e *Encoder) {
	target.Column = target.asSpelled()
	target.restoreLabels(e.Classes, e.Format)
	areNumbers := len(numbersAmong(e.Classes)) == len(e.Classes)
	if areNumbers && slices.ContainsFunc(target.texts(), celltext.IsPlaceholder) && versions.ReadsNotations.In(e.Format.version()) {
		target.Column = target.inNotation(celltext.Notation{}, e.Format)
	}
	recoded, unseen := target.recode(e.Classes, d.rows, true)
	target.Column = recoded
	d.classes = recoded.Categories
	if unseen.cells > 0 {
		d.warn(unseen.classWarning())
	}
}

// recode returns c with indices into known in the given rows; other rows are not to be read.
// Labels that are not known are appended if extend is set, and otherwise become NaN.
func (c *Column) recode(known []string, rows []int, extend bool) (Column, unseenLabels) {
	var unseen unseenLabels
	if slices.Equal(c.Categories, known) {
		return *c, unseen
	}
	from := c.asCategories()
	out := Column{
		Name:       c.Name,
		Values:     slices.Repeat([]float64{math.NaN()}, len(c.Values)),
		Categories: slices.Clone(known),
	}
	if extend && from.categorical() {
		out.Categories = append(out.Categories, unknownLabels(from.categoriesIn(rows), known)...)
	}
	index := newLabelIndex(out.Categories)
	for _, r := range rows {
		label, present := from.label(from.Values[r])
		if !present {
			continue
		}
		i, found := index.find(label)
		if found {
			out.Values[r] = float64(i)
		}
		if !found || i >= len(known) {
			unseen.add(label)
		}
	}
	return out, unseen
}

// unknownLabels returns the labels that match none of known, not even loosely.
func unknownLabels(labels, known []string) []string {
	index := newLabelIndex(known)
	var unknown []string
	for _, label := range labels {
		_, found := index.find(label)
		if !found && label != "" {
			unknown = append(unknown, label)
		}
	}
	return unknown
}
