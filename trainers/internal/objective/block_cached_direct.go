package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A directSubproblem scores the steps of any unit by the loss itself, with the other weights fixed. It computes the unit, adds
// the cached contribution of the others, and runs the layers after that.
type directSubproblem struct {
	st   *cachedState
	unit Unit
	// fill leaves the outputs of tile t in w, given the unit's activations and the parameters of a step that are not its own.
	fill func(w *stateWorker, t int, activation *kernel.Line, outgoing []float32)

	// rest holds the next layer's weighted sums without the unit. For a rule, that
	// is the outputs of a system of the other rules, and then the logarithm of their summed strength.
	rest tileBuffer
	// outgoing holds the weights on the unit's activation, or a rule's consequents, as they are now.
	outgoing  []float32
	curvature []float64
}

// shareTiles is about the number of tiles that are worth the waking of a worker.
const shareTiles = 64

var plusOne, minusOne = []float32{1}, []float32{-1}

func (v *directSubproblem) open(st *cachedState) {
	v.st, v.unit = st, st.subspace.unit
	st.loadWeights(st.params)
	switch {
	case v.unit.Layer == st.spec.Program.head():
		v.fill = v.fillOutput
	case st.candidates.layer.kind == rules:
		v.leaveOutRule()
		v.fill = v.fillRule
	default:
		v.leaveOutUnit()
		v.fill = v.fillLayers
	}
}

func (v *directSubproblem) fillOutput(w *stateWorker, t int, activation *kernel.Line, _ []float32) {
	copy(w.outputs(), v.st.outputs().tile(t))
	w.outputs()[v.unit.index] = *activation
}

func (v *directSubproblem) leaveOutUnit() {
	st := v.st
	next := &st.worker(0).stages[v.unit.Layer+1]
	weights := st.weights[next.offset:]
	v.outgoing = numeric.Resize(v.outgoing, next.units)
	for k := range v.outgoing {
		i := k*(next.inputs+1) + v.unit.index
		v.outgoing[k], weights[i] = weights[i], 0
	}
	v.rest.reset(st.rows.numTiles(), next.units)
	st.eachTile(func(_ *stateWorker, t int) {
		kernel.Dense(v.rest.tile(t), st.layers[v.unit.Layer].tile(t), weights)
	})
}

func (v *directSubproblem) fillLayers(w *stateWorker, t int, activation *kernel.Line, outgoing []float32) {
	next := &w.stages[v.unit.Layer+1]
	kernel.AddScaled(next.out, v.rest.tile(t), activation, outgoing)
	activate(next.activation, next.out)
	run(w.stages[v.unit.Layer+2:], v.st.weights, next.out)
}

func (v *directSubproblem) leaveOutRule() {
	st, p := v.st, &v.st.spec.Program
	head := st.weights[st.worker(0).stages[1].offset:]
	v.outgoing = v.outgoing[:0]
	for k := range p.Outputs {
		first := k*(p.features+1) + v.unit.index*(p.Inputs+1)
		v.outgoing = append(v.outgoing, head[first:][:p.Inputs+1]...)
	}
	v.rest.reset(st.rows.numTiles(), p.Outputs+1)
	st.eachTile(func(w *stateWorker, t int) {
		const never = -1e30 // the logarithm of a strength
		rules, in, rest := &w.stages[0], st.inputs(0, t), v.rest.tile(t)
		kernel.Distance(rules.strengths, in, st.weights)
		for r := range kernel.Rows {
			rules.strengths[v.unit.index][r] = never
		}
		logSumExp(&rest[p.Outputs], rules.strengths)
		rules.weighInputs(in)
		kernel.Dense(rest[:p.Outputs], rules.out, head)
	})
}

// logSumExp sets each row of dst to the logarithm of the summed exponentials of the lines, and leaves their softmax in them.
func logSumExp(dst *kernel.Line, lines []kernel.Line) {
	var top [kernel.Rows]int
	for r := range top {
		for j := range lines {
			if lines[j][r] > lines[top[r]][r] {
				top[r] = j
			}
		}
		dst[r] = lines[top[r]][r]
	}
	kernel.Softmax(lines)
	for r, j := range top {
		dst[r] -= float32(math.Log(float64(lines[j][r])))
	}
}

// fillRule moves the other rules' outputs toward this one's, by its share of the summed strength.
func (v *directSubproblem) fillRule(w *stateWorker, t int, activation *kernel.Line, consequents []float32) {
	out, rest := w.outputs(), v.rest.tile(t)
	share := w.spare
	share[0] = *activation
	kernel.AddScaled(share, share, &rest[len(out)], minusOne)
	kernel.Sigmoid(share)
	kernel.Dense(out, v.st.inputs(0, t), consequents)
	for k := range out {
		line := out[k : k+1]
		kernel.AddScaled(line, line, &rest[k], minusOne)
		kernel.Multiply(line, line, &share[0])
		kernel.AddScaled(line, line, &rest[k], plusOne)
	}
}

// computeOutputs leaves in w the outputs of tile t after step c of the batch.
func (v *directSubproblem) computeOutputs(w *stateWorker, c, t int) {
	outgoing := v.st.candidates.outgoingOf(c)
	if len(outgoing) == 0 {
		outgoing = v.outgoing
	}
	w.lines = numeric.Resize(w.lines, 1)
	v.st.candidates.forward(w.lines, c, t)
	v.fill(w, t, &w.lines[0], outgoing)
}

func (v *directSubproblem) Evaluate(steps [][]float64, values []float64) {
	st := v.st
	st.candidates.load(steps)
	squares := st.spec.Program.squaredWeights(st.params)
	st.team.Do(len(steps), numeric.DivideUp(shareTiles, st.rows.numTiles()), func(worker, lo, hi int) {
		w := st.worker(worker)
		for c := lo; c < hi; c++ {
			loss := w.evaluator.sumLoss(func(t int) { v.computeOutputs(w, c, t) })
			factor, term := st.spec.penaltyOf(squares + st.candidates.growth[c])
			values[c] = factor*loss/float64(st.rows.n) + term
		}
	})
}

// Curvature is that of the squared residuals, as in the Gauss–Newton method.
func (v *directSubproblem) Curvature() []float64 {
	st := v.st
	steps := st.probeSteps()
	st.candidates.load(steps)
	n := len(steps) - 1
	kind := st.spec.smoothLoss().kind
	perRow := kind.perRow(st.spec.Program.Outputs)
	products := st.sumOverTiles(n*n, func(w *stateWorker, sums []float64, lo, hi int) {
		w.vectors.Reset(n, gramTiles*perRow)
		w.centre = numeric.Resize(w.centre, perRow)
		for t := lo; t < hi; t++ {
			_, target, sqrtWeight := st.rows.tile(t)
			v.computeOutputs(w, n, t)
			got, _ := kind.ofTile(w.workspace, target)
			copy(w.centre, got)
			for c := range n {
				v.computeOutputs(w, c, t)
				got, _ = kind.ofTile(w.workspace, target)
				kernel.SquaredError(w.sum, got, w.centre, sqrtWeight) // for the weighted differences that it leaves
				for m := range got {
					w.vectors.Lines((t-lo)*perRow + m)[c] = got[m]
				}
			}
		}
		w.vectors.AddTo(sums, (hi-lo)*perRow)
	})
	v.curvature = append(v.curvature[:0], products...)
	st.finishCurvature(v.curvature, 1)
	return v.curvature
}

func (v *directSubproblem) Params(step []float64) []float64 { return v.st.beginStep(step) }

func (v *directSubproblem) Take(step []float64) bool {
	st := v.st
	st.runFrom(v.unit.Layer, st.beginStep(step))
	kept := st.keepIfBetter(st.lossOf(st.outputs()))
	if !kept {
		st.runFrom(v.unit.Layer, st.params)
	}
	return kept
}
