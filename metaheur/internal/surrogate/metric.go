package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A metric is a symmetric matrix that maps offsets from a centre to where distances are Euclidean.
type metric [][]float64

func identityMetric(dim int) metric {
	m := newRows(dim, dim)
	for j, row := range m {
		row[j] = 1
	}
	return m
}

// whiteningMetric returns the inverse square root of the second moments of some offsets, or nil if there is none.
// If they are those of the best samples, it makes a narrow valley look round, as the covariance matrix of CMA-ES does.
func whiteningMetric(offsets [][]float64) metric {
	const leastVariance = 1e-3 // as a share of the greatest
	dim := len(offsets[0])
	moments := mat.NewSymDense(dim, nil)
	for _, x := range offsets {
		length := floats.Norm(x, 2)
		if length > 0 {
			moments.SymRankOne(moments, 1/length, mat.NewVecDense(dim, x)) // so that the farthest few do not decide alone
		}
	}
	var eigen mat.EigenSym
	ok := eigen.Factorize(moments, true)
	if !ok || mat.Trace(moments) == 0 {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	variances := eigen.Values(nil)
	m := newRows(dim, dim)
	for k, variance := range variances {
		axis := mat.Col(nil, k, &vectors)
		scale := 1 / math.Sqrt(variance/variances[dim-1]+leastVariance)
		for j, row := range m {
			floats.AddScaled(row, scale*axis[j], axis)
		}
	}
	return m
}

func (m metric) apply(x []float64) []float64 {
	y := make([]float64, len(x))
	for j, row := range m {
		y[j] = floats.Dot(row, x)
	}
	return y
}

func (m metric) scale(factor float64) {
	for _, row := range m {
		floats.Scale(factor, row)
	}
}
