package trainers

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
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
	// All the candidates of a step get the same seeds (common random numbers), and the next step others.
	// The model is chosen by re-evaluation on further seeds, and its [Training].Best is the mean on yet others.
	Simulate func(ctx context.Context, m *Model, seed uint64) (float64, error)
	// Episodes is the number of seeds that a candidate is scored on. The default is 1.
	Episodes int
	// Deterministic says that Simulate ignores its seed, and is to be treated as Cost is.
	Deterministic bool
}

func (o Objective) noisy() bool { return o.Simulate != nil && !o.Deterministic }

// Optimize trains a network on an objective of the caller's own. It searches every
// parameter at once, and ignores the parts of c that concern rows and losses.
// When ctx is cancelled or o.Simulate fails, it returns that error with the best model so far, or nil if there is none.
func Optimize(ctx context.Context, o Objective, c Config) (*Model, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	if err := o.validate(); err != nil {
		return nil, err
	}
	run, err := o.prepare(ctx, c)
	if err != nil {
		return nil, err
	}
	m := newModel(run.Network, nil, run.Data.Encoder, false, Training{})
	res, err := run.Minimize(ctx, func(problem *metaheur.Problem, penalty func([]float64) float64) { o.addTo(problem, *m, penalty) })
	if res.X == nil {
		return nil, err
	}
	m.params, m.training = res.X, record(run, res)
	return m, err
}

func (o Objective) prepare(ctx context.Context, c Config) (*plan.Run, error) {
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
	file, err := c.openCheckpoint()
	if err != nil {
		return nil, err
	}
	p, err := plan.NewForObjective(ctx, c.request(file), enc, o.task(c.Search.Seed))
	if err != nil {
		return nil, err
	}
	c.attachCheckpoint(&p, file, func() string { return fmt.Sprint(o.Inputs, o.Outputs) })
	return p.Prepare(ctx)
}

// task draws points from the inputs' ranges, which stand in for training rows.
func (o Objective) task(seed uint64) family.Task {
	const rows = 500
	rnd := plan.Stream(seed, plan.SampleStream)
	sample := make([][]float64, rows)
	for i := range sample {
		sample[i] = make([]float64, len(o.Inputs))
		for j := range sample[i] {
			sample[i][j] = 2*rnd.Float64() - 1
		}
	}
	return family.Task{
		Inputs: len(o.Inputs), Outputs: len(o.Outputs), Rows: rows, Noisy: o.noisy(),
		Sample: func() [][]float64 { return sample },
	}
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

// addTo gives a problem the objective that hands each point to o, as the parameters of a copy of the template.
func (o Objective) addTo(problem *metaheur.Problem, template Model, penalty func(x []float64) float64) {
	modelAt := func(x []float64) *Model {
		m := template
		m.params = x
		return &m
	}
	if o.Cost != nil {
		problem.Func = func(x []float64) float64 { return o.Cost(modelAt(x)) + penalty(x) }
		return
	}
	problem.Episodes = o.Episodes
	problem.Deterministic = o.Deterministic
	problem.Simulate = func(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
		cost, err := o.Simulate(ctx, modelAt(x), seed)
		return metaheur.Outcome{Value: cost + penalty(x)}, err
	}
}
