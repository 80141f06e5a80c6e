package trainers

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/rbf"
)

type rbfFamily struct{}

func (rbfFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[rbf.Network](shape) }

func (rbfFamily) local() bool { return true }

func (rbfFamily) design(c *Config, t *task) (Network, []float64, error) {
	if c.Rules != (fuzzy.Generator{}) {
		return nil, nil, errRuleSettings
	}
	net := rbf.Network{Inputs: t.inputs, Outputs: t.outputs}
	usual := max(min(int(math.Sqrt(float64(t.rows))), 36), min(2*t.classes, t.rows), 4)
	if c.Paper {
		usual = 5
	}
	var err error
	if net.Units, err = localUnits(c, usual); err != nil {
		return nil, nil, err
	}
	if err := checkSize(net); err != nil {
		return nil, nil, err
	}
	return net, net.Start(t.sample, c.stream(centreStream)), nil
}

// localUnits returns the number of RBF units or TSK rules.
func localUnits(c *Config, usual int) (int, error) {
	switch {
	case c.Activation != nil:
		return 0, errors.New("-activation is for an MLP; this network's units are Gaussian")
	case len(c.Hidden) == 0:
		return usual, nil
	case len(c.Hidden) > 1 || c.Hidden[0] == 0:
		return 0, fmt.Errorf("-net %v needs one number of at least 1 for -hidden, not %v", c.Net, c.Hidden)
	}
	return c.Hidden[0], nil
}

func (rbfFamily) space(net Network, start []float64, c *Config, t *task) *space {
	n, inputs := net.(rbf.Network), ranges(t.sample)
	s := &space{program: objective.RBF(n)}
	for j := range n.Units {
		_, width := n.Unit(start, j)
		s.addCentre(inputs)
		s.addWidth(width, n.Inputs)
		s.endGene()
	}
	for range n.Outputs {
		s.addWeights(n.Units+1, 1, c.Bound)
		s.endGene()
	}
	return s
}

// Adapt returns a copy of an RBF regression model, and a function that lets the copy's
// output weights follow new samples, as [rbf.Adapter] does. Raw is as for PredictRow,
// and target is in its own units. The copy must not predict during a call of update.
func (m *Model) Adapt(rate, momentum float64) (adapted *Model, update func(raw, target []float64) error, err error) {
	net, ok := m.net.(rbf.Network)
	if !ok || len(m.encoder.Classes) > 0 {
		return nil, nil, errors.New("only an RBF network for regression adapts online")
	}
	adapted = m.with(m.Params())
	adapter, err := net.NewAdapter(adapted.params)
	if err != nil {
		return nil, nil, err
	}
	adapter.Rate, adapter.Momentum = rate, momentum
	in, out, scaled := make([]float64, net.Inputs), make([]float64, net.Outputs), make([]float64, net.Outputs)
	return adapted, func(raw, target []float64) error {
		if err := m.checkRow(raw, target); err != nil {
			return err
		}
		m.encoder.Encode(in, raw)
		for k, f := range m.encoder.Targets {
			scaled[k] = scale(target[k], f)
		}
		return adapter.Update(out, in, scaled)
	}, nil
}
