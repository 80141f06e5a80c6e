package trainers

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/nn"
)

type mlpFamily struct{}

func (mlpFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[nn.MLP](shape) }

func (mlpFamily) local() bool { return false }

func (mlpFamily) design(c *Config, t *task) (Network, []float64, error) {
	if c.Rules != (fuzzy.Generator{}) {
		return nil, nil, errRuleSettings
	}
	net, hidden := nn.MLP{Hidden: nn.Tanh}, []int{usualWidth}
	if c.Paper {
		net, hidden = nn.MLP{Hidden: nn.Sigmoid, Output: nn.Sigmoid}, []int{2*t.inputs + 1}
		if t.inputs == 1 {
			hidden[0] = 15
		}
	}
	if t.link == logistic || t.data == nil || c.Linear == SolveLinear {
		net.Output = nn.Identity
	}
	if c.Activation != nil {
		net.Hidden = *c.Activation
	}
	if len(c.Hidden) > 0 {
		hidden = slices.DeleteFunc(slices.Clone(c.Hidden), func(width int) bool { return width == 0 })
	}
	net.Sizes = slices.Concat([]int{t.inputs}, hidden, []int{t.outputs})
	return net, nil, checkSize(net)
}

func (mlpFamily) space(net Network, _ []float64, c *Config, _ *task) *space {
	m := net.(nn.MLP)
	s := &space{program: objective.MLP(m), steepness: 1}
	if len(m.Sizes) > 2 {
		// Few inputs call for steep units, each with a narrow part of the range (Nguyen and Widrow 1990).
		s.steepness = math.Pow(float64(m.Sizes[1]), 1/float64(m.Sizes[0]))
	}
	for l, width := range m.Sizes[1:] {
		for range width {
			s.addWeights(m.Sizes[l]+1, s.steepness/4, c.Bound)
			s.endGene()
		}
	}
	return s
}
