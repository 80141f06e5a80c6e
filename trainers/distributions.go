package trainers

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/trainers/internal/shift"
)

// maxHistogramRows is enough for a PSI: two such samples of one distribution have about 0.004.
const maxHistogramRows = 5000

// distributions holds that of each of [watchedColumns] in the training rows.
type distributions []shift.Histogram

// newDistributions sums up some rows, which are aligned with enc.
func newDistributions(rows *datasets.Dataset, enc *datasets.Encoder) distributions {
	columns := watchedColumns(enc)
	sample, weighting := histogramSample(rows)
	values := columnValues(sample, enc, columns)
	groups := make([]int, sample.Len())
	for i := range groups {
		groups[i] = sample.Group(i)
	}
	totals := countCategories(rows, enc, columns)
	d := make(distributions, len(columns))
	parallel.Each(len(columns), len(columns)*len(values[0]), func(j int) {
		if len(columns[j].labels) > 0 {
			d[j] = shift.OfCategories(values[j], totals[j])
		} else {
			d[j] = shift.OfNumbers(values[j])
		}
		d[j].Weighting = weighting
		if rows.Sampling().Group != "" && len(values[j]) == len(groups) {
			d[j].NoteGroups(values[j], groups, len(columns[j].labels) > 0)
		}
	})
	return d
}

func (d distributions) validate(enc *datasets.Encoder) error {
	if d == nil {
		return nil
	}
	columns := watchedColumns(enc)
	if len(d) != len(columns) {
		return fmt.Errorf("it has %d distributions for %d columns", len(d), len(columns))
	}
	for j, c := range columns {
		if err := d[j].Validate(len(c.labels)); err != nil {
			return fmt.Errorf("the distribution of %q: %w", c.feature.Name, err)
		}
	}
	return nil
}

// A watchedColumn is an input or a target whose distribution a model remembers.
type watchedColumn struct {
	feature  *datasets.Feature
	index    int // among the inputs, or the targets
	isTarget bool
	labels   []string // nil for numbers
	movesOn  bool     // it is a date, or counts the rows of a series
}

// watchedColumns returns the inputs but for the lags, and then the targets.
func watchedColumns(enc *datasets.Encoder) []watchedColumn {
	var columns []watchedColumn
	for j := range enc.Inputs {
		f := &enc.Inputs[j]
		if f.Lag > 0 {
			continue
		}
		columns = append(columns, watchedColumn{feature: f, index: j, labels: f.Categories, movesOn: movesOn(enc, j)})
	}
	for k := range enc.Targets {
		columns = append(columns, watchedColumn{feature: &enc.Targets[k], index: k, isTarget: true, labels: enc.Classes})
	}
	return columns
}

// value returns that of row i, whose inputs are raw. It is NaN if missing or of an unseen category. Ok is false for a missing target.
func (c *watchedColumn) value(d *datasets.Dataset, i int, raw []float64) (v float64, ok bool) {
	if !c.isTarget {
		if c.movesOn && !math.IsNaN(raw[c.index]) {
			return 0, true
		}
		return raw[c.index], true
	}
	v = d.Target(i, c.index)
	if c.feature.From > 0 { // the level of such a series moves on, as a date does
		v -= raw[c.feature.From-1]
	}
	if len(c.labels) > 0 && v >= float64(len(c.labels)) {
		return math.NaN(), true
	}
	return v, numeric.IsFinite(v)
}

// movesOn reports whether new rows are expected to leave the training values of input j behind:
// a date, a lag, or a count of a series' rows.
func movesOn(enc *datasets.Encoder, j int) bool {
	f := &enc.Inputs[j]
	return f.Date || f.Lag > 0 || enc.Series != nil && !enc.Series.Steps[j].Stays()
}

// histogramSample returns at most maxHistogramRows rows of d.
// If it has weights they are drawn by those, and weighting is their design effect.
// It draws one from each stretch of the table, since evenly spaced rows could all fall on the same hour or weekday.
func histogramSample(d *datasets.Dataset) (sample *datasets.Dataset, weighting float64) {
	random := rand.New(rand.NewPCG(0, 0))
	rows := numeric.Spaced(d.Len(), maxHistogramRows)
	if d.Weighted() {
		weights := numeric.RelativeWeights(d.Len(), d.Weight)
		rows = numeric.SampleByWeight(weights, len(rows), random.Float64)
		weighting = numeric.Significant(1+float64(len(rows))/numeric.EffectiveRows(weights), 3)
	} else {
		for k, end := range append(slices.Clone(rows[1:]), d.Len()) {
			rows[k] += random.IntN(end - rows[k])
		}
	}
	sample, _ = d.Subset(rows) // they are in range
	return sample, weighting
}

// columnValues returns those of each column in the rows of d.
func columnValues(d *datasets.Dataset, enc *datasets.Encoder, columns []watchedColumn) [][]float64 {
	values := make([][]float64, len(columns))
	for j := range values {
		values[j] = make([]float64, 0, d.Len())
	}
	raw := make([]float64, len(enc.Inputs))
	for i := range d.Len() {
		d.Row(raw, i)
		for j := range columns {
			if v, ok := columns[j].value(d, i, raw); ok {
				values[j] = append(values[j], v)
			}
		}
	}
	return values
}

// countCategories returns, for each column with categories, the number of rows that have each.
// A sample would not do, since it cannot tell which are in one row alone.
func countCategories(d *datasets.Dataset, enc *datasets.Encoder, columns []watchedColumn) [][]int {
	totals := make([][]int, len(columns))
	var categorical []int
	for j, c := range columns {
		if len(c.labels) > 0 {
			totals[j] = make([]int, len(c.labels))
			categorical = append(categorical, j)
		}
	}
	needsInputs := slices.ContainsFunc(categorical, func(j int) bool { return !columns[j].isTarget })
	raw := make([]float64, len(enc.Inputs))
	for i := range d.Len() {
		if needsInputs {
			d.Row(raw, i)
		}
		for _, j := range categorical {
			if v, _ := columns[j].value(d, i, raw); !math.IsNaN(v) {
				totals[j][int(v)]++
			}
		}
	}
	return totals
}
