package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// maxParts is the most pieces that the rows are cut into, each with a Gram matrix of its own.
// The cut depends on the rows alone, so that the sum does not depend on the workers.
const maxParts = 16

// A Prober runs forward passes at probes around a point, and returns the products of
// their residuals without ever storing a whole vector of them. It serves one run.
type Prober struct {
	spec    *Spec
	rows    *Rows
	workers []*probeWorker

	nudges []nudge
	// params and weights are those of the probes that are no nudges, and last those of the centre.
	params  [][]float64
	weights [][]float32
	parts   [][]float64
}

type probeWorker struct {
	evaluator      *Evaluator
	centre         *machine
	sums           [][]kernel.Line // the centre's sums in each layer, before activation
	nudged, others []kernel.Line
	gram           kernel.Gram
	vectors        int
	minusOne       []float32
}

// NewProber returns a prober of s on rows. The loss must be Smooth, and not Float64.
func (s *Spec) NewProber(rows *Rows) *Prober { return &Prober{spec: s, rows: rows} }

// Gram is the function that [metaheur.Problem].Gram describes.
func (p *Prober) Gram(dst []float64, probes metaheur.Probes) {
	for len(p.workers) < probes.Team.Size() {
		p.workers = append(p.workers, &probeWorker{})
	}
	p.prepare(probes)
	n := probes.Len() + 1
	stretch := max(1, min(gramTiles/p.spec.residualsPerRow(), (p.rows.numTiles()+1)/2))
	stretches := (p.rows.numTiles() + stretch - 1) / stretch
	p.parts = sized(p.parts, min(stretches, maxParts))
	probes.Team.Do(len(p.parts), 1, func(worker, part, _ int) {
		w := p.worker(worker)
		w.resize(n, stretch*p.spec.residualsPerRow())
		p.parts[part] = sized(p.parts[part], n*n)
		clear(p.parts[part])
		for s := part; s < stretches; s += len(p.parts) {
			count := min(stretch, p.rows.numTiles()-s*stretch)
			for t := range count {
				p.probeTile(w, s*stretch+t, t*p.spec.residualsPerRow())
			}
			w.gram.AddTo(p.parts[part], count*p.spec.residualsPerRow())
		}
	})
	for _, part := range p.parts {
		floats.AddScaled(dst, 1/float64(p.rows.n), part)
	}
	p.addPenalty(dst, n)
}

func (s *Spec) residualsPerRow() int {
	if s.Loss == CrossEntropy {
		return 1
	}
	return s.Program.Outputs
}

func (p *Prober) worker(id int) *probeWorker {
	w := p.workers[id]
	if w.evaluator == nil {
		w.evaluator, w.centre = p.spec.NewEvaluator(p.rows), newMachine(&p.spec.Program)
		for _, s := range w.centre.stages {
			w.sums = append(w.sums, make([]kernel.Line, len(s.out)))
			w.others = sized(w.others, max(len(w.others), len(s.out)))
		}
	}
	return w
}

func (w *probeWorker) resize(vectors, stretch int) {
	if w.vectors = vectors; len(w.nudged) < vectors {
		w.nudged, w.minusOne = make([]kernel.Line, vectors), slices.Repeat([]float32{-1}, vectors)
	}
	w.gram.Reset(vectors, stretch)
}

// prepare turns each probe into a nudge where it can, and into a set of weights otherwise.
func (p *Prober) prepare(probes metaheur.Probes) {
	program, nudges := &p.spec.Program, 0
	if program.direct && !p.spec.Solve {
		nudges = len(probes.Coordinates)
	}
	n := probes.Len() + 1 - nudges
	p.params, p.weights = sized(p.params, n), sized(p.weights, n)
	grain := n
	if p.spec.Solve {
		grain = 1
	}
	probes.Team.Do(n, grain, func(worker, lo, hi int) {
		for k := lo; k < hi; k++ {
			p.params[k] = append(p.params[k][:0], p.worker(worker).evaluator.Params(probes.Point(nudges+k))...)
			p.weights[k] = sized(p.weights[k], program.numWeights())
			program.load(p.weights[k], p.params[k])
		}
	})
	p.nudges = sized(p.nudges, nudges)
	for k := range p.nudges {
		p.nudges[k].aim(p.worker(0).centre.stages, p.weights[n-1], probes.Coordinates[k], probes.Steps[k])
	}
}

// probeTile fills the Gram lines from first on with the residuals of tile t.
func (p *Prober) probeTile(w *probeWorker, t, first int) {
	in, target, root := p.rows.tile(t)
	m, centre := w.evaluator.machines[0], w.vectors-1
	keep := func(m *machine, k int) {
		if p.spec.Loss == CrossEntropy {
			kernel.Odds(&w.gram.Lines(first)[k], m.logits[len(m.logits)-len(target):], target)
			return
		}
		for o := range m.logits[1:] {
			w.gram.Lines(first + o)[k] = m.logits[1+o]
		}
	}
	if len(p.nudges) > 0 {
		p.runNudges(w, in, keep)
	}
	for k, weights := range p.weights {
		if k += len(p.nudges); k == centre && len(p.nudges) > 0 {
			keep(w.centre, k)
		} else {
			run(m.stages, weights, in)
			keep(m, k)
		}
	}
	for o := range p.spec.residualsPerRow() {
		lines, weight := w.gram.Lines(first+o), root
		if p.spec.Loss == CrossEntropy {
			kernel.Deviance(lines)
		}
		kernel.AddScaled(lines[:centre], lines, &lines[centre], w.minusOne)
		if p.spec.Loss != CrossEntropy {
			kernel.AddScaled(lines[centre:], lines[centre:], &target[len(target)-p.spec.Program.Outputs+o], w.minusOne)
		}
		if p.spec.Loss == Absolute {
			weight = &m.spare[0]
			for r, miss := range &lines[centre] {
				weight[r] = root[r] * float32(reweight(float64(miss)))
			}
		}
		kernel.Multiply(lines, lines, weight)
	}
}

// reweight gives a squared error the slope of the absolute error at miss.
func reweight(miss float64) float64 { return 1 / math.Sqrt(2*max(math.Abs(miss), 0.01)) }

// addPenalty treats the penalised weights as further residuals.
func (p *Prober) addPenalty(gram []float64, n int) {
	centre := p.params[len(p.params)-1]
	loss := gram[n*n-1]
	if p.spec.Loss == Absolute {
		loss *= 2
	}
	ridge := p.spec.L2 + p.spec.Prior*loss/(1+p.spec.Prior*p.spec.Program.squaredWeights(centre))
	if ridge == 0 {
		return
	}
	first := len(p.nudges)
	for _, params := range p.params[:len(p.params)-1] {
		floats.Sub(params, centre)
	}
	for k := range p.params {
		p.params[k] = p.spec.Program.penalised(p.params[k])
	}
	for a, params := range p.params {
		for b := a; b < len(p.params); b++ {
			gram[(first+a)*n+first+b] += ridge * floats.Dot(params, p.params[b])
		}
		for k, nudge := range p.nudges {
			gram[k*n+first+a] += ridge * float64(nudge.step[0]) * params[nudge.param]
		}
	}
	for k, nudge := range p.nudges {
		gram[k*n+k] += ridge * float64(nudge.step[0]*nudge.step[0])
	}
}

// Residuals is the plain form of what Gram measures: numbers whose squares sum to the objective.
// It needs rows for Float64.
func (e *Evaluator) Residuals(x []float64) (residuals []float64) {
	params, p := e.Params(x), &e.spec.Program
	outputs, row := e.referenceOutputs(params), make([]float64, p.Outputs)
	for i := range e.rows.n {
		for _, r := range e.rowResiduals(row, outputs[i*p.Outputs:][:p.Outputs], i) {
			if e.spec.Loss == Absolute {
				r = math.Copysign(math.Sqrt(math.Abs(r)*e.rows.root(i)), r)
			}
			residuals = append(residuals, r/math.Sqrt(float64(e.rows.n)))
		}
	}
	root := math.Sqrt(e.spec.L2 + e.spec.Prior*floats.Dot(residuals, residuals))
	for _, w := range p.penalised(slices.Clone(params)) {
		residuals = append(residuals, root*w)
	}
	return residuals
}
