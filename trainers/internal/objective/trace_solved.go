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

// A solvedVisit scores a unit of the last hidden layer as if the head were shifted for the best after each step.
//
// Only one feature of the shift's regression changes with a step. So the equations of the others, the companions, are factorised
// once, and a step needs no more than the products of its change in the unit's answers with the regression's vectors.
type solvedVisit struct {
	tr    *trace
	shift *headShift
	own   int // the unit's place among the shift's features, which is the last
	value float64

	// whiten leads to coordinates in which the companions are orthonormal, ridge included.
	whiten cholesky.Inverse
	// In those coordinates: the unit's present answers, and the pull on the companions.
	overlap, pull []float64

	answers   sheet
	curvature []float64
}

// open reports false if the regression cannot be solved.
func (v *solvedVisit) open(tr *trace, rnd *rand.Rand) bool {
	s := &tr.shift
	s.aimAtUnit(&tr.blank, rnd)
	tr.regress()
	v.tr, v.shift = tr, s
	v.own = len(s.features) - 1
	v.value = tr.Value()
	factor, ok := s.factorise(v.own)
	if !ok {
		return false
	}
	v.whiten.Set(factor)
	v.overlap = numeric.Resize(v.overlap, v.own)
	v.pull = numeric.Resize(v.pull, v.own)
	for j := range v.own {
		v.overlap[j] = s.product(j, v.own)
		v.pull[j] = s.pull(j)
	}
	v.whiten.Forward(v.overlap)
	v.whiten.Forward(v.pull)
	return true
}

// measure returns, for each step, the products of the change in the unit's answers with the regression's vectors: with the
// companions, whitened, then with the unit's present answers, and with the response. In squares is each change's
// product with itself, or with pairs set the upper triangle of their products with each other.
func (v *solvedVisit) measure(steps [][]float64, pairs bool) (cross, squares []float64) {
	tr, r := v.tr, &v.tr.regression
	tr.candidates.load(steps)
	n := len(steps)
	crossLen, squaresLen := n*v.crossLen(), n
	if pairs {
		squaresLen = n * n
	}
	sums := tr.sumStretches(crossLen+squaresLen, func(w *traceWorker, sums []float64, lo, hi int) {
		w.vectors.Reset(n, gramTiles)
		w.lines = numeric.Resize(w.lines, n)
		clear(w.lines)
		for t := lo; t < hi; t++ {
			changes := w.vectors.Lines(t - lo)
			tr.candidates.answer(changes, 0, t)
			kernel.Deviate(w.lines, changes, &tr.features(t)[tr.move.unit.index], &r.roots.tile(t)[0])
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
func (v *solvedVisit) crossLen() int { return v.own + 2 }

// refit returns the change in the regression's objective after a step with the
// given products and the best shift, and that shift's change of the unit's coefficient.
func (v *solvedVisit) refit(cross []float64, square float64) (change, ownChange float64) {
	s := v.shift
	a := s.coefficients[v.own]
	companions, withPresent, withResponse := cross[:v.own], cross[v.own], cross[v.own+1]

	// With the head as it is, the step adds a times the change in the answers to the response.
	change = 2*a*withResponse + a*a*square
	length := s.product(v.own, v.own) + 2*withPresent + square
	pull := s.pull(v.own) + withResponse + a*(withPresent+square)
	// The companions take up what they can. The unit's coefficient acts on the part of its answers that they do not share.
	shared := 0.0
	for j, c := range companions {
		overlap := v.overlap[j] + c
		companionPull := v.pull[j] + a*c
		change -= companionPull * companionPull
		pull -= overlap * companionPull
		shared += overlap * overlap
	}
	ownChange = -pull / v.unshared(length, shared)
	return change + pull*ownChange, ownChange
}

// unshared returns the curvature along the unit's coefficient, given the squared length of its answers and of their shared part.
func (v *solvedVisit) unshared(length, shared float64) float64 {
	return max(length+v.shift.ridge-shared, 0) + minRidge*(1+length)
}

func (v *solvedVisit) Evaluate(steps [][]float64, values []float64) {
	cross, squares := v.measure(steps, false)
	n := v.crossLen()
	for c := range steps {
		change, _ := v.refit(cross[c*n:][:n], squares[c])
		change += v.shift.ridge * v.tr.candidates.growth[c]
		values[c] = v.value + v.shift.scale*change
	}
}

// Curvature leaves out the part of each probe's change that the shift of the head makes up for.
func (v *solvedVisit) Curvature() []float64 {
	k, n := len(v.tr.move.directions), v.crossLen()
	cross, squares := v.measure(v.tr.probeSteps()[:k], true)
	// The unshared part of the unit's own answers is one more orthonormal vector.
	unshared := math.Sqrt(v.unshared(v.shift.product(v.own, v.own), floats.Dot(v.overlap, v.overlap)))
	for c := range slices.Chunk(cross, n) {
		c[v.own] = (c[v.own] - floats.Dot(v.overlap, c[:v.own])) / unshared
	}
	v.curvature = append(v.curvature[:0], squares...)
	for i := range k {
		for j := i; j < k; j++ {
			v.curvature[i*k+j] -= floats.Dot(cross[i*n:][:v.own+1], cross[j*n:][:v.own+1])
		}
	}
	a := v.shift.coefficients[v.own]
	v.tr.finishCurvature(v.curvature, a*a)
	return v.curvature
}

func (v *solvedVisit) Params(step []float64) []float64 {
	s := v.shift
	cross, squares := v.measure([][]float64{step}, false)
	_, ownChange := v.refit(cross, squares[0])
	a := s.coefficients[v.own]
	for j, c := range cross[:v.own] {
		s.changes[j] = -(v.pull[j] + a*c + (v.overlap[j]+c)*ownChange)
	}
	v.whiten.Backward(s.changes[:v.own])
	s.changes[v.own] = ownChange
	params := v.tr.beginStep(step)
	s.apply(params)
	return params
}

func (v *solvedVisit) Take(step []float64) bool {
	tr, s := v.tr, v.shift
	v.Params(step)
	// The new answers take the place of the present ones, with the new coefficient.
	before := s.coefficients[v.own]
	after := []float32{float32(before + s.changes[v.own])}
	s.changes[v.own] = -before
	v.answers.reset(tr.rows.numTiles(), 1)
	tr.shiftOutputs(func(distance []kernel.Line, t int) {
		answer := v.answers.tile(t)
		tr.candidates.answer(answer, 0, t)
		kernel.AddScaled(distance, distance, &answer[0], after)
	})
	if !tr.keepOutputsIfBetter() {
		return false
	}
	for t, answer := range v.answers.lines {
		tr.features(t)[tr.move.unit.index] = answer
	}
	return true
}
