package objective

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

const (
	// MaxFeatures is the widest head that is solved for. Each evaluation costs its cube.
	MaxFeatures = 2048
	// gramTiles is the stretch that a Gram matrix sums in float32.
	gramTiles = 16
	// minRidge outweighs the rounding of a float32 Gram matrix, relative to its diagonal.
	minRidge = 3e-7
)

// A solver is the scratch space for fitting the head by ridge least squares.
type solver struct {
	gram             kernel.Gram
	products, factor []float64 // of the features, a constant and the targets
	solution, row    []float64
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
		e.params, e.searched = make([]float64, p.Reference.NumParams()), e.spec.Searched()
		s.products, s.factor, s.row = make([]float64, n*n), make([]float64, n*n), make([]float64, n)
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
	p, s, m := &e.spec.Program, &e.solver, e.machines[0]
	s.gram.Reset(len(s.row), min(gramTiles, e.rows.numTiles()))
	m.weights = sized(m.weights, p.numWeights())
	p.load(m.weights, e.params)
	for lo := 0; lo < e.rows.numTiles(); lo += gramTiles {
		count := min(gramTiles, e.rows.numTiles()-lo)
		for t := range count {
			in, target, root := e.rows.tile(lo + t)
			lines := s.gram.Lines(t)
			kernel.Multiply(lines[:p.features], run(m.stages[:len(m.stages)-1], m.weights, in), root)
			lines[p.features] = *root
			kernel.Multiply(lines[p.features+1:], target[len(target)-p.Outputs:], root)
		}
		s.gram.AddTo(s.products, count)
	}
}

func (e *Evaluator) referenceProducts() {
	p, s, r := &e.spec.Program, &e.solver, e.rows
	e.whole.scratch = sized(e.whole.scratch, p.Reference.ScratchLen())
	n, targets := len(s.row), s.row[p.features+1:]
	for i := range r.n {
		row := r.plain[i*r.width():][:r.width()-1]
		p.Reference.Forward(targets, row[:r.inputs], e.params, e.whole.scratch)
		p.referenceFeatures(s.row[:p.features], row[:r.inputs], e.whole.scratch)
		s.row[p.features] = 1
		copy(targets, row[len(row)-p.Outputs:])
		blas64.Syr(r.root(i)*r.root(i), blas64.Vector{N: n, Inc: 1, Data: s.row}, blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: s.products})
	}
}

// solveHead writes the ridge solution into the head's parameters.
func (e *Evaluator) solveHead() {
	p, s := &e.spec.Program, &e.solver
	stride, n := len(s.row), p.features+1
	if p.Head[p.features] == absent {
		n--
	}
	for j := range n {
		for k := range p.Outputs {
			v := s.products[j*stride+p.features+1+k]
			if e.spec.Logits {
				// Aim at ±2 in place of 1 and 0, which puts the boundary at 0 and the scores near 0.9 and 0.1.
				v = 4*v - 2*s.products[j*stride+p.features]
			}
			s.solution[k*n+j] = v
		}
	}
	solved := false
	for jitter := minRidge; !solved && jitter < 10; jitter *= 30 {
		copy(s.factor, s.products[:n*stride])
		for j := range n {
			s.factor[j*stride+j] += e.spec.L2*float64(e.rows.n) + jitter*(1+s.factor[j*stride+j])
		}
		solved = cholesky.Solve(s.factor, n, stride, s.solution[:n*p.Outputs])
	}
	for k := range p.Outputs {
		for j, i := range p.Head[k*(p.features+1):][:n] {
			if e.params[i] = s.solution[k*n+j]; !solved {
				e.params[i] = math.NaN()
			}
		}
	}
}
