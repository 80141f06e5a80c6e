package objective

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// maxCovariates is how many other units have their output weights refitted after a step of one unit. The limit keeps the cost of
// a candidate from growing with the network's width.
const maxCovariates = 9

// A headUpdate is a change of the head's weights on some of the features, which moves the outputs along one direction. However
// many outputs there are, the best such change is a weighted ridge regression with one target.
type headUpdate struct {
	program   *Program
	direction []float64 // of length 1
	features  []int     // where Program.features stands for the constant

	coefficients []float64 // each feature's weights in the head, along the direction
	changes      []float64 // to those, for the caller to fill
	// The objective changes by scale times the change in (weighted squared error + ridge · squared weights).
	scale, ridge float64

	// products is for the caller to fill too. It is the upper triangle of the weighted products
	// of the features and, last, of the negative of the target.
	products []float64
	factor   []float64 // room for a Cholesky factor
}

// selectOutput prepares a change of all the weights of output k.
func (s *headUpdate) selectOutput(b *baseState, k int) {
	p := &b.spec.Program
	s.direction = numeric.Resize(s.direction, p.Outputs)
	clear(s.direction)
	s.direction[k] = 1
	s.features = s.features[:0]
	for j := range p.features {
		s.features = append(s.features, j)
	}
	if p.hasBias() {
		s.features = append(s.features, p.features)
	}
	s.prepare(b)
}

// selectUnit prepares a change along the direction in which the subproblem's unit moves the outputs. The features are some other
// units drawn at random (the covariates), the constant, and last that unit.
func (s *headUpdate) selectUnit(b *baseState, rnd *rand.Rand) {
	p, own := &b.spec.Program, b.subspace.unit.index
	s.direction = numeric.Resize(s.direction, p.Outputs)
	for k := range s.direction {
		s.direction[k] = b.params[p.headIndex(k, own)]
	}
	length := floats.Norm(s.direction, 2)
	if length > 1e-30 {
		floats.Scale(1/length, s.direction)
	} else {
		clear(s.direction)
		s.direction[rnd.IntN(p.Outputs)] = 1
	}

	others := s.features[:0]
	for j := range p.features {
		if j != own {
			others = append(others, j)
		}
	}
	covariates := min(len(others), maxCovariates)
	for j := range covariates {
		drawn := j + rnd.IntN(len(others)-j)
		others[j], others[drawn] = others[drawn], others[j]
	}
	s.features = others[:covariates]
	s.features = append(s.features, p.features, own)
	s.prepare(b)
}

func (s *headUpdate) prepare(b *baseState) {
	s.program = &b.spec.Program
	perLoss, perSquare := b.derivatives()
	s.scale = perLoss
	s.ridge = perSquare / perLoss
	n := len(s.features)
	s.coefficients = numeric.Resize(s.coefficients, n)
	s.changes = numeric.Resize(s.changes, n)
	s.products = numeric.Resize(s.products, (n+1)*(n+1))
	for j, feature := range s.features {
		s.coefficients[j] = 0
		for k, u := range s.direction {
			s.coefficients[j] += u * b.params[s.program.headIndex(k, feature)]
		}
	}
}

func (s *headUpdate) product(i, j int) float64 { return s.products[i*(len(s.features)+1)+j] }

// gradient returns half the derivative of the regression's objective by the coefficient of feature j.
func (s *headUpdate) gradient(j int) float64 {
	return s.product(j, len(s.features)) + s.ridge*s.coefficients[j]
}

// factorise returns the factor of the normal equations of the first n features. It fails only if they are not finite.
func (s *headUpdate) factorise(n int) (f cholesky.Factor, ok bool) {
	s.factor = numeric.Resize(s.factor, len(s.products))
	return factoriseRidge(s.factor, s.products, n, len(s.features)+1, s.ridge)
}

// solve sets the changes that minimise the regression's objective, or none if it cannot.
func (s *headUpdate) solve() {
	factor, ok := s.factorise(len(s.features))
	if !ok {
		clear(s.changes)
		return
	}
	for j := range s.changes {
		s.changes[j] = -s.gradient(j)
	}
	factor.Solve(s.changes)
}

// apply adds the changes to the head of a parameter vector.
func (s *headUpdate) apply(params []float64) {
	for j, feature := range s.features {
		for k, u := range s.direction {
			params[s.program.headIndex(k, feature)] += u * s.changes[j]
		}
	}
}

// backtrack solves for the changes, and halves them until keep accepts them. It returns the number of tries that it made.
func (s *headUpdate) backtrack(tries int, keep func() bool) int {
	s.solve()
	for try := range tries {
		if keep() {
			return try + 1
		}
		floats.Scale(0.5, s.changes)
	}
	return tries
}
