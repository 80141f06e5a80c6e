package objective

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A refitSubproblem scores a unit of the last hidden layer as if the head were refitted after each step, as in variable
// projection.
//
// A step changes only one feature of that regression. So the normal equations of the others, the covariates, are factorised
// once, and a step needs only the products of its change in the unit's activations with the regression's vectors.
type refitSubproblem struct {
	st     *cachedState
	update *headUpdate
	own    int // the unit's place among the update's features, which is the last
	value  float64

	// whiten leads to coordinates in which the covariates are orthonormal, ridge included.
	whiten cholesky.Inverse
	// In those coordinates: the unit's present activations, and the gradient by the covariates' coefficients.
	overlap, gradient []float64

	activations tileBuffer
	curvature   []float64
}

// open reports false if the regression cannot be solved.
func (v *refitSubproblem) open(st *cachedState, rnd *rand.Rand) bool {
	s := &st.update
	s.selectUnit(&st.baseState, rnd)
	st.regress()
	v.st, v.update = st, s
	v.own = len(s.features) - 1
	v.value = st.Value()
	factor, ok := s.factorise(v.own)
	if !ok {
		return false
	}
	v.whiten.Set(factor)
	v.overlap = numeric.Resize(v.overlap, v.own)
	v.gradient = numeric.Resize(v.gradient, v.own)
	for j := range v.own {
		v.overlap[j] = s.product(j, v.own)
		v.gradient[j] = s.gradient(j)
	}
	v.whiten.Forward(v.overlap)
	v.whiten.Forward(v.gradient)
	return true
}

// measure returns, for each step, the products of the change in the unit's activations with the regression's vectors: with the
// covariates, whitened, then with the unit's present activations, and with the response. In squares is each change's
// product with itself, or with pairs set the upper triangle of their products with each other.
func (v *refitSubproblem) measure(steps [][]float64, pairs bool) (cross, squares []float64) {
	st, r := v.st, &v.st.regression
	st.candidates.load(steps)
	n := len(steps)
	crossLen, squaresLen := n*v.crossLen(), n
	if pairs {
		squaresLen = n * n
	}
	sums := st.sumOverTiles(crossLen+squaresLen, func(w *stateWorker, sums []float64, lo, hi int) {
		w.vectors.Reset(n, gramTiles)
		w.lines = numeric.Resize(w.lines, n)
		clear(w.lines)
		for t := lo; t < hi; t++ {
			changes := w.vectors.Lines(t - lo)
			st.candidates.forward(changes, 0, t)
			kernel.Deviate(w.lines, changes, &st.features(t)[st.subspace.unit.index], &r.sqrtWeights.tile(t)[0])
		}
		w.vectors.AddCrossTo(sums, &r.vectors, lo, hi-lo)
		if pairs {
			w.vectors.AddTo(sums[crossLen:], hi-lo)
			return
		}
		for c := range w.lines {
			sums[crossLen+c] += w.lines[c].Sum()
		}
	})
	for products := range slices.Chunk(sums[:crossLen], v.crossLen()) {
		v.whiten.Forward(products[:v.own])
	}
	return sums[:crossLen], sums[crossLen:]
}

// crossLen returns the number of one step's products with the regression's vectors.
func (v *refitSubproblem) crossLen() int { return v.own + 2 }

// refit returns the change in the regression's objective after a step with the
// given products and the best update, and that update's change of the unit's coefficient.
func (v *refitSubproblem) refit(cross []float64, square float64) (change, ownChange float64) {
	s := v.update
	a := s.coefficients[v.own]
	covariates, withPresent, withResponse := cross[:v.own], cross[v.own], cross[v.own+1]

	// With the head as it is, the step adds a times the change in the activations to the response.
	change = 2*a*withResponse + a*a*square
	length := s.product(v.own, v.own) + 2*withPresent + square
	gradient := s.gradient(v.own) + withResponse + a*(withPresent+square)
	// The covariates absorb what they can. The unit's coefficient acts on the part of its activations that is orthogonal to them.
	projected := 0.0
	for j, c := range covariates {
		overlap := v.overlap[j] + c
		covariateGradient := v.gradient[j] + a*c
		change -= covariateGradient * covariateGradient
		gradient -= overlap * covariateGradient
		projected += overlap * overlap
	}
	ownChange = -gradient / v.orthogonal(length, projected)
	return change + gradient*ownChange, ownChange
}

// orthogonal returns the curvature along the unit's coefficient, given the squared lengths of its activations and of their
// projection on the covariates.
func (v *refitSubproblem) orthogonal(length, projected float64) float64 {
	return max(length+v.update.ridge-projected, 0) + minRidge*(1+length)
}

func (v *refitSubproblem) Evaluate(steps [][]float64, values []float64) {
	cross, squares := v.measure(steps, false)
	n := v.crossLen()
	for c := range steps {
		change, _ := v.refit(cross[c*n:][:n], squares[c])
		change += v.update.ridge * v.st.candidates.growth[c]
		values[c] = v.value + v.update.scale*change
	}
}

// Curvature leaves out the part of each probe's change that the update of the head makes up for.
func (v *refitSubproblem) Curvature() []float64 {
	k, n := len(v.st.subspace.directions), v.crossLen()
	cross, squares := v.measure(v.st.probeSteps()[:k], true)
	// The part of the unit's activations that is orthogonal to the covariates is one more orthonormal vector.
	orthogonal := math.Sqrt(v.orthogonal(v.update.product(v.own, v.own), floats.Dot(v.overlap, v.overlap)))
	for c := range slices.Chunk(cross, n) {
		c[v.own] = (c[v.own] - floats.Dot(v.overlap, c[:v.own])) / orthogonal
	}
	v.curvature = append(v.curvature[:0], squares...)
	for i := range k {
		for j := i; j < k; j++ {
			v.curvature[i*k+j] -= floats.Dot(cross[i*n:][:v.own+1], cross[j*n:][:v.own+1])
		}
	}
	a := v.update.coefficients[v.own]
	v.st.finishCurvature(v.curvature, a*a)
	return v.curvature
}

func (v *refitSubproblem) Params(step []float64) []float64 {
	s := v.update
	cross, squares := v.measure([][]float64{step}, false)
	_, ownChange := v.refit(cross, squares[0])
	a := s.coefficients[v.own]
	for j, c := range cross[:v.own] {
		s.changes[j] = -(v.gradient[j] + a*c + (v.overlap[j]+c)*ownChange)
	}
	v.whiten.Backward(s.changes[:v.own])
	s.changes[v.own] = ownChange
	params := v.st.beginStep(step)
	s.apply(params)
	return params
}

func (v *refitSubproblem) Take(step []float64) bool {
	st, s := v.st, v.update
	v.Params(step)
	// The new activations take the place of the present ones, with the new coefficient.
	before := s.coefficients[v.own]
	after := []float32{float32(before + s.changes[v.own])}
	s.changes[v.own] = -before
	v.activations.reset(st.rows.numTiles(), 1)
	st.updateOutputs(func(distance []kernel.Line, t int) {
		activation := v.activations.tile(t)
		st.candidates.forward(activation, 0, t)
		kernel.AddScaled(distance, distance, &activation[0], after)
	})
	if !st.keepOutputsIfBetter() {
		return false
	}
	for t, activation := range v.activations.lines {
		st.features(t)[st.subspace.unit.index] = activation
	}
	return true
}
