package objective

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A referenceState is the float64 reference of a [BlockState]. It runs the whole network for every step.
type referenceState struct {
	baseState

	// For each row: its weight in the regression that updates the head, and the negative of its target there.
	weights, responses []float64
	// present holds each row's value of the update's last feature, at the present parameters.
	present                []float64
	forward, features, row []float64
}

func (w *referenceState) Load(params []float64) {
	w.params = append(w.params[:0], params...)
	w.loss = w.lossOf(params)
}

func (w *referenceState) lossOf(params []float64) float64 {
	return w.spec.Loss.sum(w.evaluator, w.evaluator.outputs(params))
}

func (w *referenceState) FitOutput(k, tries int) int {
	w.update.selectOutput(&w.baseState, k)
	w.weighRows()
	w.regress(w.params)
	return w.update.backtrack(tries, func() bool {
		w.update.apply(w.beginTrial())
		return w.keepIfBetter(w.lossOf(w.trial))
	})
}

// weighRows sets up the regression of the update, around the present parameters.
func (w *referenceState) weighRows() {
	loss, n := w.spec.smoothLoss(), w.spec.Program.Outputs
	outputs := w.evaluator.outputs(w.params)
	w.weights = numeric.Resize(w.weights, w.rows.n)
	w.responses = numeric.Resize(w.responses, w.rows.n)
	w.present = numeric.Resize(w.present, w.rows.n)
	for i := range w.rows.n {
		slope, curvature := loss.kind.alongRow(outputs[i*n:][:n], w.rows, i, w.update.direction, loss.reweight)
		sqrtWeight := w.rows.sqrtWeight(i)
		w.weights[i] = curvature * sqrtWeight * sqrtWeight
		w.responses[i] = slope / curvature
		features := w.updateFeatures(w.params, i)
		w.present[i] = features[len(features)-1]
	}
}

// updateFeatures sets w.row to the update's features on row i, and returns it.
func (w *referenceState) updateFeatures(params []float64, i int) []float64 {
	p := &w.spec.Program
	w.forward = numeric.Resize(w.forward, p.Reference.ScratchLen())
	w.features = numeric.Resize(w.features, max(p.features+1, p.Outputs))
	in, _ := w.rows.plainRow(i)
	p.Reference.Forward(w.features[:p.Outputs], in, params, w.forward) // for what it leaves in the scratch space
	p.referenceFeatures(w.features[:p.features], in, w.forward)
	w.features[p.features] = 1
	w.row = w.row[:0]
	for _, feature := range w.update.features {
		w.row = append(w.row, w.features[feature])
	}
	return w.row
}

// regress fills in the update's products, for parameters that differ from the present ones in its last feature at most.
// It returns how much that difference adds to the weighted squared error.
func (w *referenceState) regress(params []float64) (added float64) {
	s := &w.update
	last := len(s.features) - 1
	n := len(s.features) + 1
	clear(s.products)
	products := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: s.products}
	for i, before := range w.responses {
		features := w.updateFeatures(params, i)
		after := before + s.coefficients[last]*(features[last]-w.present[i])
		w.row = append(w.row, after)
		blas64.Syr(w.weights[i], blas64.Vector{N: n, Inc: 1, Data: w.row}, products)
		added += w.weights[i] * (after*after - before*before)
	}
	return added
}

func (w *referenceState) Subproblem(u Unit, directions [][]float64, rnd *rand.Rand) Subproblem {
	w.subspace.open(u, directions, w.params)
	if w.refitsHead(u) {
		w.update.selectUnit(&w.baseState, rnd)
		w.weighRows()
	}
	return referenceSubproblem{w}
}

type referenceSubproblem struct{ w *referenceState }

// refit returns the parameters after a step and the update of the head that follows it, and the estimate of the objective there.
func (v referenceSubproblem) refit(step []float64) (params []float64, estimate float64) {
	w, s := v.w, &v.w.update
	params = w.beginStep(step)
	change := w.regress(params)
	change += s.ridge * (w.spec.Program.squaredWeights(params) - w.spec.Program.squaredWeights(w.params))
	s.solve()
	for j, c := range s.changes {
		change += s.gradient(j) * c
	}
	s.apply(params)
	return params, w.Value() + s.scale*change
}

func (v referenceSubproblem) Params(step []float64) []float64 {
	if !v.w.refitsHead(v.w.subspace.unit) {
		return v.w.beginStep(step)
	}
	params, _ := v.refit(step)
	return params
}

func (v referenceSubproblem) Evaluate(steps [][]float64, values []float64) {
	for c, step := range steps {
		if v.w.refitsHead(v.w.subspace.unit) {
			_, values[c] = v.refit(step)
		} else {
			values[c] = v.w.evaluator.Value(v.w.beginStep(step))
		}
	}
}

func (v referenceSubproblem) Take(step []float64) bool {
	return v.w.keepIfBetter(v.w.lossOf(v.Params(step)))
}

// Curvature is that of the squared residuals, as in the Gauss–Newton method.
func (v referenceSubproblem) Curvature() []float64 {
	w := v.w
	steps := w.probeSteps()
	n := len(steps) - 1
	changes := make([][]float64, n+1)
	for d, step := range steps {
		changes[d] = w.weightedResiduals(v.Params(step))
	}
	curvature := make([]float64, n*n)
	for i := n - 1; i >= 0; i-- {
		floats.Sub(changes[i], changes[n])
		for j := i; j < n; j++ {
			curvature[i*n+j] = floats.Dot(changes[i], changes[j])
		}
	}
	w.finishCurvature(curvature, 1)
	return curvature
}

// weightedResiduals returns the residuals of all the rows, times the square roots of the rows' weights.
func (w *referenceState) weightedResiduals(params []float64) (all []float64) {
	n := w.spec.Program.Outputs
	room := make([]float64, n)
	for i, out := range slices.Collect(slices.Chunk(w.evaluator.outputs(params), n)) {
		for _, residual := range w.spec.smoothLoss().kind.ofRow(room, out, w.rows, i) {
			all = append(all, residual*w.rows.sqrtWeight(i))
		}
	}
	return all
}
