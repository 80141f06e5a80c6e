package objective

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A plainWorkpiece is the float64 reference of a [Workpiece], and of its [Visit]. It runs the whole network for every step.
type plainWorkpiece struct {
	blank

	// For each row: its weight in the regression of the head's shift, and the negative of its target there.
	weights, responses []float64
	// present holds each row's value of the shift's last feature, at the present parameters.
	present                []float64
	forward, features, row []float64
}

func (w *plainWorkpiece) Load(params []float64) {
	w.params = append(w.params[:0], params...)
	w.loss = w.lossOf(params)
}

func (w *plainWorkpiece) lossOf(params []float64) float64 {
	return w.spec.Loss.sum(w.evaluator, w.evaluator.outputs(params))
}

func (w *plainWorkpiece) FitOutput(k, tries int) int {
	w.shift.aimAtOutput(&w.blank, k)
	w.weighRows()
	w.regress(w.params)
	return w.shift.backtrack(tries, func() bool {
		w.shift.apply(w.beginTrial())
		return w.keepIfBetter(w.lossOf(w.trial))
	})
}

// weighRows sets up the regression of the shift, around the present parameters.
func (w *plainWorkpiece) weighRows() {
	loss, n := w.spec.smoothLoss(), w.spec.Program.Outputs
	outputs := w.evaluator.outputs(w.params)
	w.weights = numeric.Resize(w.weights, w.rows.n)
	w.responses = numeric.Resize(w.responses, w.rows.n)
	w.present = numeric.Resize(w.present, w.rows.n)
	for i := range w.rows.n {
		slope, curvature := loss.misses.alongRow(outputs[i*n:][:n], w.rows, i, w.shift.direction, loss.reweight)
		root := w.rows.root(i)
		w.weights[i] = curvature * root * root
		w.responses[i] = slope / curvature
		features := w.shiftFeatures(w.params, i)
		w.present[i] = features[len(features)-1]
	}
}

// shiftFeatures sets w.row to the shift's features on row i, and returns it.
func (w *plainWorkpiece) shiftFeatures(params []float64, i int) []float64 {
	p := &w.spec.Program
	w.forward = numeric.Resize(w.forward, p.Reference.ScratchLen())
	w.features = numeric.Resize(w.features, max(p.features+1, p.Outputs))
	in, _ := w.rows.plainRow(i)
	p.Reference.Forward(w.features[:p.Outputs], in, params, w.forward) // for what it leaves in the scratch space
	p.referenceFeatures(w.features[:p.features], in, w.forward)
	w.features[p.features] = 1
	w.row = w.row[:0]
	for _, feature := range w.shift.features {
		w.row = append(w.row, w.features[feature])
	}
	return w.row
}

// regress fills in the shift's products, for parameters that differ from the present ones in its last feature at most.
// It returns how much that difference adds to the weighted squared error.
func (w *plainWorkpiece) regress(params []float64) (added float64) {
	s := &w.shift
	last := len(s.features) - 1
	n := len(s.features) + 1
	clear(s.products)
	products := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: s.products}
	for i, before := range w.responses {
		features := w.shiftFeatures(params, i)
		after := before + s.coefficients[last]*(features[last]-w.present[i])
		w.row = append(w.row, after)
		blas64.Syr(w.weights[i], blas64.Vector{N: n, Inc: 1, Data: w.row}, products)
		added += w.weights[i] * (after*after - before*before)
	}
	return added
}

func (w *plainWorkpiece) Visit(u Unit, directions [][]float64, rnd *rand.Rand) Visit {
	w.move.open(u, directions, w.params)
	if w.headFollows(u) {
		w.shift.aimAtUnit(&w.blank, rnd)
		w.weighRows()
	}
	return plainVisit{w}
}

type plainVisit struct{ w *plainWorkpiece }

// refit returns the parameters after a step and the shift of the head that follows it, and the estimate of the objective there.
func (v plainVisit) refit(step []float64) (params []float64, estimate float64) {
	w, s := v.w, &v.w.shift
	params = w.beginStep(step)
	change := w.regress(params)
	change += s.ridge * (w.spec.Program.squaredWeights(params) - w.spec.Program.squaredWeights(w.params))
	s.solve()
	for j, c := range s.changes {
		change += s.pull(j) * c
	}
	s.apply(params)
	return params, w.Value() + s.scale*change
}

func (v plainVisit) Params(step []float64) []float64 {
	if !v.w.headFollows(v.w.move.unit) {
		return v.w.beginStep(step)
	}
	params, _ := v.refit(step)
	return params
}

func (v plainVisit) Evaluate(steps [][]float64, values []float64) {
	for c, step := range steps {
		if v.w.headFollows(v.w.move.unit) {
			_, values[c] = v.refit(step)
		} else {
			values[c] = v.w.evaluator.Value(v.w.beginStep(step))
		}
	}
}

func (v plainVisit) Take(step []float64) bool { return v.w.keepIfBetter(v.w.lossOf(v.Params(step))) }

// Curvature is that of the squared misses, as in the Gauss–Newton method.
func (v plainVisit) Curvature() []float64 {
	w := v.w
	steps := w.probeSteps()
	n := len(steps) - 1
	changes := make([][]float64, n+1)
	for d, step := range steps {
		changes[d] = w.misses(v.Params(step))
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

// misses returns those of all the rows, times the roots of their weights.
func (w *plainWorkpiece) misses(params []float64) (all []float64) {
	n := w.spec.Program.Outputs
	room := make([]float64, n)
	for i, out := range slices.Collect(slices.Chunk(w.evaluator.outputs(params), n)) {
		for _, miss := range w.spec.smoothLoss().misses.ofRow(room, out, w.rows, i) {
			all = append(all, miss*w.rows.root(i))
		}
	}
	return all
}
