package trainers

import (
	"encoding/json"
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// A Network is the shape of a model: an nn.MLP, an rbf.Network or a fuzzy.System.
type Network interface {
	Validate() error
	Dims() (inputs, outputs int)
	NumParams() int
	ScratchLen() int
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
	// design chooses a network for the task, with the parameters to start from if the data suggests any.
	design(c *Config, t *task) (net Network, start []float64, err error)
	// space says where to look for the parameters of a network of this family.
	space(net Network, start []float64, c *Config, t *task) *space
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

func checkSize(net Network) error {
	if err := net.Validate(); err != nil {
		return err
	}
	if n := net.NumParams(); n > maxParams {
		return fmt.Errorf("a network of %d weights is past the limit of %d (-hidden)", n, maxParams)
	}
	return nil
}
