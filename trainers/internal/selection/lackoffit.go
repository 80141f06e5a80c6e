package selection

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers/internal/ridge"
)

// This file tests a polynomial for lack of fit. A Gaussian process stands in for the network, which has no marginal likelihood to compare.

// lacksFit reports whether some other smooth function of the inputs is much likelier than p.
func (p *polynomial) lacksFit() bool {
	const margin = 2 // a Bayes factor of 7
	x, y := p.matrices()
	x, y, weights := meanOfReplicates(x, y, p.data.Weights())
	own := bestEvidence(x, y, weights)
	rows, _ := x.Dims()
	firstOrder := p.firstOrder()
	inputs := mat.DenseCopyOf(x.Slice(0, rows, 0, firstOrder))
	for _, length := range []float64{0.25, 0.5, 1, 2, 4} {
		features, ok := gaussianFeatures(inputs, length*math.Sqrt(float64(firstOrder)))
		if ok && bestEvidence(features, y, weights) > own+margin {
			return true
		}
	}
	return false
}

func bestEvidence(x, y mat.Matrix, weights []float64) float64 {
	problem, ok := ridge.New(x, y, weights)
	if !ok {
		return math.Inf(-1)
	}
	_, evidence := problem.BestPenalty()
	return evidence
}

// meanOfReplicates merges the rows with equal inputs. Replicates often agree better than the other runs do,
// and the test would then take all the noise for a part of the function.
// If the rows have weights, a merged row has the mean of theirs.
func meanOfReplicates(x, y *mat.Dense, weights []float64) (distinct, means *mat.Dense, meanWeights []float64) {
	rows, inputs := x.Dims()
	_, targets := y.Dims()
	var points, sums [][]float64
	var counts, totals []float64
	for i := range rows {
		k := slices.IndexFunc(points, func(point []float64) bool { return floats.Equal(point, x.RawRowView(i)) })
		if k < 0 {
			k = len(points)
			points = append(points, x.RawRowView(i))
			sums = append(sums, make([]float64, targets))
			counts, totals = append(counts, 0), append(totals, 0)
		}
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		floats.AddScaled(sums[k], weight, y.RawRowView(i))
		counts[k]++
		totals[k] += weight
	}
	for k, sum := range sums {
		floats.Scale(1/totals[k], sum)
	}
	if weights != nil {
		meanWeights = numeric.RelativeWeights(len(points), func(k int) float64 { return totals[k] / counts[k] })
	}
	distinct = mat.NewDense(len(points), inputs, slices.Concat(points...))
	return distinct, mat.NewDense(len(points), targets, slices.Concat(sums...)), meanWeights
}

// gaussianFeatures returns the Cholesky factor of the rows' squared-exponential kernel. Ridge regression on it is that Gaussian process.
func gaussianFeatures(x *mat.Dense, length float64) (features *mat.TriDense, ok bool) {
	const jitter = 1e-10
	rows, _ := x.Dims()
	kernel := mat.NewSymDense(rows, nil)
	for i := range rows {
		for j := range i {
			distance := floats.Distance(x.RawRowView(i), x.RawRowView(j), 2) / length
			kernel.SetSym(i, j, math.Exp(-distance*distance/2))
		}
		kernel.SetSym(i, i, 1+jitter)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(kernel) {
		return nil, false
	}
	features = new(mat.TriDense)
	cholesky.LTo(features)
	return features, true
}
