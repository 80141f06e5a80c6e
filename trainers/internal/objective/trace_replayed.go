package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A replayedVisit scores the steps of any unit by the loss itself. It
// runs the unit, adds what the others contribute, and runs the layers after that.
type replayedVisit struct {
	tr   *trace
	unit Unit
	// fill leaves the outputs of tile t in w, given the unit's answers and the parameters of a step that are not its own.
	fill func(w *traceWorker, t int, answer *kernel.Line, outgoing []float32)

	// rest holds the next layer's weighted sums without the unit. For a rule, that
	// is the outputs of a system of the other rules, and then the logarithm of their summed strength.
	rest sheet
	// outgoing holds the weights on the unit's answer, or a rule's consequents, as they are now.
	outgoing  []float32
	curvature []float64
}

// shareTiles is about the number of tiles that are worth the waking of a worker.
const shareTiles = 64

var plusOne, minusOne = []float32{1}, []float32{-1}

func (v *replayedVisit) open(tr *trace) {
	v.tr, v.unit = tr, tr.move.unit
	tr.loadWeights(tr.params)
	switch {
	case v.unit.Layer == tr.spec.Program.head():
		v.fill = v.fillOutput
	case tr.candidates.layer.kind == rules:
		v.leaveOutRule()
		v.fill = v.fillRule
	default:
		v.leaveOutUnit()
		v.fill = v.fillLayers
	}
}

func (v *replayedVisit) fillOutput(w *traceWorker, t int, answer *kernel.Line, _ []float32) {
	copy(w.outputs(), v.tr.outputs().tile(t))
	w.outputs()[v.unit.index] = *answer
}

func (v *replayedVisit) leaveOutUnit() {
	tr := v.tr
	next := &tr.worker(0).stages[v.unit.Layer+1]
	weights := tr.weights[next.offset:]
	v.outgoing = numeric.Resize(v.outgoing, next.units)
	for k := range v.outgoing {
		i := k*(next.inputs+1) + v.unit.index
		v.outgoing[k], weights[i] = weights[i], 0
	}
	v.rest.reset(tr.rows.numTiles(), next.units)
	tr.eachTile(func(_ *traceWorker, t int) {
		kernel.Dense(v.rest.tile(t), tr.layers[v.unit.Layer].tile(t), weights)
	})
}

func (v *replayedVisit) fillLayers(w *traceWorker, t int, answer *kernel.Line, outgoing []float32) {
	next := &w.stages[v.unit.Layer+1]
	kernel.AddScaled(next.out, v.rest.tile(t), answer, outgoing)
	activate(next.activation, next.out)
	run(w.stages[v.unit.Layer+2:], v.tr.weights, next.out)
}

func (v *replayedVisit) leaveOutRule() {
	tr, p := v.tr, &v.tr.spec.Program
	head := tr.weights[tr.worker(0).stages[1].offset:]
	v.outgoing = v.outgoing[:0]
	for k := range p.Outputs {
		first := k*(p.features+1) + v.unit.index*(p.Inputs+1)
		v.outgoing = append(v.outgoing, head[first:][:p.Inputs+1]...)
	}
	v.rest.reset(tr.rows.numTiles(), p.Outputs+1)
	tr.eachTile(func(w *traceWorker, t int) {
		const never = -1e30 // the logarithm of a strength
		rules, in, rest := &w.stages[0], tr.inputs(0, t), v.rest.tile(t)
		kernel.Distance(rules.strengths, in, tr.weights)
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
func (v *replayedVisit) fillRule(w *traceWorker, t int, answer *kernel.Line, consequents []float32) {
	out, rest := w.outputs(), v.rest.tile(t)
	share := w.spare
	share[0] = *answer
	kernel.AddScaled(share, share, &rest[len(out)], minusOne)
	kernel.Sigmoid(share)
	kernel.Dense(out, v.tr.inputs(0, t), consequents)
	for k := range out {
		line := out[k : k+1]
		kernel.AddScaled(line, line, &rest[k], minusOne)
		kernel.Multiply(line, line, &share[0])
		kernel.AddScaled(line, line, &rest[k], plusOne)
	}
}

// replay leaves in w the outputs of tile t after step c of the batch.
func (v *replayedVisit) replay(w *traceWorker, c, t int) {
	outgoing := v.tr.candidates.outgoingOf(c)
	if len(outgoing) == 0 {
		outgoing = v.outgoing
	}
	w.lines = numeric.Resize(w.lines, 1)
	v.tr.candidates.answer(w.lines, c, t)
	v.fill(w, t, &w.lines[0], outgoing)
}

func (v *replayedVisit) Evaluate(steps [][]float64, values []float64) {
	tr := v.tr
	tr.candidates.load(steps)
	squares := tr.spec.Program.squaredWeights(tr.params)
	tr.team.Do(len(steps), numeric.DivideUp(shareTiles, tr.rows.numTiles()), func(worker, lo, hi int) {
		w := tr.worker(worker)
		for c := lo; c < hi; c++ {
			loss := w.evaluator.sumLoss(func(t int) { v.replay(w, c, t) })
			factor, term := tr.spec.penaltyOf(squares + tr.candidates.growth[c])
			values[c] = factor*loss/float64(tr.rows.n) + term
		}
	})
}

// Curvature is that of the squared misses, as in the Gauss–Newton method.
func (v *replayedVisit) Curvature() []float64 {
	tr := v.tr
	steps := tr.probeSteps()
	tr.candidates.load(steps)
	n := len(steps) - 1
	misses := tr.spec.smoothLoss().misses
	perRow := misses.perRow(tr.spec.Program.Outputs)
	products := tr.sumStretches(n*n, func(w *traceWorker, sums []float64, lo, hi int) {
		w.vectors.Reset(n, gramTiles*perRow)
		w.centre = numeric.Resize(w.centre, perRow)
		for t := lo; t < hi; t++ {
			_, target, root := tr.rows.tile(t)
			v.replay(w, n, t)
			got, _ := misses.ofTile(w.machine, target)
			copy(w.centre, got)
			for c := range n {
				v.replay(w, c, t)
				got, _ = misses.ofTile(w.machine, target)
				kernel.SquaredError(w.sum, got, w.centre, root) // for the weighted differences that it leaves
				for m := range got {
					w.vectors.Lines((t-lo)*perRow + m)[c] = got[m]
				}
			}
		}
		w.vectors.AddTo(sums, (hi-lo)*perRow)
	})
	v.curvature = append(v.curvature[:0], products...)
	tr.finishCurvature(v.curvature, 1)
	return v.curvature
}

func (v *replayedVisit) Params(step []float64) []float64 { return v.tr.beginStep(step) }

func (v *replayedVisit) Take(step []float64) bool {
	tr := v.tr
	tr.runFrom(v.unit.Layer, tr.beginStep(step))
	kept := tr.keepIfBetter(tr.lossOf(tr.outputs()))
	if !kept {
		tr.runFrom(v.unit.Layer, tr.params)
	}
	return kept
}
