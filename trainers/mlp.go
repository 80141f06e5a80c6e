package trainers

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
)

type mlpFamily struct{}

func (mlpFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[nn.MLP](shape) }

func (mlpFamily) shape(c *Config, t *task) (Network, error) {
	net, hidden := nn.MLP{Hidden: nn.Tanh}, []int{8}
	if c.Paper {
		net, hidden = nn.MLP{Hidden: nn.Sigmoid, Output: nn.Sigmoid}, []int{2*t.inputs + 1}
		if t.inputs == 1 {
			hidden[0] = 15
		}
	}
	if t.link == logistic {
		net.Output = nn.Identity
	}
	if c.Activation != nil {
		net.Hidden = *c.Activation
	}
	if len(c.Hidden) > 0 {
		hidden = slices.DeleteFunc(slices.Clone(c.Hidden), func(width int) bool { return width == 0 })
	}
	net.Sizes = slices.Concat([]int{t.inputs}, hidden, []int{t.outputs})
	return net, nil
}

func (mlpFamily) plan(net Network, c *Config, _ *task) *plan {
	m := net.(nn.MLP)
	p := &plan{
		program: objective.MLP(m),
		lower:   slices.Repeat([]float64{-c.Bound}, m.NumParams()),
		upper:   slices.Repeat([]float64{c.Bound}, m.NumParams()),
	}
	if !c.Paper {
		p.init = func(params []float64, rnd *metaheur.Rand) {
			for l, width := range m.Sizes[1:] {
				n := width * (m.Sizes[l] + 1)
				for i := range params[:n] {
					params[i] = rnd.NormFloat64() / math.Sqrt(float64(m.Sizes[l]+1))
				}
				params = params[n:]
			}
		}
	}
	return p
}
