package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A system fits networks to any values at the same centres.
//
// With the basis functions' matrix Φ, a ridge λ and the tail's matrix P, the weights c solve (Φ + λI)c + Pβ = y and Pᵀc = 0.
// So c = Zᵀ(ZΦZᵀ + λI)⁻¹Zy, where the rows of Z span the null space of Pᵀ.
type system struct {
	metric  metric
	centres [][]float64
	terms   []term
	phi     kernel.Matrix
	// Pᵀ = LQ. q is Q, completed to a square by Z.
	l       blas64.Triangular
	q       [][]float64
	solvers []solver
}

// A solver is for one ridge. Its rows W give the weights as c = WᵀWy, and diagonal is that of WᵀW.
type solver struct {
	ridge    float64
	rows     [][]float64
	diagonal []float64
}

// ridges holds one that all but interpolates, and one that smooths.
var ridges = []float64{1e-9, 3e-3}

// newSystem takes inputs that the metric maps into the unit ball. It returns nil if there are too few.
func newSystem(inputs [][]float64, m metric) *system {
	const sparePoints = 3 // beyond the terms of the tail
	s := &system{metric: m, terms: richestTail(len(m), len(inputs)-sparePoints)}
	if s.terms == nil {
		return nil
	}
	for _, x := range inputs {
		s.centres = append(s.centres, m.apply(x))
	}
	s.factoriseTail()
	s.factoriseBasis()
	if s.solvers == nil {
		return nil
	}
	return s
}

// factoriseTail drops the terms that depend on earlier ones at the centres, as the square of a coordinate with two values does.
func (s *system) factoriseTail() {
	const dependent = 1e-9
	n, terms := len(s.centres), len(s.terms)
	a := blas64.General{Rows: terms, Cols: n, Stride: n, Data: make([]float64, n*n)}
	for k, t := range s.terms {
		for i, x := range s.centres {
			a.Data[k*n+i] = t.at(x)
		}
	}
	tau, work := make([]float64, terms), make([]float64, n)
	lapack64.Gelqf(a, tau, work, n)
	var independent []term
	for k, t := range s.terms {
		if math.Abs(a.Data[k*n+k]) > dependent {
			independent = append(independent, t)
		}
	}
	if len(independent) < terms {
		s.terms = independent
		s.factoriseTail()
		return
	}
	s.l = blas64.Triangular{N: terms, Stride: n, Uplo: blas.Lower, Diag: blas.NonUnit, Data: slices.Clone(a.Data[:terms*n])}
	a.Rows = n
	lapack64.Orglq(a, tau, work, n)
	s.q = slices.Collect(slices.Chunk(a.Data, n))
}

func (s *system) factoriseBasis() {
	n := len(s.centres)
	phi := newRows(n, n)
	for i, a := range s.centres {
		for k, b := range s.centres[:i] {
			squared := numeric.SquaredDistance(a, b)
			phi[i][k] = squared * math.Sqrt(squared)
			phi[k][i] = phi[i][k]
		}
	}
	s.phi.SetRows(phi)

	null := s.q[len(s.terms):]
	var z kernel.Matrix
	z.SetRows(null)
	projected := make([]float64, 0, len(null)*len(null)) // ZΦZᵀ
	phiRow, zRow := make([]float64, kernel.Padded(n)), make([]float64, kernel.Padded(n))
	for _, row := range null {
		projected = append(projected, z.MulVec(zRow, s.phi.MulVec(phiRow, row))...)
	}
	for _, ridge := range ridges {
		s.addSolver(null, projected, ridge)
	}
}

// addSolver does nothing if rounding makes the system singular.
func (s *system) addSolver(null [][]float64, projected []float64, ridge float64) {
	m, n := len(null), len(s.centres)
	a := blas64.Symmetric{N: m, Stride: m, Uplo: blas.Lower, Data: slices.Clone(projected)}
	for i := range m {
		a.Data[i*m+i] += ridge
	}
	factor, ok := lapack64.Potrf(a)
	if !ok {
		return
	}
	w := blas64.General{Rows: m, Cols: n, Stride: n, Data: slices.Concat(null...)}
	blas64.Trsm(blas.Left, blas.NoTrans, 1, factor, w)
	v := solver{ridge: ridge, rows: slices.Collect(slices.Chunk(w.Data, n))}
	v.diagonal = slices.Repeat([]float64{math.SmallestNonzeroFloat64}, n)
	for _, row := range v.rows {
		for i, entry := range row {
			v.diagonal[i] += entry * entry
		}
	}
	s.solvers = append(s.solvers, v)
}

// fit returns the network with the least leave-one-out error at some of the centres, among the ridges and the warps of the values u.
func (s *system) fit(u []float64, judges []int, warps []warp) *network {
	var best *network
	for _, w := range warps {
		y := w.apply(u)
		for _, v := range s.solvers {
			weights := v.weights(y)
			var misfit float64
			for _, i := range judges {
				residual := weights[i] / v.diagonal[i] // Rippa 1999
				misfit += math.Abs(residual) / w.slope(u[i]) / float64(len(judges))
			}
			if best == nil || misfit < best.misfit {
				best = &network{s.metric, s.centres, weights, s.terms, s.coefficients(y, weights, v.ridge), misfit}
			}
		}
	}
	return best
}

func (v solver) weights(y []float64) []float64 {
	weights := make([]float64, len(y))
	for _, row := range v.rows {
		floats.AddScaled(weights, floats.Dot(row, y), row)
	}
	return weights
}

// coefficients returns those of the tail, which fits what the weights leave of y.
func (s *system) coefficients(y, weights []float64, ridge float64) []float64 {
	rest := s.phi.MulVec(make([]float64, kernel.Padded(len(y))), weights)
	floats.AddScaled(rest, ridge, weights)
	floats.SubTo(rest, y, rest)
	beta := make([]float64, len(s.terms))
	for k := range beta {
		beta[k] = floats.Dot(s.q[k], rest)
	}
	blas64.Trsv(blas.Trans, s.l, blas64.Vector{N: len(beta), Inc: 1, Data: beta})
	return beta
}
