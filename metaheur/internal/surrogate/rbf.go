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

// A network is a sum of cubic radial basis functions, r³, and a polynomial, its tail.
type network struct {
	centres      [][]float64
	weights      []float64
	terms        []term
	coefficients []float64
	metric       metric
	// misfit is its leave-one-out error.
	misfit float64
}

// A term is the product of two coordinates, of which either may be none.
type term struct{ i, j int }

const none = -1

func (t term) at(x []float64) float64 { return factorOf(x, t.i) * factorOf(x, t.j) }

func factorOf(x []float64, j int) float64 {
	if j == none {
		return 1
	}
	return x[j]
}

// degree is 1 for the terms of a linear tail, 2 for those that a diagonal quadratic adds, and 3 for the rest of a full one.
func (t term) degree() int {
	switch t.j {
	case none:
		return 1
	case t.i:
		return 2
	}
	return 3
}

// at returns the network's value at x, and stores its gradient.
func (w *network) at(gradient, x []float64) (value float64) {
	clear(gradient)
	x = w.metric.apply(x)
	for i, centre := range w.centres {
		r := math.Sqrt(numeric.SquaredDistance(x, centre))
		value += w.weights[i] * r * r * r
		slope := 3 * w.weights[i] * r
		for j, c := range centre {
			gradient[j] += slope * (x[j] - c)
		}
	}
	for k, t := range w.terms {
		c := w.coefficients[k]
		value += c * t.at(x)
		if t.i != none {
			gradient[t.i] += c * factorOf(x, t.j)
		}
		if t.j != none {
			gradient[t.j] += c * x[t.i]
		}
	}
	copy(gradient, w.metric.apply(gradient))
	return value
}

// A system fits networks to any values at the same centres.
//
// With the basis functions' matrix Φ, a ridge λ and the tail's matrix P, the weights c solve (Φ + λI)c + Pβ = y and Pᵀc = 0.
// So c = Zᵀ(ZΦZᵀ + λI)⁻¹Zy, where the rows of Z span the null space of Pᵀ. That of a richer tail lies within
// that of a poorer, so one factorisation for each ridge serves all the tails.
type system struct {
	centres [][]float64
	metric  metric
	phi     kernel.Matrix
	terms   []term
	lq      blas64.General // Pᵀ = LQ
	q       [][]float64    // Q, completed to a square
	tails   []int          // the number of terms in each
	ridges  []ridge
}

// A ridge holds rows W with c = WᵀWy. A tail of q terms uses the first n − q.
type ridge struct {
	lambda float64
	rows   [][]float64
}

// sparePoints is how many more points than terms a tail needs.
var sparePoints = int(knob("spare", 3))

// newSystem returns nil if there are too few centres.
func newSystem(centres [][]float64) *system {
	s := &system{centres: centres, terms: richestTail(len(centres[0]), len(centres)-sparePoints)}
	if s.terms == nil {
		return nil
	}
	s.factoriseTail()
	for k, t := range s.terms {
		if k == len(s.terms)-1 || s.terms[k+1].degree() > t.degree() {
			s.tails = append(s.tails, k+1)
		}
	}
	s.tails = s.tails[max(len(s.tails)-int(knob("tails", 1)), 0):]
	s.factoriseBasis()
	if s.ridges == nil {
		return nil
	}
	return s
}

// richestTail returns the terms of the richest one that has at most the given number.
func richestTail(dim, most int) []term {
	linear := []term{{none, none}}
	var squares, products []term
	for i := range dim {
		linear = append(linear, term{i, none})
		squares = append(squares, term{i, i})
		for j := range i {
			products = append(products, term{i, j})
		}
	}
	var terms []term
	for _, more := range [][]term{linear, squares, products} {
		if len(terms)+len(more) > most {
			break
		}
		terms = append(terms, more...)
	}
	return terms
}

// factoriseTail drops the terms that depend on earlier ones at the centres, as the square of a coordinate with two values does.
func (s *system) factoriseTail() {
	const dependent = 1e-9
	n, q := len(s.centres), len(s.terms)
	s.lq = blas64.General{Rows: q, Cols: n, Stride: n, Data: make([]float64, q*n)}
	for k, t := range s.terms {
		for i, x := range s.centres {
			s.lq.Data[k*n+i] = t.at(x)
		}
	}
	tau, work := make([]float64, q), make([]float64, n)
	lapack64.Gelqf(s.lq, tau, work, n)
	var independent []term
	for k, t := range s.terms {
		if math.Abs(s.lq.Data[k*n+k]) > dependent {
			independent = append(independent, t)
		}
	}
	if len(independent) < q {
		s.terms = independent
		s.factoriseTail()
		return
	}
	square := blas64.General{Rows: n, Cols: n, Stride: n, Data: make([]float64, n*n)}
	copy(square.Data, s.lq.Data)
	lapack64.Orglq(square, tau, work, n)
	s.q = slices.Collect(slices.Chunk(square.Data, n))
}

var lambdas = knobs("lambdas", 1e-9, 3e-3)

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

	null := slices.Clone(s.q[s.tails[0]:])
	slices.Reverse(null)
	m := len(null)
	var z kernel.Matrix
	z.SetRows(null)
	projected := make([]float64, m*m+kernel.Padded(m)) // ZΦZᵀ
	product := make([]float64, kernel.Padded(n))
	for i, row := range null {
		z.MulVec(projected[i*m:], s.phi.MulVec(product, row))
	}
	for _, lambda := range lambdas {
		a := blas64.Symmetric{N: m, Stride: m, Uplo: blas.Lower, Data: slices.Clone(projected[:m*m])}
		for i := range m {
			a.Data[i*m+i] += lambda
		}
		factor, ok := lapack64.Potrf(a)
		if !ok {
			continue
		}
		w := blas64.General{Rows: m, Cols: n, Stride: n, Data: slices.Concat(null...)}
		blas64.Trsm(blas.Left, blas.NoTrans, 1, factor, w)
		s.ridges = append(s.ridges, ridge{lambda, slices.Collect(slices.Chunk(w.Data, n))})
	}
}

// fit returns the network with the least leave-one-out error, among the ridges, the tails and the warps of the values u.
// Each point's error counts by its importance.
func (s *system) fit(u, importance []float64, warps []warp) *network {
	best := &network{centres: s.centres, metric: s.metric, misfit: math.Inf(1)}
	var bestValues []float64
	var bestLambda float64
	for _, k := range warps {
		y := k.apply(u)
		for _, r := range s.ridges {
			for _, q := range s.tails {
				weights, residuals := r.solve(y, q)
				var misfit float64
				for i, e := range residuals {
					misfit += importance[i] * math.Abs(e) / k.slope(u[i])
				}
				if misfit < best.misfit || best.weights == nil {
					best.weights, best.terms, best.misfit = weights, s.terms[:q], misfit
					bestValues, bestLambda = y, r.lambda
				}
			}
		}
	}
	best.coefficients = s.solveTail(bestValues, best.weights, bestLambda, len(best.terms))
	return best
}

// solve returns the weights for a tail of q terms, and each point's error when it is left out (Rippa 1999).
func (r ridge) solve(y []float64, q int) (weights, residuals []float64) {
	n := len(y)
	weights = make([]float64, n)
	diagonal := make([]float64, n)
	for _, row := range r.rows[:n-q] {
		floats.AddScaled(weights, floats.Dot(row, y), row)
		for i, v := range row {
			diagonal[i] += v * v
		}
	}
	for i, d := range diagonal {
		diagonal[i] = weights[i] / max(d, math.SmallestNonzeroFloat64)
	}
	return weights, diagonal
}

// solveTail returns the coefficients of the first q terms, which fit what the weights leave of y.
func (s *system) solveTail(y, weights []float64, lambda float64, q int) []float64 {
	rest := s.phi.MulVec(make([]float64, kernel.Padded(len(y))), weights)
	floats.AddScaled(rest, lambda, weights)
	floats.SubTo(rest, y, rest)
	coefficients := make([]float64, q)
	for k, row := range s.q[:q] {
		coefficients[k] = floats.Dot(row, rest)
	}
	l := blas64.Triangular{N: q, Stride: s.lq.Stride, Uplo: blas.Lower, Diag: blas.NonUnit, Data: s.lq.Data}
	blas64.Trsv(blas.Trans, l, blas64.Vector{N: q, Inc: 1, Data: coefficients})
	return coefficients
}
