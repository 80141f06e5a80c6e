package trainers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/metaheur"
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
}

// imaginedRows is the number of points, drawn from the inputs' ranges, that stand in for training rows.
const imaginedRows = 500

// Optimize trains a network on an objective of the caller's own. It searches every
// parameter, and ignores the parts of c that concern rows and losses.
// When ctx is cancelled it returns the best model so far, together with the context's error.
func Optimize(ctx context.Context, o Objective, c Config) (*Model, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	c.label(func() string { return fmt.Sprint(o.Inputs, o.Outputs) })
	if err := c.inherit(); err != nil {
		return nil, err
	}
	if c.Linear == SolveLinear && c.Init == nil {
		return nil, errors.New("without targets, the linear part cannot be solved for")
	}
	enc, err := o.encoder()
	if err != nil {
		return nil, err
	}
	if c.Init != nil {
		if enc = c.Init.encoder; enc.Width() != len(o.Inputs) || len(enc.Classes) > 0 || len(enc.Targets) != len(o.Outputs) {
			return nil, fmt.Errorf("%v does not have the objective's inputs and outputs", c.Init.net)
		}
	}
	t, rnd := &task{encoder: enc, inputs: len(o.Inputs), outputs: len(o.Outputs), rows: imaginedRows}, c.stream(sampleStream)
	for range imaginedRows {
		row := make([]float64, t.inputs)
		for j := range row {
			row[j] = 2*rnd.Float64() - 1
		}
		t.sample = append(t.sample, row)
	}
	c.Linear, c.Float64, c.L2 = SearchLinear, true, cmp.Or(c.L2, new(0.0))
	if c.Algorithm == nil {
		c.Algorithm = metaheur.ClbGWO{}
	}
	s, err := newSession(c, t)
	if err != nil {
		return nil, err
	}
	s.problem.NewEvaluator = func() metaheur.Evaluator { return judge{s.model.with(nil), o.Cost, s.spec} }
	return s.run(ctx, slices.Clone)
}

func (o Objective) encoder() (*datasets.Encoder, error) {
	if o.Cost == nil || len(o.Inputs) == 0 || len(o.Outputs) == 0 {
		return nil, errors.New("an objective needs inputs, outputs and a cost")
	}
	var features []datasets.Feature
	for i, v := range slices.Concat(o.Inputs, o.Outputs) {
		middle, half := v.Min/2+v.Max/2, v.Max/2-v.Min/2
		if half <= 0 || math.IsNaN(middle) || math.IsInf(half, 0) {
			return nil, fmt.Errorf("variable %q: [%v, %v] is not a finite range", v.Name, v.Min, v.Max)
		}
		features = append(features, datasets.Feature{Name: cmp.Or(v.Name, fmt.Sprint("column", i+1)), Position: i, Fill: middle, Offset: middle, Scale: half})
	}
	enc := &datasets.Encoder{Task: datasets.Regress, Inputs: features[:len(o.Inputs)], Targets: features[len(o.Inputs):], Columns: len(features), Header: true}
	return enc, enc.Validate()
}

// A judge hands each point to the user's cost, as a model.
type judge struct {
	model *Model
	cost  func(*Model) float64
	spec  *objective.Spec
}

func (j judge) Evaluate(b metaheur.Batch) {
	for i, x := range b.X {
		j.model.params = x
		_, penalty := j.spec.Penalty(x)
		b.Values[i] = j.cost(j.model) + penalty
	}
}
