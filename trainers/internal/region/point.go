package region

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A point is one row as a Joint sees it.
type point struct {
	joint      *Joint
	precision  *mat.Dense
	deviations []float64 // of each column given the others
	standard   []float64 // the standardised values
	measures   []float64 // in the order of Joint.Extents

	// For imputation.
	missing        []int
	system, values []float64
}

func (j *Joint) newPoint() *point {
	n := len(j.Columns)
	p := &point{joint: j, precision: j.inverse(), standard: make([]float64, n), measures: make([]float64, 2*n+1)}
	for c := range n {
		p.deviations = append(p.deviations, 1/math.Sqrt(p.precision.At(c, c)))
	}
	return p
}

// load takes the point from a whole row of the table.
func (p *point) load(row []float64) {
	for c, j := range p.joint.Columns {
		p.standard[c] = (row[j] - p.joint.Means[c]) / p.joint.Deviations[c]
	}
	p.impute()
}

func (p *point) loadStandard(values []float64) {
	copy(p.standard, values)
	p.impute()
}

// impute replaces the missing values with those that give the least Mahalanobis distance.
func (p *point) impute() {
	p.missing = p.missing[:0]
	for c, z := range p.standard {
		if math.IsNaN(z) {
			p.missing = append(p.missing, c)
			p.standard[c] = 0
		}
	}
	n := len(p.missing)
	if n == 0 {
		return
	}
	p.system, p.values = numeric.Resize(p.system, n*n), numeric.Resize(p.values, n)
	for a, c := range p.missing {
		row := p.precision.RawRowView(c)
		p.values[a] = -floats.Dot(row, p.standard)
		for b, other := range p.missing {
			p.system[a*n+b] = row[other]
		}
	}
	if cholesky.Solve(p.system, n, n, p.values) {
		for a, c := range p.missing {
			p.standard[c] = p.values[a]
		}
	}
}

// distance returns the Mahalanobis distance, and leaves the positions along the axes in p.measures.
func (p *point) distance() float64 {
	positions := p.measures[:len(p.standard)]
	for k, axis := range p.joint.Axes {
		positions[k] = floats.Dot(axis, p.standard)
	}
	return math.Sqrt(floats.Dot(positions, positions))
}

// measure returns the point's measures, each in units of its own deviation.
func (p *point) measure() []float64 {
	n := len(p.standard)
	residuals := p.measures[n : 2*n]
	for c, deviation := range p.deviations {
		residuals[c] = deviation * floats.Dot(p.precision.RawRowView(c), p.standard)
	}
	p.measures[2*n] = p.distance()
	return p.measures
}

// blame names the column of a measured point that has the largest residual.
func (p *point) blame() Outlier {
	n := len(p.standard)
	residuals := p.measures[n : 2*n]
	worst := 0
	for c, r := range residuals {
		if math.Abs(r) > math.Abs(residuals[worst]) {
			worst = c
		}
	}
	expected := p.standard[worst] - residuals[worst]*p.deviations[worst]
	return Outlier{Column: p.joint.Columns[worst], Expected: p.joint.Means[worst] + expected*p.joint.Deviations[worst]}
}
