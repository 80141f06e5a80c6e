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
	samples                 []*sample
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

// outputs returns the data of each model, before any warp.
func (p *Planner) outputs(m *Memory, samples []*sample) []*output {
	valid := succeeded(samples)
	objectives, constraints := len(valid[0].values), len(valid[0].constraints)
	if m.Models == nil {
		m.Models = make([]Hyperparameters, objectives+constraints)
	}
	p.processes = numeric.Resize(p.processes, len(m.Models))
	outputs := make([]*output, len(m.Models))
	for k := range outputs {
		o := &output{process: &p.processes[k], Hyperparameters: &m.Models[k], warps: unwarped}
		if k < objectives {
			o.at, o.warps = pointsOf(samples), globalWarps
			o.y, _ = objectiveOf(samples, k)
		} else {
			o.at, o.y = pointsOf(valid), constraintOf(valid, k-objectives)
			for i, g := range o.y {
				o.y[i] = math.Asinh(g) // only the sign matters, and not how far a constraint is broken
			}
		}
		outputs[k] = o
	}
	return outputs
}

// refitIfDue fits the hyperparameters whenever the trials have grown by a twelfth.
func (p *Planner) refitIfDue(m *Memory) {
	n := len(p.samples)
	if m.Models != nil && n < m.FittedAt+max(2, n/12) {
		return
	}
	m.FittedAt = n
	for _, o := range p.outputs(m, subset(p.samples)) {
		o.fit(o.process, p.space, o.at, o.y, o.warps)
	}
}

func (p *Planner) newGlobalModel(m *Memory) *globalModel {
	g := &globalModel{samples: subset(p.samples)}
	g.leaders = leaders(g.samples)
	outputs := p.outputs(m, g.samples)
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
	return g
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
	if len(pending) == 0 {
		return
	}
	outputs := slices.Concat(g.objectives, g.constraints)
	for _, z := range pending {
		var means []float64
		for _, o := range outputs {
			means = append(means, o.mean(z))
		}
		for k, o := range outputs {
			o.at, o.y = append(o.at, z), append(o.y, means[k])
		}
		values, constraints := means[:len(g.objectives)], means[len(g.objectives):]
		if !slices.ContainsFunc(constraints, func(g float64) bool { return g > 0 }) {
			g.front = append(g.front, values)
		}
	}
	for _, o := range outputs {
		variance := o.variance
		o.update(s)
		o.variance = variance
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
