package datasets

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// Read reads a whole table, and passes it to [Panel.Match]. It remembers how the file of p was read, such as its decimal mark.
func (p *Panel) Read(r io.Reader, name string, o Options) (*Panel, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	hint := records.Hint{Dialect: p.Format.dialect(), Inputs: slices.Concat(p.Clock.Columns(), p.Groups)}
	o.Group, o.forPanel = strings.Join(p.Groups, ","), true
	t, err := read(r, name, o, hint, p.Format.version())
	if err != nil {
		return nil, err
	}
	return p.Match(t)
}

// Match returns the series of t, with the columns and the step of p.
// Columns are found by name, and the targets or the inputs may be absent.
//
// A series of t that goes on from one of p gets its earlier values: if it starts at the next step, or near the value that p has
// for the same time, or has no values at all, as a plan of future inputs does. Any other stands alone.
func (p *Panel) Match(t *Table) (*Panel, error) {
	if t == nil {
		return nil, errNilTable
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	matched, err := p.match(t)
	if err != nil {
		return nil, inFile(t.Name, err)
	}
	return matched, nil
}

func (p *Panel) match(t *Table) (*Panel, error) {
	if t.hasGuessedHeader() && t.headerless && slices.ContainsFunc(t.guess.first.Cells, p.namesColumn) {
		t = t.withHeader(true)
	}
	length, err := t.checkShape()
	if err != nil {
		return nil, err
	}
	d := &Dataset{lines: t.lines, mark: t.mark, findsTime: true}
	d.warn(t.warnings...)
	t = t.trimmed(d.dropTotals(t, length, Options{Keep: []string{keepAll}}))
	d.rows = sequence(len(t.Columns[0].Values))
	if err := p.matchValues(d, t); err != nil {
		return nil, err
	}
	groups := make([]field, len(p.Groups))
	for k, name := range p.Groups {
		groups[k], err = p.needField(t, name)
		if err != nil {
			return nil, err
		}
	}
	rows, err := d.groupBy(groups)
	if err != nil {
		return nil, err
	}
	if err := p.matchTime(rows, t); err != nil {
		return nil, err
	}
	matched := *p
	matched.Name, matched.Rows, matched.Series = t.Name, d.Len(), nil
	if err := matched.place(rows); err != nil {
		return nil, err
	}
	if err := matched.continueFrom(p, d); err != nil {
		return nil, err
	}
	matched.Warnings = d.summary.Diagnostics
	return &matched, matched.Validate()
}

// namesColumn reports whether a cell is the name of one of the columns of p.
func (p *Panel) namesColumn(cell string) bool {
	isInput := slices.ContainsFunc(p.Inputs, func(f Feature) bool { return f.Name == cell })
	return isInput || slices.Contains(slices.Concat(p.Targets, p.Groups, p.Clock.Columns()), cell)
}

// findField returns the named column of t, with the missing values of p. If it is absent, all its values are missing.
func (p *Panel) findField(t *Table, name string) (f field, found bool, err error) {
	j, found := newNameIndex(t.names()).find(name)
	if !found {
		blank := Column{Name: name, Values: series.Missing(len(t.Columns[0].Values)), fromFile: t.Columns[0].fromFile}
		return field{Column: blank}, false, nil
	}
	fields, err := t.fields([]int{j})
	if err != nil {
		return field{}, false, err
	}
	f = fields[0]
	f.Column, _ = f.withMissing(slices.Concat(t.format.Missing, p.Format.Missing), p.Format.version())
	f.Name = name
	return f, true, nil
}

func (p *Panel) needField(t *Table, name string) (field, error) {
	f, found, err := p.findField(t, name)
	if err == nil && !found {
		err = fmt.Errorf("a column of the model is missing: %w", suggest.Unknown("column", name, t.names()))
	}
	return f, err
}

// matchValues gives d the targets and the inputs of p. A table with none of them is a mistake.
func (p *Panel) matchValues(d *Dataset, t *Table) error {
	features := slices.Clone(p.Inputs)
	for _, name := range p.Targets {
		features = append(features, Feature{Name: name})
	}
	var fields []field
	foundAny := false
	for _, feature := range features {
		f, found, err := p.findField(t, feature.Name)
		switch {
		case err != nil || !found:
		case len(feature.Categories) > 0:
			d.renumberCategories(&f, feature, p.Format)
		default:
			err = d.makeNumbersOf(&f, feature.Name, p.Format)
		}
		if err != nil {
			return err
		}
		fields, foundAny = append(fields, f), foundAny || found
	}
	d.inputs, d.targets = fields[:len(p.Inputs)], fields[len(p.Inputs):]
	hasOnlyKeys := len(t.Columns) == len(p.Clock.Parts)+len(p.Groups) // it lists the times to forecast
	if !foundAny && !hasOnlyKeys {
		_, err := p.needField(t, p.Targets[0])
		return err
	}
	unused := slices.DeleteFunc(t.names(), p.namesColumn)
	_, hasTarget := newNameIndex(t.names()).find(p.Targets[0])
	if !hasTarget && len(unused) > 0 {
		d.warnf(warning.Guess, "there is no column %q, so the rows are taken for a plan, and %s is not used",
			p.Targets[0], plural.List(unused))
	}
	return nil
}

// matchTime reads the columns of the clock, and sorts the rows by them.
func (p *Panel) matchTime(rows *panelRows, t *Table) error {
	if len(p.Times) == 0 {
		return nil
	}
	rows.time = new(timeline)
	for k, feature := range p.Times {
		f, err := p.needField(t, feature.Name)
		if err == nil && feature.Date {
			err = rows.data.makeDates(&f, t.order, feature)
		}
		if err != nil {
			return err
		}
		rows.time = rows.time.with(f, p.Clock.Parts[k].Unit)
	}
	rows.sort()
	return rows.checkTimes(nil)
}

// continueFrom puts the earlier values of each series of p before it, where it goes on from a series of the other.
func (p *Panel) continueFrom(earlier *Panel, d *Dataset) error {
	byName := series.ByName(earlier.Series)
	var late, unlike []string
	for s := range p.Series {
		record := &p.Series[s]
		if before := byName[record.Name()]; before != nil {
			switch start, goesOn := p.startWithin(before, record); {
			case goesOn:
				*record = before.Join(*record, start)
			case start > before.Len():
				late = append(late, record.Name())
			case start > 0 && start < before.Len():
				unlike = append(unlike, record.Name())
			}
		}
		if !record.HasEveryTarget() {
			return fmt.Errorf("%s has no values to forecast from, and does not go on from the training table",
				series.Words([]string{record.Name()}))
		}
	}
	if len(late) > 0 {
		d.warnf(warning.Guess, "steps are missing between the training table and %s, so only the new rows were used", series.Words(late))
	}
	if len(unlike) > 0 {
		d.warnf(warning.Guess, "%s starts with another value than the training table has for that time, so only the new rows were used",
			series.Words(unlike))
	}
	return nil
}

// startWithin returns the step of a series at which a later part of it starts, and reports whether it is such a part.
func (p *Panel) startWithin(before, part *series.Record) (start int, goesOn bool) {
	const mostSkipped = 10_000
	isPlan := part.Len() == 0
	switch {
	case len(p.Clock.Parts) == 0:
		return before.Len(), isPlan
	case p.Clock.Uneven:
		return before.Len(), part.Moments[0].Days > before.Anchor.Days
	}
	start = before.AnchorStep + p.Clock.CalendarSteps(before.Anchor, part.Anchor) - part.AnchorStep
	switch {
	case isPlan:
		return start, start > 0 && start < before.Len()+mostSkipped
	case start >= 0 && start < before.Len():
		stored := series.Interpolate(before.Values[0])
		revision := math.Abs(stored[start] - part.Values[0][0])
		return start, revision <= series.MeanChange(stored, 1)
	}
	return start, start == before.Len()
}
