package objective

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A sheet holds the same number of lines for each tile of the rows.
type sheet struct {
	lines []kernel.Line
	width int
}

func (s *sheet) reset(tiles, width int) {
	s.lines = numeric.Resize(s.lines, tiles*width)
	s.width = width
}

func (s *sheet) tile(t int) []kernel.Line { return s.lines[t*s.width:][:s.width] }

// A trace is the [Workpiece] on the kernel. It keeps what each layer gives on every row,
// so that a change to one unit needs no new pass through the others.
type trace struct {
	blank
	team    metaheur.Team
	workers []*traceWorker

	layers       []sheet // the last is the outputs
	trialOutputs sheet
	weights      []float32 // valid after loadWeights
	partials     []float64

	regression regression
	candidates candidates
	solved     solvedVisit
	replayed   replayedVisit
}

// A traceWorker is one goroutine's scratch space.
type traceWorker struct {
	*machine
	evaluator     *Evaluator
	vectors       kernel.Gram
	lines, centre []kernel.Line
}

func (tr *trace) worker(id int) *traceWorker {
	if tr.workers[id] == nil {
		e := tr.spec.NewEvaluator(tr.rows)
		tr.workers[id] = &traceWorker{machine: e.machines[0], evaluator: e}
	}
	return tr.workers[id]
}

func (tr *trace) Load(params []float64) {
	tr.params = append(tr.params[:0], params...)
	stages := tr.worker(0).stages
	tr.layers = numeric.Resize(tr.layers, len(stages))
	for l, s := range stages {
		tr.layers[l].reset(tr.rows.numTiles(), len(s.out))
	}
	tr.trialOutputs.reset(tr.rows.numTiles(), tr.spec.Program.Outputs)
	tr.runFrom(0, tr.params)
	tr.loss = tr.lossOf(tr.outputs())
}

func (tr *trace) Visit(u Unit, directions [][]float64, rnd *rand.Rand) Visit {
	tr.move.open(u, directions, tr.params)
	tr.candidates.open(tr)
	if tr.headFollows(u) && tr.solved.open(tr, rnd) {
		return &tr.solved
	}
	tr.replayed.open(tr)
	return &tr.replayed
}

func (tr *trace) loadWeights(params []float64) {
	p := &tr.spec.Program
	tr.weights = numeric.Resize(tr.weights, p.numWeights())
	p.load(tr.weights, params)
}

// runFrom sets the layers from first on to what they give with some parameters.
func (tr *trace) runFrom(first int, params []float64) {
	tr.loadWeights(params)
	tr.eachTile(func(w *traceWorker, t int) {
		for l := first; l < len(tr.layers); l++ {
			copy(tr.layers[l].tile(t), run(w.stages[l:l+1], tr.weights, tr.inputs(l, t)))
		}
	})
}

// inputs returns what layer l reads on tile t.
func (tr *trace) inputs(l, t int) []kernel.Line {
	if l > 0 {
		return tr.layers[l-1].tile(t)
	}
	in, _, _ := tr.rows.tile(t)
	return in
}

func (tr *trace) features(t int) []kernel.Line { return tr.inputs(len(tr.layers)-1, t) }
func (tr *trace) outputs() *sheet              { return &tr.layers[len(tr.layers)-1] }

// lossOf returns the summed loss of a sheet of outputs.
func (tr *trace) lossOf(outputs *sheet) float64 {
	w := tr.worker(0)
	return w.evaluator.sumLoss(func(t int) { copy(w.outputs(), outputs.tile(t)) })
}

// keepOutputsIfBetter is keepIfBetter for a trial whose outputs are in trialOutputs.
func (tr *trace) keepOutputsIfBetter() bool {
	kept := tr.keepIfBetter(tr.lossOf(&tr.trialOutputs))
	if kept {
		*tr.outputs(), tr.trialOutputs = tr.trialOutputs, *tr.outputs()
	}
	return kept
}

// eachTile shares the tiles among the workers.
func (tr *trace) eachTile(do func(w *traceWorker, t int)) {
	tr.team.Do(tr.rows.numTiles(), gramTiles, func(worker, lo, hi int) {
		w := tr.worker(worker)
		for t := lo; t < hi; t++ {
			do(w, t)
		}
	})
}

// sumStretches shares out work that adds to n sums, gramTiles tiles at a time. The result is valid until the next call.
// The stretches are dealt to parts by the rows alone, so that the sums do not depend on the workers.
func (tr *trace) sumStretches(n int, add func(w *traceWorker, sums []float64, lo, hi int)) []float64 {
	tiles := tr.rows.numTiles()
	stretches := numeric.DivideUp(tiles, gramTiles)
	parts := min(stretches, maxParts)
	tr.partials = numeric.Resize(tr.partials, parts*n)
	tr.team.Do(parts, 1, func(worker, part, _ int) {
		sums := tr.partials[part*n:][:n]
		clear(sums)
		for s := part * stretches / parts; s < (part+1)*stretches/parts; s++ {
			add(tr.worker(worker), sums, s*gramTiles, min((s+1)*gramTiles, tiles))
		}
	})
	total := tr.partials[:n]
	for part := 1; part < parts; part++ {
		floats.Add(total, tr.partials[part*n:][:n])
	}
	return total
}
