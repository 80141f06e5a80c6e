package trainers

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

type mlpFamily struct{}

func (mlpFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[nn.MLP](shape) }

func (mlpFamily) local() bool { return false }

func (mlpFamily) network(c Config, t *task, g goal) (Network, []float64, error) {
	if err := refuseRules(c); err != nil {
		return nil, nil, err
	}
	width, activation, output := defaultMLP(c, t, g)
	if c.Activation != nil {
		activation = *c.Activation
		// A shape that has nothing else wrong with it tells whether the activation exists.
		if err := checkSizeOf("Config.Activation", nn.MLP{Sizes: []int{1, 1}, Hidden: activation}); err != nil {
			return nil, nil, err
		}
	}
	hidden := c.Hidden
	if len(hidden) == 0 {
		hidden = []int{width}
	} else if hidden[0] == 0 {
		hidden = nil
	}
	net := nn.MLP{Sizes: slices.Concat([]int{t.inputs}, hidden, []int{t.outputs}), Hidden: activation, Output: output}
	return net, nil, checkSizeOf("Config.Hidden", net)
}

func (mlpFamily) program(net Network) objective.Program { return objective.MLP(net.(nn.MLP)) }

func (f mlpFamily) space(net Network, _ []float64, t *task, bound float64) *space {
	m := net.(nn.MLP)
	s := &space{program: f.program(net), steepness: 1}
	if len(m.Sizes) > 2 {
		// Few inputs call for steep units, each with a narrow part of the range (Nguyen and Widrow 1990).
		s.steepness = math.Pow(float64(m.Sizes[1]), 1/float64(m.Sizes[0]))
	}
	for l, width := range m.Sizes[1:] {
		for range width {
			s.addWeights(m.Sizes[l]+1, startingGain(t, s.steepness), bound)
			s.endGene()
		}
	}
	return s
}
