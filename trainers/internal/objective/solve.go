package objective

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

const (
	// MaxFeatures is the widest head that is solved for. Each evaluation costs its cube.
	MaxFeatures = 2048
	// gramTiles is the number of tiles that a Gram matrix sums in float32.
	gramTiles = 16
	// minRidge outweighs the rounding of a float32 Gram matrix, relative to its diagonal.
	minRidge = 3e-7
)

// A solver is the scratch space for fitting the head by ridge least squares.
type solver struct {
	gram     kernel.Gram
	row      []float64 // the features, a constant and the targets
	products []float64 // of those with each other, summed over the rows
	factor   []float64
	solution []float64
}

// Searched returns the indices of the parameters that make up a point: all, or with Solve those outside the head.
func (s *Spec) Searched() (indices []int) {
	solved := make([]bool, s.Program.Reference.NumParams())
	for _, i := range s.Program.Head {
		if i != absent {
			solved[i] = s.Solve
		}
	}
	for i := range solved {
		if !solved[i] {
			indices = append(indices, i)
		}
	}
	return indices
}

// Params returns the whole parameter vector for a point. It is valid until the evaluator's next call.
func (e *Evaluator) Params(x []float64) []float64 {
	if !e.spec.Solve {
		return x
	}
	p, s := &e.spec.Program, &e.solver
	if e.params == nil {
		n := p.features + 1 + p.Outputs
		e.params = make([]float64, p.Reference.NumParams())
		e.searched = e.spec.Searched()
		s.row = make([]float64, n)
		s.products = make([]float64, n*n)
		s.factor = make([]float64, n*n)
		s.solution = make([]float64, (p.features+1)*p.Outputs)
	}
	for k, i := range e.searched {
		e.params[i] = x[k]
	}
	clear(s.products)
	if e.spec.Float64 {
		e.referenceProducts()
	} else {
		e.kernelProducts()
	}
	e.solveHead()
	return e.params
}

func (e *Evaluator) kernelProducts() {
	p, s, m := &e.spec.Program, &e.solver, e.workspaces[0]
	s.gram.Reset(len(s.row), min(gramTiles, e.rows.numTiles()))
	m.weights = numeric.Resize(m.weights, p.numWeights())
	p.load(m.weights, e.params)
	for lo := 0; lo < e.rows.numTiles(); lo += gramTiles {
		count := min(gramTiles, e.rows.numTiles()-lo)
		for t := range count {
			in, target, sqrtWeight := e.rows.tile(lo + t)
			lines := s.gram.Lines(t)
			features := run(m.stages[:len(m.stages)-1], m.weights, in)
			kernel.Multiply(lines[:p.features], features, sqrtWeight)
			lines[p.features] = *sqrtWeight
			kernel.Multiply(lines[p.features+1:], target[len(target)-p.Outputs:], sqrtWeight)
		}
		s.gram.AddTo(s.products, count)
	}
}

func (e *Evaluator) referenceProducts() {
	p, s := &e.spec.Program, &e.solver
	e.scratch.forward = numeric.Resize(e.scratch.forward, p.Reference.ScratchLen())
	n := len(s.row)
	row := blas64.Vector{N: n, Inc: 1, Data: s.row}
	products := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: s.products}
	tail := s.row[p.features+1:]
	for i := range e.rows.n {
		in, target := e.rows.plainRow(i)
		p.Reference.Forward(tail, in, e.params, e.scratch.forward) // for what it leaves in the scratch space
		p.referenceFeatures(s.row[:p.features], in, e.scratch.forward)
		s.row[p.features] = 1
		copy(tail, target[len(target)-p.Outputs:])
		sqrtWeight := e.rows.sqrtWeight(i)
		blas64.Syr(sqrtWeight*sqrtWeight, row, products)
	}
}

// solveHead writes the ridge solution into the head's parameters, or NaN if there is none.
func (e *Evaluator) solveHead() {
	p, s := &e.spec.Program, &e.solver
	n := p.features + 1 // unknowns for each output
	if p.Head[p.features] == absent {
		n--
	}
	e.setRightSides(n)
	if !e.solveRidge(n) {
		for i := range s.solution {
			s.solution[i] = math.NaN()
		}
	}
	for k := range p.Outputs {
		for j, i := range p.Head[k*(p.features+1):][:n] {
			e.params[i] = s.solution[k*n+j]
		}
	}
}

// setRightSides puts the products of the n unknowns' features with each target where the solution will be.
func (e *Evaluator) setRightSides(n int) {
	p, s := &e.spec.Program, &e.solver
	for j := range n {
		products := s.products[j*len(s.row):]
		for k := range p.Outputs {
			v := products[p.features+1+k]
			if e.spec.Logits {
				// Aim at ±2 in place of 1 and 0, which puts the boundary at 0 and the scores near 0.9 and 0.1.
				v = 4*v - 2*products[p.features]
			}
			s.solution[k*n+j] = v
		}
	}
}

// solveRidge solves the normal equations.
func (e *Evaluator) solveRidge(n int) (solved bool) {
	s := &e.solver
	factor, ok := factoriseRidge(s.factor, s.products, n, len(s.row), e.spec.L2*float64(e.rows.n))
	if ok {
		factor.Solve(s.solution[:n*e.spec.Program.Outputs])
	}
	return ok
}

// factoriseRidge factorises, in dst, the first n rows and columns of some products with ridge added to their
// diagonal. It adds a jitter too, and a larger one each time that rounding defeats the factorisation.
func factoriseRidge(dst, products []float64, n, stride int, ridge float64) (f cholesky.Factor, ok bool) {
	for jitter := minRidge; jitter < 10 && !ok; jitter *= 30 {
		copy(dst, products[:n*stride])
		for j := range n {
			dst[j*stride+j] += ridge + jitter*(1+dst[j*stride+j])
		}
		f, ok = cholesky.Factorise(dst, n, stride)
	}
	return f, ok
}
