package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// maxParts is the most pieces that the rows are cut into, each with a Gram matrix of its own.
// The cut depends on the rows alone, so that the sum does not depend on the workers.
const maxParts = 16

// A Prober takes finite differences for the Gauss-Newton method. It runs a forward pass at each probe, which is a point near a
// centre, and returns the Gram matrix of the changes in the residuals without storing those. It serves one run.
type Prober struct {
	spec    *Spec
	loss    *Residual
	perRow  int // residuals
	rows    *Rows
	workers []*probeWorker

	// The probes are numbered in this order: those of one weight, those that need a whole pass, and the centre.
	weightProbes []weightProbe
	params       [][]float64 // of each whole pass, the centre's included
	weights      [][]float32 // the same, for the kernel
	parts        [][]float64
}

// A probeWorker is one goroutine's scratch space.
type probeWorker struct {
	evaluator *Evaluator
	centre    *workspace
	sums      [][]kernel.Line // the centre's sums in each layer, before activation
	probed    []kernel.Line   // the output of each weight probe's neuron
	others    []kernel.Line   // a layer's sums without one neuron's part
	gram      kernel.Gram
	minusOne  []float32
}

// NewProber returns a prober of s on rows. The loss must be a [*Residual], and not Float64.
func (s *Spec) NewProber(rows *Rows) *Prober {
	loss := s.Loss.(*Residual)
	return &Prober{spec: s, loss: loss, perRow: loss.kind.perRow(s.Program.Outputs), rows: rows}
}

// Gram is the function that [metaheur.Problem].Gram describes.
func (p *Prober) Gram(dst []float64, probes metaheur.Probes) {
	for len(p.workers) < probes.Team.Size() {
		p.workers = append(p.workers, &probeWorker{})
	}
	p.prepare(probes)
	if probes.Cancelled() {
		return
	}
	// The products of a group of tiles are summed in float32. Even a short table has two groups, for two workers.
	group := max(1, min(gramTiles/p.perRow, numeric.DivideUp(p.rows.numTiles(), 2)))
	groups := numeric.DivideUp(p.rows.numTiles(), group)
	n := probes.Len() + 1
	p.parts = numeric.Resize(p.parts, min(groups, maxParts))
	probes.Team.Do(len(p.parts), 1, func(worker, part, _ int) {
		w := p.worker(worker)
		w.reset(n, group*p.perRow)
		p.parts[part] = numeric.Resize(p.parts[part], n*n)
		clear(p.parts[part])
		for s := part; s < groups && !probes.Cancelled(); s += len(p.parts) {
			tiles := min(group, p.rows.numTiles()-s*group)
			for t := range tiles {
				p.probeTile(w, s*group+t, t*p.perRow)
			}
			w.gram.AddTo(p.parts[part], tiles*p.perRow)
		}
	})
	for _, part := range p.parts {
		floats.AddScaled(dst, 1/float64(p.rows.n), part)
	}
	p.addPenalty(dst, n)
}

func (p *Prober) worker(id int) *probeWorker {
	w := p.workers[id]
	if w.evaluator != nil {
		return w
	}
	w.evaluator = p.spec.NewEvaluator(p.rows)
	w.centre = newWorkspace(&p.spec.Program)
	widest := 0
	for _, s := range w.centre.stages {
		w.sums = append(w.sums, make([]kernel.Line, len(s.out)))
		widest = max(widest, len(s.out))
	}
	w.others = make([]kernel.Line, widest)
	return w
}

// reset makes room for so many vectors of residuals, each of so many lines.
func (w *probeWorker) reset(vectors, lines int) {
	if len(w.probed) < vectors {
		w.probed = make([]kernel.Line, vectors)
		w.minusOne = slices.Repeat([]float32{-1}, vectors)
	}
	w.gram.Reset(vectors, lines)
}

// subtract takes x from each of the lines.
func (w *probeWorker) subtract(lines []kernel.Line, x *kernel.Line) {
	kernel.AddScaled(lines, lines, x, w.minusOne)
}

// prepare turns each probe into a weightProbe where it can, and into a whole set of weights otherwise.
func (p *Prober) prepare(probes metaheur.Probes) {
	program := &p.spec.Program
	single := 0
	if program.direct && !p.spec.Solve {
		single = len(probes.Coordinates)
	}
	whole := probes.Len() + 1 - single
	p.params = numeric.Resize(p.params, whole)
	p.weights = numeric.Resize(p.weights, whole)
	grain := whole // only solving is slow enough to share
	if p.spec.Solve {
		grain = 1
	}
	probes.Team.Do(whole, grain, func(worker, lo, hi int) {
		for k := lo; k < hi && !probes.Cancelled(); k++ {
			params := p.worker(worker).evaluator.Params(probes.Point(single + k))
			p.params[k] = append(p.params[k][:0], params...)
			p.weights[k] = numeric.Resize(p.weights[k], program.numWeights())
			program.load(p.weights[k], params)
		}
	})
	if probes.Cancelled() {
		return
	}
	p.weightProbes = numeric.Resize(p.weightProbes, single)
	for k := range p.weightProbes {
		p.weightProbes[k].aim(p.worker(0).centre.stages, p.centreWeights(), probes.Coordinates[k], probes.Steps[k])
	}
}

func (p *Prober) centreWeights() []float32 { return p.weights[len(p.weights)-1] }

// probeTile fills the Gram lines from first on with the residuals of tile t.
func (p *Prober) probeTile(w *probeWorker, t, first int) {
	in, target, sqrtWeight := p.rows.tile(t)
	m := w.evaluator.workspaces[0]
	slot := gramSlot{gram: &w.gram, first: first}
	whole := p.weights
	if len(p.weightProbes) > 0 {
		p.runCentre(w, in)
		for k := range p.weightProbes {
			p.finishWeightProbe(w, k)
			slot.probe = k
			p.loss.kind.keep(slot, m, target)
		}
		whole = whole[:len(whole)-1] // the centre has had its pass
		slot.probe = len(p.weightProbes) + len(whole)
		p.loss.kind.keep(slot, w.centre, target)
	}
	for k, weights := range whole {
		run(m.stages, weights, in)
		slot.probe = len(p.weightProbes) + k
		p.loss.kind.keep(slot, m, target)
	}
	for residual := range p.perRow {
		lines := w.gram.Lines(first + residual)
		p.loss.kind.compare(lines, residual, w, target)
		weight := sqrtWeight
		if p.loss.reweight != nil {
			weight = &m.spare[0]
			for r, v := range &lines[len(lines)-1] {
				weight[r] = sqrtWeight[r] * float32(p.loss.reweight(float64(v)))
			}
		}
		kernel.Multiply(lines, lines, weight)
	}
}

// addPenalty treats the penalised weights as further residuals, in the Gram matrix of n vectors.
func (p *Prober) addPenalty(gram []float64, n int) {
	program := &p.spec.Program
	centre := p.params[len(p.params)-1]
	loss := p.loss.perSquare * gram[n*n-1]
	ridge := p.spec.L2 + p.spec.Prior*loss/(1+p.spec.Prior*program.squaredWeights(centre))
	if ridge == 0 {
		return
	}
	// From here on, params holds each probe's change of the weights, and last the centre's weights.
	for _, params := range p.params[:len(p.params)-1] {
		floats.Sub(params, centre)
	}
	for k := range p.params {
		p.params[k] = program.penalised(p.params[k])
	}
	first := len(p.weightProbes)
	for a, params := range p.params {
		for b := a; b < len(p.params); b++ {
			gram[(first+a)*n+first+b] += ridge * floats.Dot(params, p.params[b])
		}
		for k, probe := range p.weightProbes {
			gram[k*n+first+a] += ridge * float64(probe.step[0]) * params[probe.param]
		}
	}
	for k, probe := range p.weightProbes {
		gram[k*n+k] += ridge * float64(probe.step[0]*probe.step[0])
	}
}

// Residuals is the plain form of what Gram measures: numbers whose squares sum to the objective.
// The loss must be a [*Residual].
func (e *Evaluator) Residuals(x []float64) []float64 {
	p := &e.spec.Program
	loss := e.spec.Loss.(*Residual)
	params := e.Params(x)
	outputs := e.outputs(params)
	room := make([]float64, p.Outputs)
	var residuals []float64
	for i := range e.rows.n {
		for _, residual := range loss.kind.ofRow(room, outputs[i*p.Outputs:][:p.Outputs], e.rows, i) {
			size := math.Sqrt(loss.add(0, residual, e.rows.sqrtWeight(i)))
			residuals = append(residuals, math.Copysign(size, residual)/math.Sqrt(float64(e.rows.n)))
		}
	}
	sqrtRidge := math.Sqrt(e.spec.L2 + e.spec.Prior*floats.Dot(residuals, residuals))
	for _, w := range p.penalised(params) {
		residuals = append(residuals, sqrtRidge*w)
	}
	return residuals
}
