package datasets

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Panel holds the time series of a table, one or many, with a value for each step. Package trainers/forecast trains on it.
// It is plain data, to be saved with a model, and is safe for concurrent use as long as its fields do not change.
type Panel struct {
	Name    string   `json:"name"`
	Targets []string `json:"targets"`
	// Groups holds any columns that name the series.
	Groups []string `json:"groups,omitzero"`
	// Inputs are the other columns that vary within a series. Their values count as known in advance.
	Inputs []Feature `json:"inputs,omitzero"`

	// These are there to be saved.
	Clock  calendar.Clock  `json:"clock"`
	Times  []Feature       `json:"times,omitzero"` // how the columns of the Clock were read
	Format fileFormat      `json:"format,omitzero"`
	Series []series.Record `json:"series"`

	// Rows is the number that were read, and Warnings holds the guesses and oddities. Neither is saved.
	Rows     int       `json:"-"`
	Warnings []Warning `json:"-"`
}

// LoadPanel makes a Panel from the file at source, or from standard input if that is "-".
// It reads the names of the series as text, even if they look like numbers.
func LoadPanel(source string, o Options) (*Panel, error) {
	o.forPanel = true
	t, err := openOrStdin(source, o)
	if err != nil {
		return nil, err
	}
	return NewPanel(t, o)
}

// NewPanel finds the time of each row of t, and the step between them. Options.Group names the column
// that tells the series apart, or several with commas between them.
// The targets must be numbers. Rows without them at the end of a series hold its future inputs.
// Options.Lags and Options.Split have no effect.
func NewPanel(t *Table, o Options) (*Panel, error) {
	if t == nil {
		return nil, errNilTable
	}
	p, err := newPanel(t, o)
	if err != nil {
		return nil, inFile(t.Name, err)
	}
	return p, nil
}

func newPanel(t *Table, o Options) (*Panel, error) {
	switch {
	case o.Weight != "":
		return nil, option.Errorf("Options.Weight", "a model for forecasts takes no row weights; leave out Options.Weight")
	case o.Task == Classify:
		return nil, option.Errorf("Options.Task", "only numbers can be forecast this way; for classes, use Options.Lags alone")
	}
	o.Task, o.forPanel = Regress, true
	o.Lags = 1 // so that the table needs no inputs
	d, t, r, err := readFields(t, o, versions.Latest)
	if err != nil {
		return nil, err
	}
	labelled := d.withTargets()
	if err := labelled.settleTargets(r); err != nil {
		return nil, err
	}
	d.targets, d.summary = labelled.targets, labelled.summary
	groups, err := t.fields(r.group)
	if err != nil {
		return nil, err
	}
	rows, err := d.groupBy(groups)
	if err != nil {
		return nil, err
	}
	rows.time = d.findTime(t, r, o, rows.groups)
	if rows.time == nil && hasPeriodsAsColumns(t) {
		return nil, errors.New("the names of the columns are times, so each row seems to be a series; " +
			"reshape the table to have a row for each series and time")
	}
	rows.sort()
	if rows.time != nil && slices.Contains(r.dropped, rows.time.fields[0].position) && rows.mostlyRepeats() {
		rows.time = nil
	}
	p := &Panel{Name: t.Name, Targets: d.Targets(), Groups: rows.groupNames, Format: d.format, Rows: d.Len()}
	if err := p.learnClock(rows); err != nil {
		return nil, err
	}
	p.learnInputs(rows, r)
	if err := p.place(rows); err != nil {
		return nil, err
	}
	p.dropEmptySeries(d)
	for _, target := range d.targets {
		d.warn(labelled.oddity(&target)...)
	}
	p.Warnings = d.summary.Diagnostics
	return p, nil
}

func hasPeriodsAsColumns(t *Table) bool {
	const few = 3
	periods := 0
	for _, name := range t.names() {
		year, isNumber := celltext.ParseNumber(name)
		isYear := isNumber && calendar.Year.Fits(year)
		if isYear || (datetext.Style{}).Accepts(name) {
			periods++
		}
	}
	return periods > few
}

// learnClock finds the step. Without a time, the rows are counted.
func (p *Panel) learnClock(rows *panelRows) error {
	p.Clock.Days = 1
	line := rows.time
	if line == nil {
		return nil
	}
	if err := rows.checkTimes(rows.data.inputs); err != nil {
		return err
	}
	moments := make([][]calendar.Moment, len(rows.series))
	for s, members := range rows.series {
		moments[s] = line.known(members)
	}
	p.Clock, _ = calendar.Fit(line.parts, moments...) // a time that never moves is not found
	for _, f := range line.fields {
		feature := Feature{Name: f.Name}
		feature.setDating(f.dated)
		p.Times = append(p.Times, feature)
	}
	return nil
}

// learnInputs keeps the columns that may have an effect within a series.
func (p *Panel) learnInputs(rows *panelRows, r roles) {
	const mostCategories = 50
	d := rows.data
	d.inputs = slices.DeleteFunc(d.inputs, func(f field) bool { return slices.Contains(p.Clock.Columns(), f.Name) })
	d.settleInputs(r)
	var unused []string
	d.inputs = slices.DeleteFunc(d.inputs, func(f field) bool {
		isUseless := f.dated != nil || len(f.Categories) > mostCategories || rows.isFixedOrCounts(f)
		if isUseless {
			unused = append(unused, f.Name)
		}
		return isUseless
	})
	if len(unused) > 0 {
		d.warnf(warning.Skipped, "left out %s: a forecast uses no column that is fixed within each series, "+
			"counts its rows, holds other dates or has over %d categories", plural.List(unused), mostCategories)
	}
	labelled := d.withTargets()
	for _, f := range d.inputs {
		if blank := labelled.countMissing(&f.Column); !f.categorical() && 10*blank > labelled.Len() {
			d.warnf(warning.Missing, "column %q is blank in %s, where its last value stands in; if that means none, write 0",
				f.Name, plural.Count(blank, "row"))
		}
		p.Inputs = append(p.Inputs, Feature{Name: f.Name, Categories: f.Categories})
	}
	d.warnOfSameRowInputs(rows.series, r)
}

func (p *Panel) dropEmptySeries(d *Dataset) {
	var empty []string
	p.Series = slices.DeleteFunc(p.Series, func(s series.Record) bool {
		if !s.HasEveryTarget() {
			empty = append(empty, s.Name())
		}
		return !s.HasEveryTarget()
	})
	if len(empty) > 0 {
		d.warnf(warning.Skipped, "left out the series %s, without any value to forecast from", plural.List(empty))
	}
}

// Validate checks a Panel that NewPanel did not make, such as one decoded from a file.
func (p *Panel) Validate() error {
	switch {
	case p == nil || len(p.Series) == 0 || len(p.Targets) == 0:
		return errors.New("there is no series")
	case len(p.Times) != len(p.Clock.Parts):
		return errors.New("the columns of the time do not fit its parts")
	}
	for _, s := range p.Series {
		if err := s.Validate(len(p.Groups), len(p.Targets), len(p.Inputs)); err != nil {
			return err
		}
		for j, f := range p.Inputs {
			c := Column{Categories: f.Categories}
			isBad := func(v float64) bool { return !math.IsNaN(v) && !c.isCategoryIndex(v) }
			if c.categorical() && slices.ContainsFunc(s.Inputs[j], isBad) {
				return errors.New("an input has a category that it does not list")
			}
		}
	}
	return cmp.Or(p.Clock.Validate(), p.Format.dialect().Validate())
}
