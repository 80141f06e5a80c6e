package region

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// The variances, along a unit direction of the standardised columns, below which there is a relation.
const (
	exactVariance = 1e-12
	// axisVariance is the usual threshold of collinearity: a variance inflation factor of 10.
	axisVariance = 0.1
	// These are higher, since a plain sum of three or more columns is much less likely to be thin by chance.
	// The last is for the parts of a mixture whose balance is not a column.
	sumVariance, partialSumVariance = 0.4, 0.6
)

// A Relation is a weighted sum of columns that varied much less than they did, as that of a mixture's parts.
// The rows say nothing about other values of it, so a search keeps to its usual ones. [Checker.Check] does not use it.
type Relation struct {
	Columns []int     `json:"columns"`
	Weights []float64 `json:"weights"`
	// Range holds the least and the greatest sum, and Usual leaves out gross outliers.
	// For a total, it is the middle half: what varied there is taken for the error of measurement, which a search must not exploit.
	Range [2]float64 `json:"range"`
	Usual [2]float64 `json:"usual"`
}

// IsSum reports whether every weight is 1.
func (r Relation) IsSum() bool {
	return !slices.ContainsFunc(r.Weights, func(w float64) bool { return w != 1 })
}

// isTotal reports whether r is a plain sum whose middle half is within 3% of its size.
func (r Relation) isTotal() bool {
	const tolerance = 0.03
	return r.IsSum() && r.Usual[1]-r.Usual[0] <= tolerance*math.Abs(r.Usual[1])
}

func (r Relation) isValid(ranged []int) bool {
	lacksRange := func(column int) bool { return !slices.Contains(ranged, column) }
	limits := []float64{r.Range[0], r.Usual[0], r.Usual[1], r.Range[1]}
	return len(r.Columns) > 0 && len(r.Weights) == len(r.Columns) && !slices.ContainsFunc(r.Columns, lacksRange) &&
		slices.IsSorted(limits) && numeric.IsFinite(floats.Sum(limits)+floats.Sum(r.Weights))
}

// fitRelations finds those among some columns, in the picked rows that have them all. Joint may be nil.
func fitRelations(t Table, columns, picks []int, joint *Joint) []Relation {
	rows := slices.DeleteFunc(t.cells(picks, columns), floats.HasNaN)
	found := findRelations(columns, rows)
	if joint == nil || slices.ContainsFunc(found, Relation.isTotal) {
		return found
	}
	// A few mistyped cells would hide a total.
	for _, r := range findRelations(columns, joint.withoutFarthest(rows)) {
		r.measure(columns, rows)
		if r.isTotal() {
			found = append(found, r)
		}
	}
	return found
}

// withoutFarthest returns a sample of some rows of j's columns, less the twentieth that is farthest from the mean.
func (j *Joint) withoutFarthest(rows [][]float64) (kept [][]float64) {
	const sampled, share = 500, 20
	picks := numeric.Spaced(len(rows), sampled)
	p := j.newPoint()
	distances := make([]float64, len(picks))
	for k, i := range picks {
		for c, v := range rows[i] {
			p.standard[c] = (v - j.Means[c]) / j.Deviations[c]
		}
		distances[k] = p.distance()
	}
	order := make([]int, len(picks))
	floats.ArgsortStable(distances, order)
	for _, k := range order[:len(order)-len(order)/share] {
		kept = append(kept, rows[picks[k]])
	}
	return kept
}

func findRelations(columns []int, rows [][]float64) []Relation {
	const leastRows = 3
	if len(rows) < leastRows {
		return nil
	}
	f := newRelationFinder(columns, rows)
	if f == nil {
		return nil
	}
	// Sums come before axes, since the weights of an axis are estimates, whose errors grow towards the edge of the region.
	f.findSums(2, exactVariance, f.partsOfTotal)
	if len(rows) <= len(columns) { // so few rows always lie in a plane
		return f.found
	}
	f.findAxes(exactVariance)
	// Independent columns have a least variance of about this (Marchenko and Pastur 1967).
	byChance := math.Pow(1-math.Sqrt(float64(len(columns))/float64(len(rows))), 2)
	f.findSums(2, axisVariance*byChance, f.partsOfTotal)
	f.findSums(3, sumVariance*byChance, f.partsOfTotal)
	f.findAxes(axisVariance * byChance)
	f.findSums(3, partialSumVariance*byChance, f.partsWithoutBalance)
	return f.found
}

type relationFinder struct {
	columns    []int
	rows       [][]float64
	deviations []float64
	// correlation gains a variance of 1 along each relation that is found, so that none is found twice.
	correlation *mat.SymDense
	found       []Relation
}

// newRelationFinder returns nil if the numbers are too large.
func newRelationFinder(columns []int, rows [][]float64) *relationFinder {
	n := len(columns)
	x := mat.NewDense(len(rows), n, slices.Concat(rows...))
	f := &relationFinder{columns: columns, rows: rows, correlation: mat.NewSymDense(n, nil)}
	values := make([]float64, len(rows))
	for c := range n {
		mean, deviation := stat.PopMeanStdDev(mat.Col(values, c, x), nil)
		if !numeric.IsFinite(mean + deviation) {
			return nil
		}
		if floats.Min(values) == floats.Max(values) {
			deviation = 0
		}
		f.deviations = append(f.deviations, deviation)
		for i, v := range values {
			x.Set(i, c, (v-mean)/deviation)
		}
		if deviation == 0 {
			x.SetCol(c, make([]float64, len(rows)))
		}
	}
	f.correlation.SymOuterK(1/float64(len(rows)), x.T())
	for c := range n {
		f.correlation.SetSym(c, c, 1) // so that a column that is constant in these rows is in no relation
	}
	return f
}

// findAxes adds the principal axes with less than the given variance.
func (f *relationFinder) findAxes(most float64) {
	const negligible = 1e-13
	var eigen mat.EigenSym
	if !eigen.Factorize(f.correlation, true) {
		return
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, variance := range eigen.Values(nil) {
		if variance >= most {
			break
		}
		weights := make([]float64, len(f.columns))
		for c, deviation := range f.deviations {
			if math.Abs(vectors.At(c, k)) > negligible && deviation > 0 {
				weights[c] = vectors.At(c, k) / deviation
			}
			if variance > math.Sqrt(exactVariance) {
				weights[c] = numeric.Significant(weights[c], 6) // for a smaller file
			}
		}
		f.add(weights)
	}
}

// direction returns the unit vector, among the standardised columns, of a weighted sum of the raw ones.
func (f *relationFinder) direction(weights []float64) *mat.VecDense {
	u := floats.MulTo(make([]float64, len(weights)), weights, f.deviations)
	floats.Scale(1/floats.Norm(u, 2), u)
	return mat.NewVecDense(len(u), u)
}

// add notes the relation with a weight for each column.
func (f *relationFinder) add(weights []float64) {
	var r Relation
	for c, w := range weights {
		if w != 0 {
			r.Columns = append(r.Columns, f.columns[c])
			r.Weights = append(r.Weights, w)
		}
	}
	r.measure(f.columns, f.rows)
	if r.isValid(f.columns) {
		f.found = append(f.found, r)
		f.correlation.SymRankOne(f.correlation, 1, f.direction(weights))
	}
}

// measure sets Range and Usual from some rows, which hold the given columns.
func (r *Relation) measure(columns []int, rows [][]float64) {
	weights := make([]float64, len(columns))
	for k, j := range r.Columns {
		weights[slices.Index(columns, j)] = r.Weights[k]
	}
	sums := make([]float64, len(rows))
	for i, row := range rows {
		sums[i] = floats.Dot(weights, row)
	}
	slices.Sort(sums)
	r.Range = ends(sums, 0)
	r.Usual = ends(sums, len(sums)/4)
	if r.isTotal() {
		return
	}
	// A gross outlier is farther from the central 90% than that is wide.
	central := ends(sums, len(sums)/20)
	width := central[1] - central[0]
	isOutlier := func(sum float64) bool { return sum < central[0]-width || sum > central[1]+width }
	r.Usual = ends(slices.DeleteFunc(sums, isOutlier), 0)
}

// ends returns the first and the last of some sorted values, after skipping so many at each end.
func ends(sorted []float64, skipped int) [2]float64 {
	return [2]float64{sorted[skipped], sorted[len(sorted)-1-skipped]}
}
