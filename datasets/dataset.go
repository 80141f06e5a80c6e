package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Dataset is a table whose columns are the inputs and targets of a task.
// It is immutable and safe for concurrent use. Its subsets share its cells.
type Dataset struct {
	name    string
	task    Task
	inputs  []field
	targets []field
	classes []string
	rows    []int // indices into the values of every field
	width   int   // columns in the source table
	header  bool  // whether the source table had one
	format  fileFormat
	mark    celltext.Mark // as for a Table
	lines   lineMap
	summary Summary

	oneHot   []field // the columns that the class was made from, if any
	weights  *field  // nil, or how much each row counts
	sampling Sampling
	units    []int    // nil, or for each row of the table the unit that no split may cut, numbered in order of time
	series   *history // nil without lags
	warmUp   int      // the first rows of new data, which lack their earlier values
	// findsTime says that the rows go by time, and that more than one column of plain dates may tell it.
	findsTime bool
	// reinterpreted says that some cells were read by a rule that the second version did not have.
	reinterpreted bool

	earlier map[versions.Version]func() *Dataset // makes d again, for each version whose rules may give another
}

// A field is a column in use, and its position in the source table.
type field struct {
	Column
	position int
	lag      int // for an earlier value of a target, how many rows earlier
}

// makeNumeric turns f into numbers. The advice ends the error for a cell that is none.
func (f *field) makeNumeric(advice option.Phrase) error {
	c, err := f.asNumbers(advice)
	if err != nil {
		return err
	}
	f.Column = c
	return nil
}

// A Summary says what happened to the table that a Dataset was made from.
type Summary struct {
	RowsRead     int
	RowsDropped  int      // for want of a target or, in a series, of its earlier values; or for a weight of 0
	MissingCells int      // among the inputs of the rows kept
	Warnings     []string // guesses and oddities that a report should pass on
	// Diagnostics holds the same warnings, each with its kind.
	Diagnostics []Warning
}

// Name returns the name of the table.
func (d *Dataset) Name() string { return d.name }

// Len returns the number of rows.
func (d *Dataset) Len() int { return len(d.rows) }

// Task returns Classify or Regress.
func (d *Dataset) Task() Task { return d.task }

// Inputs returns the names of the input columns.
func (d *Dataset) Inputs() []string { return fieldNames(d.inputs) }

// Targets returns the names of the target columns.
// There are none if d was matched to a table that lacks them.
func (d *Dataset) Targets() []string { return fieldNames(d.targets) }

// Classes returns the class labels, or nil for regression. Numbers come first, by value,
// and then words. Every subset has the same classes, whether or not they occur in it.
func (d *Dataset) Classes() []string { return slices.Clone(d.classes) }

// Row stores the raw inputs of row i in dst, which needs room for one number per input column.
// A category is given by its index, and a date in days since 1970-01-01 00:00 UTC. A missing value or an unseen category is NaN.
func (d *Dataset) Row(dst []float64, i int) {
	r := d.rows[i]
	for j := range d.inputs {
		dst[j] = d.inputs[j].Values[r]
	}
}

// TableRow returns the place of row i in the table that d was made from, counted from 0.
func (d *Dataset) TableRow(i int) int { return d.rows[i] }

// Line returns the line of the file, or the row of the sheet, on which row i starts. Without a file it is TableRow plus 1.
func (d *Dataset) Line(i int) int { return d.lines.lineOf(d.rows[i]) }

// Target returns target k of row i: a value, or an index into Classes.
// It is NaN if missing, which only happens after [Encoder.Match].
func (d *Dataset) Target(i, k int) float64 {
	if len(d.targets) == 0 {
		return math.NaN()
	}
	return d.targets[k].Values[d.rows[i]]
}

// TargetMeans returns the mean of each regression target, as an [Encoder] with Standard scaling would learn it.
//
// Deprecated: Use eval.Baseline for the scores of predicting the mean, or average [Dataset.Target].
func (d *Dataset) TargetMeans() []float64 {
	var means []float64
	for _, f := range learnFeatures(d, d.targets, Standard, nil, true) {
		means = append(means, f.Offset)
	}
	return means
}

// Summary describes the whole table, also when d is a subset of it.
func (d *Dataset) Summary() Summary {
	s := d.summary
	s.Diagnostics = slices.Clone(s.Diagnostics)
	s.Warnings = warning.Texts(s.Diagnostics)
	return s
}

// Subset returns the given rows of d, counted from 0, in that order. They may repeat.
func (d *Dataset) Subset(rows []int) (*Dataset, error) {
	if d == nil {
		return nil, errNilDataset
	}
	for _, i := range rows {
		if i < 0 || i >= d.Len() {
			err := fmt.Errorf("row index %d is out of range for %s", i, plural.Count(d.Len(), "row"))
			return nil, inFile(d.name, err)
		}
	}
	return d.view(rows), nil
}

// WithInputs returns d with only the named inputs, in the order of d. The lags of a series stay, named or not.
func (d *Dataset) WithInputs(names []string) (*Dataset, error) {
	if d == nil {
		return nil, errNilDataset
	}
	all := d.Inputs()
	for _, name := range names {
		if !slices.Contains(all, name) {
			return nil, inFile(d.name, suggest.Unknown("input", name, all))
		}
	}
	v := *d
	v.earlier = nil
	v.inputs = slices.DeleteFunc(slices.Clone(d.inputs), func(f field) bool { return f.lag == 0 && !slices.Contains(names, f.Name) })
	if len(v.inputs) == 0 {
		return nil, inFile(d.name, errors.New("no input is left"))
	}
	return &v, nil
}

// Labelled returns the rows whose targets are all present, but for those that start a series and lack its earlier values,
// and those with a weight of 0. These are the rows that count in training and in scores.
func (d *Dataset) Labelled() *Dataset { return d.withTargets().withoutZeroWeights() }

// withTargets is Labelled, whatever the weights.
func (d *Dataset) withTargets() *Dataset {
	if len(d.targets) == 0 {
		return d.view(nil)
	}
	v := *d
	hasGaps := func(f field) bool { return !f.isComplete() }
	if d.warmUp > 0 || slices.ContainsFunc(d.targets, hasGaps) {
		v.rows = slices.DeleteFunc(slices.Clone(d.rows), d.lacksTarget)
	}
	return &v
}

// lacksTarget reports whether any target is missing in row r of the source table.
func (d *Dataset) lacksTarget(r int) bool {
	for k := range d.targets {
		if math.IsNaN(d.targets[k].Values[r]) {
			return true
		}
	}
	return d.warmUp > 0 && d.units[r] < d.warmUp
}

// view returns the given rows of d, which must be in range.
func (d *Dataset) view(rows []int) *Dataset {
	v := *d
	v.rows = make([]int, len(rows))
	for i, r := range rows {
		v.rows[i] = d.rows[r]
	}
	return &v
}

// warn adds the warnings that are not there yet.
func (d *Dataset) warn(warnings ...Warning) {
	d.summary.Diagnostics = warning.Join(d.summary.Diagnostics, warnings...)
}

func (d *Dataset) warnf(kind warning.Kind, format string, args ...any) {
	d.warn(warning.New(kind, format, args...))
}

// cells returns the size of d.
func (d *Dataset) cells() int { return d.Len() * (len(d.inputs) + len(d.targets)) }

// valuesOf returns those of c in the rows of d.
func (d *Dataset) valuesOf(c *Column) []float64 {
	values := make([]float64, d.Len())
	for i, r := range d.rows {
		values[i] = c.Values[r]
	}
	return values
}

// countMissing returns the number of rows of d in which c has no value.
func (d *Dataset) countMissing(c *Column) int {
	if 2*d.Len() > len(c.Values) && c.isComplete() {
		return 0
	}
	n := 0
	for _, r := range d.rows {
		if math.IsNaN(c.Values[r]) {
			n++
		}
	}
	return n
}

func fieldNames(fields []field) []string {
	names := make([]string, len(fields))
	for j, f := range fields {
		names[j] = f.Name
	}
	return names
}

// sequence returns 0, 1, ..., n-1.
func sequence(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}
