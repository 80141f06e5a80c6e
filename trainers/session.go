package trainers

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A session is one training run: a model without parameters, and the problem of finding them.
type session struct {
	config    Config
	task      *task
	model     *Model
	spec      *objective.Spec
	problem   metaheur.Problem
	steepness float64
}

// newSession designs the network. The problem still lacks its objective.
func newSession(c Config, t *task) (*session, error) {
	asked := c.Bound > 0
	if c.Init != nil {
		c.Bound = cmp.Or(c.Bound, c.Init.training.Bound)
	}
	c.Bound = cmp.Or(c.Bound, usualBound)
	family := c.Net.family()
	var net Network
	var start []float64
	if c.Init != nil {
		net, start = c.Init.net, c.Init.params
	} else {
		var err error
		if net, start, err = family.design(&c, t); err != nil {
			return nil, err
		}
	}
	space := family.space(net, start, &c, t)
	if asked {
		start = space.clipWeights(start)
	}
	s := &session{config: c, task: t, model: &Model{kind: c.Net, net: net, link: t.link, encoder: t.encoder}}
	s.steepness = max(space.steepness, 1)
	s.spec = &objective.Spec{Program: space.program, Classes: t.classes, Logits: t.link == logistic, Solve: c.Linear == SolveLinear, Float64: c.Float64}
	if c.L2 != nil {
		s.spec.L2 = *c.L2
	}
	if n := s.spec.Program.Features(); s.spec.Solve && n > objective.MaxFeatures {
		return nil, fmt.Errorf("solving for %d weights per output is past the limit of %d; use -linear search or a smaller -hidden", n, objective.MaxFeatures)
	}
	searched := s.spec.Searched()
	if len(searched) == 0 {
		return nil, fmt.Errorf("%v has nothing but its linear part; use -linear search", net)
	}
	var first []float64
	s.problem, first = space.problem(searched, start, c.Paper && start == nil)
	if c.Search.Start == nil {
		s.config.Search.Start = first
	}
	return s, nil
}

// run searches, and gives the model the parameters that complete makes of the best point.
func (s *session) run(ctx context.Context, complete func(x []float64) []float64) (*Model, error) {
	c := s.config
	res, err := metaheur.Minimize(ctx, s.problem, c.Algorithm, c.Search)
	if res.X == nil {
		return nil, err
	}
	if math.IsNaN(res.Value) || math.IsInf(res.Value, 0) {
		return nil, fmt.Errorf("no weights with a finite loss were found in %d evaluations", res.Evaluations)
	}
	s.model.params = complete(res.X)
	s.model.training = Training{
		Algorithm: metaheur.Name(c.Algorithm), Seed: c.Search.Seed, Population: c.Search.Population,
		Linear: c.Linear, L2: s.spec.L2, Bound: c.Bound, Positive: s.task.positive(), Kernel: kernel.Path(),
		Evaluations: res.Evaluations, Stop: res.Stop, Best: res.Value, Elapsed: res.Elapsed, History: res.History,
	}
	if c.Float64 {
		s.model.training.Kernel = "float64"
	}
	return s.model, err
}
