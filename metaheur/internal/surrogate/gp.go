package surrogate

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A process is a Gaussian process with a Matérn 5/2 kernel, a length for each axis, a constant term and a nugget
// (Rasmussen and Williams 2006, Algorithm 2.1). Covariances are in units of the signal's variance.
type process struct {
	space  *space
	scales []float64 // 1 over each length
	nugget float64

	points   [][]float64   // their features, scaled
	matrix   kernel.Matrix // the same, for inner products
	norms    []float64     // their squared lengths
	factor   blas64.Triangular
	lower    kernel.Lower // the same, several times faster to solve with
	slopes   []float64    // of the kernel, for the lower triangle of K
	logDet   float64      // of the covariance matrix K = LLᵀ
	weights  []float64    // K⁻¹(y − offset)
	offset   float64
	variance float64 // of the signal

	features, covariances []float64 // at the point last predicted
	inverseFactor         []float64 // scratch space
}

// constantTerm is the prior variance of the level about which the process varies.
const constantTerm = 1

// place sets the points and the kernel, and factorises the covariance matrix. If rounding defeats that, it raises the nugget.
func (p *process) place(s *space, points [][]float64, logLengths []float64, nugget float64) {
	n := len(points)
	p.space = s
	p.scales = numeric.Resize(p.scales, len(logLengths))
	for j, logLength := range logLengths {
		p.scales[j] = math.Exp(-logLength)
	}
	p.points = newRows(n, s.features)
	p.norms = numeric.Resize(p.norms, n)
	for i, z := range points {
		s.embed(p.points[i], z, p.scales)
		p.norms[i] = floats.Dot(p.points[i], p.points[i])
	}
	p.matrix.SetRows(p.points)
	p.features = numeric.Resize(p.features, s.features)
	p.covariances = numeric.Resize(p.covariances, kernel.Padded(n))
	p.nugget = nugget
	for !p.factorise() {
		p.nugget *= 100
	}
	p.lower.Set(n, p.factor.Data)
}

func (p *process) factorise() (ok bool) {
	n := len(p.points)
	k := numeric.Resize(p.factor.Data, n*n)
	p.slopes = numeric.Resize(p.slopes, n*n)
	for i, features := range p.points {
		row := k[i*n:][:i+1]
		copy(row, p.squaredDistances(features))
		matern(row[:i], p.slopes[i*n:])
		floats.AddConst(constantTerm, row)
		row[i] = 1 + constantTerm + p.nugget
	}
	p.factor, ok = lapack64.Potrf(blas64.Symmetric{N: n, Stride: n, Uplo: blas.Lower, Data: k})
	p.logDet = 0
	for i := range n {
		p.logDet += 2 * math.Log(k[i*n+i])
	}
	return ok
}

// squaredDistances returns those from some features to each point, in the memory of p.covariances.
func (p *process) squaredDistances(features []float64) []float64 {
	norm := floats.Dot(features, features)
	distances := p.matrix.MulVec(p.covariances, features)
	for i, product := range distances {
		distances[i] = math.Abs(norm + p.norms[i] - 2*product) // rounding can make it negative
	}
	return distances
}

// condition sets the values at the points, and estimates the signal's variance.
func (p *process) condition(y []float64) {
	const leastVariance = 1e-30 // for values that are all equal
	n := len(y)
	p.offset = floats.Sum(y) / float64(n)
	p.weights = append(p.weights[:0], y...)
	floats.AddConst(-p.offset, p.weights)
	p.lower.Solve(p.weights, 0)
	p.variance = max(floats.Dot(p.weights, p.weights)/float64(n), leastVariance)
	blas64.Trsv(blas.Trans, p.factor, blas64.Vector{N: n, Inc: 1, Data: p.weights})
}

// smoothed returns the mean of the process at each point, where y are the values that it was conditioned on.
func (p *process) smoothed(y []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(y)), y, -p.nugget, p.weights)
}

// mean returns that of the process at z.
func (p *process) mean(z []float64) float64 {
	p.space.embed(p.features, z, p.scales)
	k := p.squaredDistances(p.features)
	matern(k, nil)
	floats.AddConst(constantTerm, k)
	return p.offset + floats.Dot(k, p.weights)
}

// deviationBound returns quickly a number that deviation cannot exceed: what the nearest point alone leaves.
func (p *process) deviationBound() float64 {
	k := floats.Max(p.covariances[:len(p.points)])
	return p.deviationAfter(k * k / (1 + constantTerm + p.nugget))
}

// deviation returns the standard deviation of the process where mean was last called. It may be called once for each call of that.
func (p *process) deviation() float64 {
	k := p.covariances[:len(p.points)]
	p.lower.Solve(k, 0)
	return p.deviationAfter(floats.Dot(k, k))
}

func (p *process) deviationAfter(explained float64) float64 {
	const least = 1e-14 // below which rounding decides
	return math.Sqrt(p.variance * max(1+constantTerm-explained, least))
}
