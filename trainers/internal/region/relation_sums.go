package region

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// findSums adds the plain sums of enough columns with less than the given variance. Each column's regression on the others suggests one.
func (f *relationFinder) findSums(leastParts, most float64, partsWith func(c int, precision *mat.SymDense) []float64) {
	// A sum is taken for the true relation unless other weights would more than halve its variance, beyond what chance does.
	n, rows := float64(len(f.columns)), float64(len(f.rows))
	mostGain := 2 * rows / max(rows-n, 1)
	precision := f.precision()
	for c := 0; c < len(f.columns) && precision != nil; c++ {
		if f.deviations[c] == 0 || precision.At(c, c)*most*n < 0.5 { // the others explain too little of it
			continue
		}
		parts := partsWith(c, precision)
		u := f.direction(parts)
		variance := mat.Inner(u, f.correlation, u)
		gain := variance * mat.Inner(u, precision, u)
		if floats.Sum(parts) >= leastParts && variance < most && gain < mostGain {
			f.add(parts)
			precision = f.precision()
		}
	}
}

// precision returns the inverse of the correlation matrix, or nil.
func (f *relationFinder) precision() *mat.SymDense {
	n := len(f.columns)
	ridged := mat.NewSymDense(n, nil)
	ridged.CopySym(f.correlation)
	for c := range n {
		ridged.SetSym(c, c, ridged.At(c, c)+exactVariance)
	}
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(ridged) || factor.InverseTo(&inverse) != nil {
		return nil
	}
	return &inverse
}

// partsOfTotal returns the weights, 0 or 1, of the sum with column c that varies least.
func (f *relationFinder) partsOfTotal(c int, precision *mat.SymDense) []float64 {
	parts := f.suggestedParts(c, precision, 0.5)
	f.improveParts(parts, c)
	return parts
}

// partsWithoutBalance allows for a part that is no column. That takes up some of each change, so the others' weights are less than 1.
func (f *relationFinder) partsWithoutBalance(c int, precision *mat.SymDense) []float64 {
	return f.suggestedParts(c, precision, 0.2)
}

// suggestedParts rounds each weight in the regression of column c to 1 if it is from least to 1.5, and otherwise to 0.
func (f *relationFinder) suggestedParts(c int, precision *mat.SymDense, least float64) []float64 {
	parts := make([]float64, len(f.columns))
	for k, deviation := range f.deviations {
		weight := precision.At(c, k) / precision.At(c, c) * f.deviations[c] / deviation
		if least < weight && weight < 1.5 {
			parts[k] = 1
		}
	}
	return parts
}

// improveParts adds or removes one part at a time, but for column c, while that lowers the variance of the sum.
// As in the Bayesian information criterion, a part has to explain more than chance would.
func (f *relationFinder) improveParts(parts []float64, c int) {
	rows := float64(len(f.rows))
	price := math.Log(rows) / rows
	scaled := mat.NewVecDense(len(parts), nil)
	var covariances mat.VecDense
	for range 2 * len(parts) {
		floats.MulTo(scaled.RawVector().Data, parts, f.deviations)
		covariances.MulVec(f.correlation, scaled)
		variance := max(mat.Dot(scaled, &covariances), 0)
		best, leastChange := c, 0.0
		for k, deviation := range f.deviations {
			sign := 1 - 2*parts[k]
			change := sign*(2*deviation*covariances.AtVec(k)+price*variance) + deviation*deviation*f.correlation.At(k, k)
			if k != c && change < leastChange {
				best, leastChange = k, change
			}
		}
		if best == c {
			return
		}
		parts[best] = 1 - parts[best]
	}
}
