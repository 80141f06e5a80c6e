// Package region describes where the rows of a table lie, so that extrapolation can be told from interpolation.
//
// The region is convex. It bounds each column and, jointly, the Mahalanobis distance, the position along each
// principal axis, and each column's residual from its linear regression on the others. A uniform and independent column has only its range.
package region

import (
	"errors"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Region is plain data, to be saved with a model.
type Region struct {
	// Columns holds the places in a row of those that it is about, and Ranges the extent of each.
	Columns []int    `json:"columns,omitzero"`
	Ranges  []Extent `json:"ranges,omitzero"`
	// Joint is nil if the columns are too few or too many, or the rows too few, to tell how the columns go together.
	Joint *Joint `json:"joint,omitzero"`
	// Uniform lists the columns that Joint leaves out because they were spread evenly, whatever the others were.
	Uniform []int `json:"uniform,omitzero"`
	// Values has an entry for each of Columns, or is nil in a file that was saved without them and without Relations.
	Values    []Values   `json:"values,omitzero"`
	Relations []Relation `json:"relations,omitzero"`
}

// A Table gives the rows that a region is fitted to. A missing value is NaN.
type Table struct {
	Rows, Width int
	Row         func(dst []float64, i int)
	// Group is nil, or returns a number that the rows of one group share. New rows then come from new groups.
	Group func(i int) int
}

func (t Table) groupOf(i int) int {
	if t.Group == nil {
		return i
	}
	return t.Group(i)
}

// countGroups returns the number of independent draws that some rows stand for.
func (t Table) countGroups(rows []int) int {
	if t.Group == nil {
		return len(rows)
	}
	seen := map[int]bool{}
	for _, i := range rows {
		seen[t.Group(i)] = true
	}
	return len(seen)
}

// Fit returns the region of some columns of t.
func Fit(t Table, columns []int) *Region {
	groups := t.Rows
	if t.Group != nil {
		groups = t.countGroups(numeric.Spaced(t.Rows, t.Rows))
	}
	extremes := newExtremes(len(columns), groups)
	tallies := make([]tally, len(columns))
	// Most values of a long column lie between its extremes, and tell nothing new.
	ordinary := make([]struct {
		low, high float64
		count     int
	}, len(columns))
	row := make([]float64, t.Width)
	for i := range t.Rows {
		t.Row(row, i)
		for c, j := range columns {
			v := row[j]
			if ordinary[c].low < v && v < ordinary[c].high {
				ordinary[c].count++
				continue
			}
			extremes[c].add(v, t.groupOf(i))
			tallies[c].add(v)
			if tallies[c].isSettled() {
				ordinary[c].low, ordinary[c].high = extremes[c].inner()
			}
		}
	}
	for c := range extremes {
		extremes[c].count += ordinary[c].count
	}
	r := &Region{}
	var varying []int
	for c, e := range extremes {
		if e.count == 0 {
			continue
		}
		extent := e.extent(len(columns), groups)
		width := extent.High - extent.Low
		extent.Below, extent.Above = min(extent.Below, width), min(extent.Above, width)
		r.Columns = append(r.Columns, columns[c])
		r.Ranges = append(r.Ranges, extent)
		r.Values = append(r.Values, tallies[c].values())
		if extent.Low < extent.High && 2*e.count >= t.Rows {
			varying = append(varying, columns[c])
		}
	}
	if len(varying) >= 2 && len(varying) <= maxColumns {
		r.fitDependence(t, varying)
	}
	return r
}

// fitDependence notes how the columns that vary go together.
func (r *Region) fitDependence(t Table, varying []int) {
	joint, picks := fitJoint(t, varying)
	r.Relations = fitRelations(t, varying, picks, joint)
	r.Uniform = r.uniformColumns(joint, len(picks))
	others := slices.DeleteFunc(slices.Clone(varying), func(j int) bool { return slices.Contains(r.Uniform, j) })
	switch {
	case r.Uniform == nil:
		r.Joint = joint
	case len(others) >= 2:
		r.Joint, _ = fitJoint(t, others)
	}
}

// Validate checks a region from a file, for rows of the given width. A nil region is valid.
func (r *Region) Validate(width int) error {
	if r == nil {
		return nil
	}
	if len(r.Ranges) != len(r.Columns) || !allBelow(r.Columns, width) || r.Joint != nil && !r.Joint.isValid(r.Columns) {
		return errors.New("its training region does not fit its inputs")
	}
	isInvalid := func(relation Relation) bool { return !relation.isValid(r.Columns) }
	if r.Values != nil && len(r.Values) != len(r.Columns) || slices.ContainsFunc(r.Relations, isInvalid) {
		return errors.New("the values or the relations in its training region do not fit its inputs")
	}
	return nil
}

func allBelow(columns []int, width int) bool {
	return !slices.ContainsFunc(columns, func(j int) bool { return j < 0 || j >= width })
}

// An Outlier says why a row is outside the region.
type Outlier struct {
	// Column is the place of the value that is most to blame.
	Column int
	// Low and High are the ends of its range. Unless it IsOutOfRange, Expected is what the other values suggest.
	Low, High    float64
	IsOutOfRange bool
	Expected     float64
}

// A Checker tells the rows outside a region. It is for one goroutine.
type Checker struct {
	region *Region
	point  *point
}

// NewChecker returns one for r.
func (r *Region) NewChecker() *Checker {
	c := &Checker{region: r}
	if r.Joint != nil {
		c.point = r.Joint.newPoint()
	}
	return c
}

// Check reports whether a row is outside the region. A missing value counts as the likeliest one.
func (c *Checker) Check(row []float64) (why Outlier, isOutside bool) {
	r := c.region
	for k, j := range r.Columns {
		if r.Ranges[k].excludes(row[j]) {
			return Outlier{Column: j, Low: r.Ranges[k].Low, High: r.Ranges[k].High, IsOutOfRange: true}, true
		}
	}
	if r.Joint == nil {
		return Outlier{}, false
	}
	c.point.load(row)
	for k, v := range c.point.measure() {
		if r.Joint.Extents[k].excludes(v) {
			why = c.point.blame()
			extent := r.Ranges[slices.Index(r.Columns, why.Column)]
			why.Low, why.High = extent.Low, extent.High
			return why, true
		}
	}
	return Outlier{}, false
}

// Excess is 0 if the numbers of a row go together as Check demands. Otherwise it sums how far its measures are out, in deviations.
// It does not look at the columns' ranges.
func (c *Checker) Excess(row []float64) (sum float64) {
	// It keeps a row at the very edge inside when its numbers are rounded for print.
	const safety = 1e-4
	if c.point == nil {
		return 0
	}
	c.point.load(row)
	for k, v := range c.point.measure() {
		e := &c.region.Joint.Extents[k]
		sum += max(e.Low-e.Below+safety-v, v-e.High-e.Above+safety, 0)
	}
	return sum
}

// sample returns evenly spaced rows, as many as a tenth of a second allows with so many columns.
func (t Table) sample(columns int) []int {
	const leastRows, mostRows, mostWork = 2000, 12_500, 20_000_000
	return numeric.Spaced(t.Rows, min(max(mostWork/(columns*columns), leastRows), mostRows))
}

// cells returns some columns of some rows.
func (t Table) cells(picks, columns []int) [][]float64 {
	row := make([]float64, t.Width)
	cells := make([]float64, 0, len(picks)*len(columns))
	for _, i := range picks {
		t.Row(row, i)
		for _, j := range columns {
			cells = append(cells, row[j])
		}
	}
	return slices.Collect(slices.Chunk(cells, len(columns)))
}

// finite limits v to what JSON can hold.
func finite(v float64) float64 { return min(max(v, -math.MaxFloat64), math.MaxFloat64) }
