package region

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

const (
	// maxColumns limits the size of a model file and the cost of a check, which both grow with its square.
	maxColumns = 100
	// ridge is added to the variance along each axis, so that an exact relation may be off by a hundredth of a deviation.
	ridge = 1e-4
)

// A Joint bounds how some columns go together.
type Joint struct {
	Columns []int `json:"columns"`
	// Means and Deviations standardise them.
	Means      []float64 `json:"means"`
	Deviations []float64 `json:"deviations"`
	// Axes holds the principal axes of the standardised columns, each divided by the deviation along it.
	Axes [][]float64 `json:"axes"`
	// Extents holds that of each measure: the position along each axis, each column's residual, and the Mahalanobis distance.
	Extents []Extent `json:"extents"`

	invert    sync.Once
	precision *mat.Dense
}

// fitJoint returns nil if the table does not allow one. Picks is a sample of the rows, without the gross outliers that it found.
func fitJoint(t Table, columns []int) (j *Joint, picks []int) {
	n := len(columns)
	picks = t.sample(n)
	if t.Rows < 2*(n+1) {
		return nil, picks
	}
	rows := t.cells(picks, columns)
	j = fitAxes(columns, rows)
	if j == nil {
		return nil, picks
	}
	if ordinary := j.withoutGrossOutliers(picks, rows); len(ordinary) < len(picks) {
		picks, rows = ordinary, t.cells(ordinary, columns)
		j = fitAxes(columns, rows)
	}
	if j != nil {
		j.fitExtents(t, picks, rows)
	}
	return j, picks
}

// withoutGrossOutliers leaves out up to 1% of the picks, if their rows are far from all the others.
// One mistyped cell would hide a correlation.
func (j *Joint) withoutGrossOutliers(picks []int, standardRows [][]float64) []int {
	const gap = 3 // times the next distance
	p := j.newPoint()
	distances := make([]float64, len(picks))
	for i, row := range standardRows {
		p.loadStandard(row)
		distances[i] = p.distance()
	}
	sorted := slices.Sorted(slices.Values(distances))
	last := len(sorted) - 1 - len(sorted)/100
	for last+1 < len(sorted) && sorted[last+1] <= gap*sorted[last] {
		last++
	}
	var ordinary []int
	for i, distance := range distances {
		if distance <= sorted[last] {
			ordinary = append(ordinary, picks[i])
		}
	}
	return ordinary
}

// fitAxes standardises the rows, and returns a Joint without extents, or nil if their numbers do not allow one.
func fitAxes(columns []int, rows [][]float64) *Joint {
	const imputations = 4
	n := len(columns)
	j := &Joint{Columns: columns}
	if !j.standardise(rows) {
		return nil
	}
	// Missing values start at the mean, and then follow the other columns.
	x := mat.NewDense(len(rows), n, nil)
	for i, row := range rows {
		for c, z := range row {
			if !math.IsNaN(z) {
				x.Set(i, c, z)
			}
		}
	}
	j = j.withAxesOf(x)
	for round := 0; j != nil && round < imputations && slices.ContainsFunc(rows, floats.HasNaN); round++ {
		p := j.newPoint()
		for i, row := range rows {
			p.loadStandard(row)
			x.SetRow(i, p.standard)
		}
		j = j.withAxesOf(x)
	}
	return j
}

// standardise fits the means and the deviations, and applies them to the rows. It reports false if the numbers are too large or too small.
func (j *Joint) standardise(rows [][]float64) bool {
	var values []float64
	for c := range j.Columns {
		values = values[:0]
		for _, row := range rows {
			if !math.IsNaN(row[c]) {
				values = append(values, row[c])
			}
		}
		mean, deviation := stat.PopMeanStdDev(values, nil)
		if !numeric.IsFinite(mean + deviation) {
			return false
		}
		if deviation == 0 { // a rare value that the sample lacks is left to the column's range
			deviation = math.MaxFloat64
		}
		j.Means = append(j.Means, mean)
		j.Deviations = append(j.Deviations, deviation)
		for _, row := range rows {
			row[c] = (row[c] - mean) / deviation
		}
	}
	return true
}

// withAxesOf returns a Joint like j with the principal axes of the standardised rows x, or nil if those cannot be found.
func (j *Joint) withAxesOf(x *mat.Dense) *Joint {
	rows, _ := x.Dims()
	var correlation mat.SymDense
	correlation.SymOuterK(1/float64(rows), x.T())
	var eigen mat.EigenSym
	if !eigen.Factorize(&correlation, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	other := &Joint{Columns: j.Columns, Means: j.Means, Deviations: j.Deviations}
	for k, variance := range eigen.Values(nil) {
		axis := mat.Col(nil, k, &vectors)
		floats.Scale(1/math.Sqrt(max(variance, 0)+ridge), axis)
		for c, v := range axis {
			axis[c] = numeric.Significant(v, 6) // for a smaller file
		}
		other.Axes = append(other.Axes, axis)
	}
	return other
}

func (j *Joint) fitExtents(t Table, picks []int, standardRows [][]float64) {
	groups, n := t.countGroups(picks), len(j.Columns)
	p := j.newPoint()
	extremes := newExtremes(len(p.measures), groups)
	for i, row := range standardRows {
		p.loadStandard(row)
		for k, v := range p.measure() {
			extremes[k].add(v, t.groupOf(picks[i]))
		}
	}
	// The axes were fitted to these rows, so those of a new row are larger by about this share.
	optimism := float64(n) / float64(max(groups-n, n))
	for _, e := range extremes {
		extent := e.extent(n, groups)
		extent.widen(optimism, 1)
		j.Extents = append(j.Extents, extent)
	}
}

// inverse returns that of the correlation matrix.
func (j *Joint) inverse() *mat.Dense {
	j.invert.Do(func() {
		n := len(j.Axes)
		var product mat.SymDense
		product.SymOuterK(1, mat.NewDense(n, n, slices.Concat(j.Axes...)).T())
		j.precision = mat.DenseCopyOf(&product) // for whole rows
	})
	return j.precision
}

func (j *Joint) isValid(ranged []int) bool {
	lacksRange := func(column int) bool { return !slices.Contains(ranged, column) }
	n := len(j.Columns)
	hasOtherLength := func(v []float64) bool { return len(v) != n }
	return n > 0 && n <= maxColumns && !slices.ContainsFunc(j.Columns, lacksRange) &&
		len(j.Axes) == n && len(j.Extents) == 2*n+1 &&
		!hasOtherLength(j.Means) && !hasOtherLength(j.Deviations) && !slices.ContainsFunc(j.Axes, hasOtherLength)
}
