package trainers

import (
	"encoding/json"
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A Network is the shape of a model, such as an nn.MLP.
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
	MLP Kind = iota
)

var kindNames = []string{"mlp"}

func (k Kind) String() string { return suggest.Name(k, kindNames) }

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) error { return suggest.Parse(k, "network", text, kindNames) }

// A family is all that differs between the kinds of network.
type family interface {
	// shape chooses a network for the task.
	shape(c *Config, t *task) (Network, error)
	// plan says how to search for the parameters of a network of this family.
	plan(net Network, c *Config, t *task) *plan
	decode(shape json.RawMessage) (Network, error)
}

// family is the one place that tells the kinds apart.
func (k Kind) family() family { return [...]family{MLP: mlpFamily{}}[k] }

// A plan is the space in which a network's parameters are sought.
type plan struct {
	program      objective.Program
	lower, upper []float64
	init         func(params []float64, rnd *metaheur.Rand)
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
