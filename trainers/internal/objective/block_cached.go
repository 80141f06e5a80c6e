package objective

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A tileBuffer holds the same number of lines for each tile of the rows.
type tileBuffer struct {
	lines []kernel.Line
	width int
}

func (s *tileBuffer) reset(tiles, width int) {
	s.lines = numeric.Resize(s.lines, tiles*width)
	s.width = width
}

func (s *tileBuffer) tile(t int) []kernel.Line { return s.lines[t*s.width:][:s.width] }

// A cachedState is the [BlockState] on the kernel. It caches each layer's activations on every row, so that a change to one unit
// needs no new pass through the others.
type cachedState struct {
	baseState
	team    metaheur.Team
	workers []*stateWorker

	layers       []tileBuffer // the last is the outputs
	trialOutputs tileBuffer
	weights      []float32 // valid after loadWeights
	partials     []float64

	regression regression
	candidates candidates
	refitting  refitSubproblem
	direct     directSubproblem
}

// A stateWorker is one goroutine's scratch space.
type stateWorker struct {
	*workspace
	evaluator     *Evaluator
	vectors       kernel.Gram
	lines, centre []kernel.Line
}

func (st *cachedState) worker(id int) *stateWorker {
	if st.workers[id] == nil {
		e := st.spec.NewEvaluator(st.rows)
		st.workers[id] = &stateWorker{workspace: e.workspaces[0], evaluator: e}
	}
	return st.workers[id]
}

func (st *cachedState) Load(params []float64) {
	st.params = append(st.params[:0], params...)
	stages := st.worker(0).stages
	st.layers = numeric.Resize(st.layers, len(stages))
	for l, s := range stages {
		st.layers[l].reset(st.rows.numTiles(), len(s.out))
	}
	st.trialOutputs.reset(st.rows.numTiles(), st.spec.Program.Outputs)
	st.runFrom(0, st.params)
	st.loss = st.lossOf(st.outputs())
}

func (st *cachedState) Subproblem(u Unit, directions [][]float64, rnd *rand.Rand) Subproblem {
	st.subspace.open(u, directions, st.params)
	st.candidates.open(st)
	if st.refitsHead(u) && st.refitting.open(st, rnd) {
		return &st.refitting
	}
	st.direct.open(st)
	return &st.direct
}

func (st *cachedState) loadWeights(params []float64) {
	p := &st.spec.Program
	st.weights = numeric.Resize(st.weights, p.numWeights())
	p.load(st.weights, params)
}

// runFrom computes the activations of the layers from first on, with the given parameters.
func (st *cachedState) runFrom(first int, params []float64) {
	st.loadWeights(params)
	st.eachTile(func(w *stateWorker, t int) {
		for l := first; l < len(st.layers); l++ {
			copy(st.layers[l].tile(t), run(w.stages[l:l+1], st.weights, st.inputs(l, t)))
		}
	})
}

// inputs returns what layer l reads on tile t.
func (st *cachedState) inputs(l, t int) []kernel.Line {
	if l > 0 {
		return st.layers[l-1].tile(t)
	}
	in, _, _ := st.rows.tile(t)
	return in
}

func (st *cachedState) features(t int) []kernel.Line { return st.inputs(len(st.layers)-1, t) }
func (st *cachedState) outputs() *tileBuffer         { return &st.layers[len(st.layers)-1] }

// lossOf returns the summed loss of the given outputs.
func (st *cachedState) lossOf(outputs *tileBuffer) float64 {
	w := st.worker(0)
	return w.evaluator.sumLoss(func(t int) { copy(w.outputs(), outputs.tile(t)) })
}

// keepOutputsIfBetter is keepIfBetter for a trial whose outputs are in trialOutputs.
func (st *cachedState) keepOutputsIfBetter() bool {
	kept := st.keepIfBetter(st.lossOf(&st.trialOutputs))
	if kept {
		*st.outputs(), st.trialOutputs = st.trialOutputs, *st.outputs()
	}
	return kept
}

// eachTile shares the tiles among the workers.
func (st *cachedState) eachTile(do func(w *stateWorker, t int)) {
	st.team.Do(st.rows.numTiles(), gramTiles, func(worker, lo, hi int) {
		w := st.worker(worker)
		for t := lo; t < hi; t++ {
			do(w, t)
		}
	})
}

// sumOverTiles shares out work that adds to n sums, in groups of gramTiles tiles. The result is valid until the next call. The
// order of summation depends on the rows alone, and not on the workers.
func (st *cachedState) sumOverTiles(n int, add func(w *stateWorker, sums []float64, lo, hi int)) []float64 {
	tiles := st.rows.numTiles()
	groups := numeric.DivideUp(tiles, gramTiles)
	parts := min(groups, maxParts)
	st.partials = numeric.Resize(st.partials, parts*n)
	st.team.Do(parts, 1, func(worker, part, _ int) {
		sums := st.partials[part*n:][:n]
		clear(sums)
		for s := part * groups / parts; s < (part+1)*groups/parts; s++ {
			add(st.worker(worker), sums, s*gramTiles, min((s+1)*gramTiles, tiles))
		}
	})
	total := st.partials[:n]
	for part := 1; part < parts; part++ {
		floats.Add(total, st.partials[part*n:][:n])
	}
	return total
}
