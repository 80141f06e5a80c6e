package trainers

import (
	"cmp"
	"errors"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/nn"
)

// inherit takes from c.Init what the caller has left open, and refuses what would change its network.
func (c *Config) inherit() error {
	m := c.Init
	if m == nil {
		return nil
	}
	if c.Net != MLP && c.Net != m.kind || len(c.Hidden) > 0 || c.Activation != nil || c.Rules != (fuzzy.Generator{}) {
		return errors.New("the model of -init decides the network, so leave out -net, -hidden, -activation and the flags for rules")
	}
	c.Net, c.Linear = m.kind, cmp.Or(c.Linear, m.training.Linear)
	if c.LossFunc == nil {
		c.Loss = cmp.Or(c.Loss, m.training.Loss)
	}
	if net, ok := m.net.(nn.MLP); ok {
		c.Activation = &net.Hidden // for the choice of algorithm
		if net.Output != nn.Identity && c.Linear == SolveLinear {
			return errors.New("the model of -init has no linear last layer to solve for (-linear)")
		}
	}
	return c.validate()
}
