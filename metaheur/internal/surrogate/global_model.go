package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// A globalModel has a Gaussian process for each objective, and then for each constraint.
type globalModel struct {
	samples                 []*sample // those that have not failed
	leaders                 []*sample
	objectives, constraints []*output
	// believed counts the pending points that the processes have taken in.
	believed int
	// front holds the objectives that a point has to improve on, as the processes have them. It is empty while none is feasible.
	front [][]float64
}

// An output is an objective or a constraint, with its process.
type output struct {
	*process
	*Hyperparameters
	at    [][]float64
	y     []float64
	warps []warp
}

var globalWarps = []warp{{}, {1, 0}, {0.1, 0}, {0.01, 0}}

// outputs returns the data of each model, before any warp. Once a trial has failed, not failing is one more constraint.
func (p *Planner) outputs(m *Memory, samples []*sample) (outputs []*output) {
	valid := succeeded(samples)
	for k := range valid[0].values {
		u, _ := objectiveOf(valid, k)
		outputs = append(outputs, &output{at: pointsOf(valid), y: u, warps: globalWarps})
	}
	for k := range valid[0].constraints {
		y := constraintOf(valid, k)
		for i, g := range y {
			y[i] = math.Asinh(g) // only the sign matters, and not how far a constraint is broken
		}
		outputs = append(outputs, &output{at: pointsOf(valid), y: y, warps: unwarped})
	}
	if m.Models == nil {
		m.Models = make([]Hyperparameters, len(outputs)+1)
	}
	if len(valid) < len(samples) {
		outputs = append(outputs, &output{at: pointsOf(samples), y: failuresOf(samples), warps: unwarped})
	}
	p.processes = numeric.Resize(p.processes, len(m.Models))
	for k, o := range outputs {
		o.process, o.Hyperparameters = &p.processes[k], &m.Models[k]
		if o.Logs == nil {
			o.Logs = usualLogs(p.space.dim())
		}
	}
	return outputs
}

// refitIfDue fits the hyperparameters whenever the trials have grown by a twelfth.
func (p *Planner) refitIfDue(m *Memory) {
	n := len(p.samples)
	if m.Models == nil || n >= m.FittedAt+max(2, n/12) {
		m.FittedAt = n
		for _, o := range p.outputs(m, subset(p.samples)) {
			o.fit(o.process, p.space, o.at, o.y, o.warps)
		}
	}
}

func (p *Planner) newGlobalModel(m *Memory) *globalModel {
	samples := subset(p.samples)
	g := &globalModel{samples: succeeded(samples), leaders: leaders(samples)}
	outputs := p.outputs(m, samples)
	objectives := len(g.leaders[0].values)
	g.objectives, g.constraints = outputs[:objectives], outputs[objectives:]
	for _, o := range outputs {
		o.y = o.Warp.apply(o.y)
		o.update(p.space)
	}
	smoothed := make([][]float64, len(g.samples))
	for _, o := range g.objectives {
		for i, y := range o.smoothed(o.y) {
			smoothed[i] = append(smoothed[i], y)
		}
	}
	for i, a := range g.samples {
		if a.isAllowed && a.violation == 0 {
			g.front = append(g.front, smoothed[i])
		}
	}
	g.front = pareto.Pick(g.front, pareto.NonDominated(g.front))
	g.imputeFailures(p.space, samples)
	return g
}

// imputeFailures gives each failed sample a pessimistic value, so that the objectives promise little there (Forrester et al. 2006).
func (g *globalModel) imputeFailures(s *space, samples []*sample) {
	failed := pointsOf(slices.DeleteFunc(slices.Clone(samples), func(a *sample) bool { return !a.hasFailed() }))
	for _, o := range g.objectives {
		var values []float64
		for _, z := range failed {
			mean := o.mean(z)
			values = append(values, mean+o.deviation())
		}
		o.assume(s, failed, values)
	}
}

// assume conditions the process on values that were not measured, and so keeps its variance.
func (o *output) assume(s *space, points [][]float64, values []float64) {
	if len(points) == 0 {
		return
	}
	variance := o.variance
	o.at, o.y = append(o.at, points...), append(o.y, values...)
	o.update(s)
	o.variance = variance
}

func (o *output) update(s *space) {
	o.place(s, o.at, o.logLengths(), o.Hyperparameters.nugget())
	o.condition(o.y)
}

// smoothedBest returns the feasible sample at which the first objective's process is least, or else the leader.
func (g *globalModel) smoothedBest() *sample {
	best, least := g.leaders[0], math.Inf(1)
	o := g.objectives[0]
	for i, y := range o.smoothed(o.y)[:len(g.samples)] {
		a := g.samples[i]
		if a.isAllowed && a.violation == 0 && y < least {
			best, least = a, y
		}
	}
	return best
}

// believe takes the processes' means at pending points for their values, so that a batch spreads out (the kriging believer).
func (g *globalModel) believe(s *space, pending [][]float64) {
	means := newRows(len(pending), 0)
	for _, o := range slices.Concat(g.objectives, g.constraints) {
		values := make([]float64, len(pending))
		for i, z := range pending {
			values[i] = o.mean(z)
			means[i] = append(means[i], values[i])
		}
		o.assume(s, pending, values)
	}
	for _, outcome := range means {
		values, constraints := outcome[:len(g.objectives)], outcome[len(g.objectives):]
		if !slices.ContainsFunc(constraints, func(g float64) bool { return g > 0 }) {
			g.front = append(g.front, values)
		}
	}
	g.believed += len(pending)
	g.front = pareto.Pick(g.front, pareto.NonDominated(g.front))
}

// relativeLengths returns those of a process, with a geometric mean of 1.
func (h *Hyperparameters) relativeLengths() []float64 {
	lengths := slices.Clone(h.logLengths())
	floats.AddConst(-stat.Mean(lengths, nil), lengths)
	for j, logLength := range lengths {
		lengths[j] = math.Exp(logLength)
	}
	return lengths
}
