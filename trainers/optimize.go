package trainers

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A Variable is an input or output of a model, with the range that it usually stays in.
type Variable struct {
	Name     string
	Min, Max float64
}

// An Objective judges a model without a data set, as a simulation does a controller.
type Objective struct {
	// Inputs and Outputs set the model's scales and place its first centres. They clip nothing.
	Inputs, Outputs []Variable
	// Cost returns the value to minimise. It is called from several goroutines at once
	// unless Search.Workers is 1, each with a model of its own, which it must not keep.
	Cost func(m *Model) float64

	// Simulate replaces Cost for a simulation that is noisy or can fail. It returns the cost of the episode that seed
	// selects, or the mean of several that it draws from that seed. An error ends the training, with the best model so far.
	//
	// All the candidates of a step get the same seeds, and the next step others.
	// The model is chosen on further seeds, and its [Training].Best is the mean on yet others.
	Simulate func(ctx context.Context, m *Model, seed uint64) (float64, error)
	// Episodes is the number of seeds that a candidate is scored on. The default is 1.
	Episodes int
	// Deterministic says that Simulate ignores its seed, and is to be treated as Cost is.
	Deterministic bool
}

func (o Objective) noisy() bool { return o.Simulate != nil && !o.Deterministic }

// imaginedRows is the number of points, drawn from the inputs' ranges, that stand in for training rows.
const imaginedRows = 500

// Optimize trains a network on an objective of the caller's own. It searches every
// parameter at once, and ignores the parts of c that concern rows and losses.
// When ctx is cancelled or o.Simulate fails, it returns that error with the best model so far, or nil if there is none.
func Optimize(ctx context.Context, o Objective, c Config) (*Model, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	t, err := newObjectiveTask(c, o)
	if err != nil {
		return nil, err
	}
	p, err := planOptimize(c, t)
	if err != nil {
		return nil, err
	}
	res, err := p.minimize(ctx, o.problem(p), p.algorithm)
	if res.X == nil {
		return nil, err
	}
	m := p.model(res.X)
	m.training = p.record(res)
	return m, err
}

// planOptimize plans the training on an objective of the caller's own.
func planOptimize(c Config, t *task) (*plan, error) {
	if c.Linear == SolveLinear && c.Init == nil {
		return nil, option.Errorf("Config.Linear", "without targets, the linear part cannot be solved for")
	}
	if c.Scope == Neurons {
		return nil, option.Errorf("Config.Scope", "without rows, the units cannot be searched one at a time")
	}
	if c.Ensemble > 1 {
		return nil, option.Errorf("Config.Ensemble", "without rows, there are no folds for an ensemble")
	}
	c.PlainEncoding = true // there is no table
	g := goal{scope: Whole, linear: SearchLinear}
	d, err := planDesign(c, t, g)
	if err != nil {
		return nil, err
	}
	spec := objective.Spec{Program: d.space.program, Float64: true} // it serves for the penalty alone
	if c.L2 != nil {
		spec.L2 = *c.L2
	}
	box, start, err := planBox(c, g, d, &spec)
	if err != nil {
		return nil, err
	}
	return &plan{
		task:      t,
		goal:      g,
		design:    d,
		spec:      &spec,
		box:       box,
		algorithm: planAlgorithm(c, t, g, d),
		search:    planSearch(c, t, g, start),
	}, nil
}

func newObjectiveTask(c Config, o Objective) (*task, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	enc, err := o.encoder()
	if err != nil {
		return nil, err
	}
	if c.Init != nil {
		enc = c.Init.encoder
		fits := enc.Width() == len(o.Inputs) && len(enc.Targets) == len(o.Outputs)
		if !fits || len(enc.Classes) > 0 {
			return nil, option.Errorf("Config.Init", "%v does not have the objective's inputs and outputs", c.Init.net)
		}
	}
	rnd := c.stream(sampleStream)
	sample := make([][]float64, imaginedRows)
	for i := range sample {
		sample[i] = make([]float64, len(o.Inputs))
		for j := range sample[i] {
			sample[i][j] = 2*rnd.Float64() - 1
		}
	}
	return &task{
		encoder:     enc,
		inputs:      len(o.Inputs),
		outputs:     len(o.Outputs),
		rows:        imaginedRows,
		noisy:       o.noisy(),
		sample:      func() [][]float64 { return sample },
		fingerprint: func() string { return fmt.Sprint(o.Inputs, o.Outputs) },
	}, nil
}

func (o Objective) validate() error {
	switch {
	case (o.Cost == nil) == (o.Simulate == nil):
		return option.Errorf("Objective.Cost", "an objective needs a cost: exactly one of Cost and Simulate")
	case o.Episodes < 0:
		return option.Errorf("Objective.Episodes", "%d episodes is a negative number", o.Episodes)
	case o.Episodes > 1 && !o.noisy():
		return option.Errorf("Objective.Episodes", "only a Simulate that is not Deterministic has several episodes")
	}
	return nil
}

// encoder returns the encoding that maps each variable's range to [−1, 1].
func (o Objective) encoder() (*datasets.Encoder, error) {
	inputs, err := features("Objective.Inputs", o.Inputs, 0)
	if err != nil {
		return nil, err
	}
	targets, err := features("Objective.Outputs", o.Outputs, len(inputs))
	if err != nil {
		return nil, err
	}
	enc := &datasets.Encoder{
		Task:    datasets.Regress,
		Inputs:  inputs,
		Targets: targets,
		Columns: len(inputs) + len(targets),
		Header:  true,
	}
	return enc, enc.Validate()
}

// features returns the variables of a field of an Objective as columns, from the given position on.
func features(field string, variables []Variable, position int) ([]datasets.Feature, error) {
	if len(variables) == 0 {
		return nil, option.Errorf(field, "an objective needs at least one variable in %s", field)
	}
	var list []datasets.Feature
	for i, v := range variables {
		middle, half := v.Min/2+v.Max/2, v.Max/2-v.Min/2
		if !(half > 0) || math.IsInf(half, 0) {
			return nil, option.Errorf(field, "variable %q: [%v, %v] is not a finite range", v.Name, v.Min, v.Max)
		}
		name := cmp.Or(v.Name, fmt.Sprint("column", position+i+1))
		list = append(list, datasets.Feature{Name: name, Position: position + i, Fill: middle, Offset: middle, Scale: half})
	}
	return list, nil
}

// problem returns the plan's box with an objective that hands each point to o, as a model.
func (o Objective) problem(p *plan) metaheur.Problem {
	shape := p.model(nil)
	candidate := func(x []float64) (m *Model, penalty float64) {
		m = new(*shape)
		m.params = x
		_, penalty = p.spec.Penalty(x)
		return m, penalty
	}
	problem := p.box
	if o.Cost != nil {
		problem.Func = func(x []float64) float64 {
			m, penalty := candidate(x)
			return o.Cost(m) + penalty
		}
		return problem
	}
	problem.Episodes = o.Episodes
	problem.Deterministic = o.Deterministic
	problem.Simulate = func(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
		m, penalty := candidate(x)
		cost, err := o.Simulate(ctx, m, seed)
		return metaheur.Outcome{Value: cost + penalty}, err
	}
	return problem
}
