package trainers

import (
	"encoding/json"

	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

type rbfFamily struct{}

func (rbfFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[rbf.Network](shape) }

func (rbfFamily) local() bool { return true }

func (rbfFamily) network(c Config, t *task, _ goal) (Network, []float64, error) {
	if err := refuseRules(c); err != nil {
		return nil, nil, err
	}
	units, err := localUnits(c, defaultRBFUnits(c, t))
	if err != nil {
		return nil, nil, err
	}
	net := rbf.Network{Inputs: t.inputs, Units: units, Outputs: t.outputs}
	if err := checkSizeOf("Config.Hidden", net); err != nil {
		return nil, nil, err
	}
	return net, net.Start(t.sample(), c.stream(centreStream)), nil
}

func (rbfFamily) program(net Network) objective.Program { return objective.RBF(net.(rbf.Network)) }

func (f rbfFamily) space(net Network, start []float64, t *task, bound float64) *space {
	n := net.(rbf.Network)
	inputs := ranges(t.sample())
	s := &space{program: f.program(net)}
	for j := range n.Units {
		_, width := n.Unit(start, j)
		s.addCentre(inputs)
		s.addWidth(width, n.Inputs)
		s.endGene()
	}
	for range n.Outputs {
		s.addWeights(n.Units+1, 1, bound)
		s.endGene()
	}
	return s
}
