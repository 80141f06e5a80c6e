package trainers

import (
	"encoding/json"
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A Network is the shape of a model: an nn.MLP, an rbf.Network or a fuzzy.System.
type Network interface {
	// Validate reports a shape that cannot be used.
	Validate() error
	// Dims returns the numbers of inputs and outputs.
	Dims() (inputs, outputs int)
	// NumParams returns the length of the parameter vector.
	NumParams() int
	// ScratchLen returns the length of the scratch space that Forward needs.
	ScratchLen() int
	// Forward computes the outputs for one row of inputs.
	Forward(out, in, params, scratch []float64)
}

// A Kind is a family of networks.
type Kind int

// The kinds of network.
const (
	MLP Kind = iota // an nn.MLP
	RBF             // an rbf.Network
	TSK             // a fuzzy.System
)

var kindNames = []string{"mlp", "rbf", "tsk"}

// String returns "mlp", "rbf" or "tsk".
func (k Kind) String() string { return suggest.Name(k, kindNames) }

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) error { return suggest.Parse(k, "network", text, kindNames) }

// A family is all that differs between the kinds of network.
type family interface {
	// local reports whether the units answer near a centre only. Such networks
	// are sized by the data, and do best with their linear part solved for.
	local() bool
	// network chooses a network for the task, with the parameters to start from if the data suggests any.
	network(c Config, t *task, g goal) (net Network, start []float64, err error)
	// space says where to look for the parameters of a network of this family.
	space(net Network, start []float64, t *task, bound float64) *space
	// program returns a network of this family as the kernel runs it.
	program(net Network) objective.Program
	// decode reads the shape in a model file.
	decode(shape json.RawMessage) (Network, error)
}

// family is the one place that tells the kinds apart.
func (k Kind) family() family {
	return [...]family{MLP: mlpFamily{}, RBF: rbfFamily{}, TSK: tskFamily{}}[k]
}

func decodeAs[T Network](shape json.RawMessage) (Network, error) {
	var net T
	if err := json.Unmarshal(shape, &net); err != nil {
		return nil, err
	}
	return net, nil
}

// checkSize refuses a shape that is not valid, or too large.
func checkSize(net Network) error {
	if err := net.Validate(); err != nil {
		return err
	}
	if n := net.NumParams(); n > maxParams {
		return fmt.Errorf("a network of %d weights is past the limit of %d", n, maxParams)
	}
	return nil
}

// checkSizeOf is checkSize for a shape that a field of the Config has decided.
func checkSizeOf(field string, net Network) error {
	if err := checkSize(net); err != nil {
		return &OptionError{Option: field, Err: err}
	}
	return nil
}

// refuseRules is for a network whose rules, if it has any, are not generated.
func refuseRules(c Config) error {
	if field := c.ruleField(); field != "" {
		return option.Errorf(field, "%s is for Config.Net = TSK without Config.Hidden", field)
	}
	return nil
}

// localUnits returns the number of RBF units or TSK rules.
func localUnits(c Config, usual int) (int, error) {
	switch {
	case c.Activation != nil:
		return 0, option.Errorf("Config.Activation", "Config.Activation is for an MLP; this network's units are Gaussian")
	case len(c.Hidden) == 0:
		return usual, nil
	case len(c.Hidden) > 1 || c.Hidden[0] == 0:
		return 0, option.Errorf("Config.Hidden", "the network %v needs one number of at least 1 for Config.Hidden, not %v", c.Net, c.Hidden)
	}
	return c.Hidden[0], nil
}
