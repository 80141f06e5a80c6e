package trainers

import (
	"cmp"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A design is the part of a plan that says which network to train, and where to look for its parameters.
type design struct {
	kind  Kind
	net   Network
	start []float64 // all the parameters to begin from, or nil if nothing suggests any
	bound float64   // 0 for none
	space *space
}

func planDesign(c Config, t *task, g goal) (design, error) {
	kind := c.kind()
	net, start, err := chooseNetwork(c, t, g)
	if err != nil {
		return design{}, err
	}
	bound := cmp.Or(c.Bound, defaultBound(c))
	space := kind.family().space(net, start, t, cmp.Or(bound, maxBound))
	if c.Bound > 0 {
		start = space.clipWeights(start)
	}
	d := design{kind: kind, net: net, start: start, bound: bound, space: space}
	if g.linear == SolveLinear {
		return d, d.checkSolvable()
	}
	return d, nil
}

// checkSolvable refuses a network whose linear part cannot be solved for.
func (d design) checkSolvable() error {
	program := &d.space.program
	switch {
	case program.Features() > objective.MaxFeatures:
		return option.Errorf("Config.Hidden",
			"solving for %d weights per output is past the limit of %d; use Config.Linear = SearchLinear or a smaller Config.Hidden",
			program.Features(), objective.MaxFeatures)
	case len(program.Head) == d.net.NumParams():
		return option.Errorf("Config.Linear", "%v has nothing but its linear part; use Config.Linear = SearchLinear", d.net)
	}
	return nil
}

// chooseNetwork returns the network of c.Init, or else a new one.
func chooseNetwork(c Config, t *task, g goal) (net Network, start []float64, err error) {
	if c.Init == nil {
		return c.Net.family().network(c, t, g)
	}
	mlp, isMLP := c.Init.net.(nn.MLP)
	squashes := isMLP && mlp.Output != nn.Identity
	if squashes && g.linear == SolveLinear {
		return nil, nil, option.Errorf("Config.Linear", "the model of Config.Init has no linear last layer to solve for")
	}
	return c.Init.net, c.Init.params, nil
}

// kind returns the kind of network that c trains.
func (c Config) kind() Kind {
	if c.Init != nil {
		return c.Init.kind
	}
	return c.Net
}
