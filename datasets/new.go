package datasets

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// New picks the inputs, the targets and the task of t, and drops the rows that lack a target or have a weight of 0.
// Of the options it uses those from Targets on. For columns made by hand it also
// uses Missing, which an [Encoder] then remembers; to the columns of a file, [Read] applies it.
//
// Inputs that are constant, identifiers or free text are left out with a warning, and so is a last row of sums.
// Text that spells dates becomes dates.
//
// Unless the task is given, a target of text means classes. So does one of whole numbers
// with at most 20 values, each seen 3 times or more on average; the summary then says so.
func New(t *Table, o Options) (*Dataset, error) {
	if t == nil {
		return nil, errNilTable
	}
	d, err := newDataset(t, o, versions.Latest)
	if err != nil {
		return nil, inFile(t.Name, err)
	}
	d.rememberEarlier(t, o)
	return d, nil
}

func newDataset(t *Table, o Options, v versions.Version) (*Dataset, error) {
	if !versions.ReadsDates.In(v) {
		o.Dates = NoDates
	}
	if err := o.checkSampling(); err != nil {
		return nil, err
	}
	d, t, r, err := readFields(t, o, v)
	if err != nil {
		return nil, err
	}
	if err := d.settleSampling(t, r, o); err != nil {
		return nil, err
	}
	if err := d.settleWeights(t, r); err != nil {
		return nil, err
	}
	everyRow := d.rows
	d = d.withTargets()
	if err := d.settleTargets(r); err != nil {
		return nil, err
	}
	d.settleInputs(r)
	if err := d.addLags(everyRow); err != nil {
		return nil, err
	}
	if d.series != nil {
		d.warnOfSameRowInputs([][]int{d.series.rows}, r)
	}
	d = d.withoutZeroWeights() // which in a series have served as earlier values
	if d.Len() == 0 && d.Weighted() {
		return nil, d.allWeightsZero()
	}
	d.summarise()
	d.warnOfLeaks(r)
	return d, nil
}

// readFields returns every row of t with its inputs and targets, the table without any totals, and the roles of its columns.
func readFields(t *Table, o Options, v versions.Version) (*Dataset, *Table, roles, error) {
	if err := o.checkReading(); err != nil {
		return nil, nil, roles{}, err
	}
	rows, err := t.checkShape()
	if err != nil {
		return nil, nil, roles{}, err
	}
	t, changed := t.withMissing(o.Missing, v)

	d := &Dataset{name: t.Name, task: o.Task, format: t.format, mark: t.mark, lines: t.lines, reinterpreted: changed}
	d.format.Edition = v.Edition()
	d.sampling = Sampling{Lags: o.Lags, ByTime: o.Lags > 0 || o.Split == SplitByTime}
	d.findsTime = d.sampling.ByTime && versions.FindsTime.In(v)
	d.warn(t.warnings...)
	rows = d.dropTotals(t, rows, o)
	t = t.trimmed(rows)
	d.warnOfSubtotals(t)
	d.rows = sequence(rows)
	d.summary.RowsRead = rows
	d.width = len(t.Columns)
	d.header = t.hasHeader()
	if t.guess != nil && !t.guess.sure {
		d.warn(headerWarning(d.header))
	}

	r, err := assignRoles(t, o)
	if err != nil {
		return nil, nil, roles{}, err
	}
	return d, t, r, d.pickFields(t, r, o)
}

// pickFields sets the inputs and the targets, each as numbers, dates or categories.
func (d *Dataset) pickFields(t *Table, r roles, o Options) error {
	var err error
	d.inputs, err = t.fields(r.inputs)
	if err != nil {
		return err
	}
	d.targets, err = t.fields(r.targets)
	if err != nil {
		return err
	}
	for j := range d.inputs {
		f := &d.inputs[j]
		d.readNotation(f, r, false)
		if o.Dates == NoDates || r.isCategorical(f) {
			continue
		}
		if err := d.detectDates(f, o.Dates); err != nil {
			return err
		}
	}
	if len(d.targets) == 0 {
		d.pickTarget()
	}
	if err := d.settleInputTypes(r, o); err != nil {
		return err
	}
	for j := range d.inputs {
		d.settleHomonyms(&d.inputs[j], r, false)
	}
	for k := range d.targets {
		f := &d.targets[k]
		d.readNotation(f, r, true)
		if err := f.settleType(r); err != nil {
			return err
		}
		d.settleHomonyms(f, r, true)
	}
	return nil
}

// settleInputs leaves out the useless inputs, and tidies the categories of the rest.
func (d *Dataset) settleInputs(r roles) {
	d.dropUninformative(r)
	for j := range d.inputs {
		f := &d.inputs[j]
		if !r.keeps(f) {
			d.mergeLabels(f)
		}
		d.limitCategories(f)
	}
}

// summarise fills in the counts of the summary, and warns of what is odd in the columns that are used.
func (d *Dataset) summarise() {
	d.summary.RowsDropped = d.summary.RowsRead - d.Len()
	fields := slices.Concat(d.inputs, d.targets)
	missing := make([]int, len(fields))
	oddities := make([][]Warning, len(fields))
	parallel.Each(len(fields), d.cells(), func(j int) {
		f := &fields[j]
		if f.lag == 0 {
			missing[j] = d.countMissing(&f.Column)
			oddities[j] = d.oddity(f)
		}
	})
	for j, f := range fields {
		d.summary.MissingCells += missing[j]
		if missing[j] == d.Len() {
			d.warnf(warning.Missing, "column %q has no values; use Options.Drop to leave it out", f.Name)
		}
		d.warn(oddities[j]...)
	}
}
