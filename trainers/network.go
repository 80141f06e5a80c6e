package trainers

import (
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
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

func kindNames() []string {
	var names []string
	for _, f := range family.All {
		names = append(names, f.Name)
	}
	return names
}

// String returns "mlp", "rbf" or "tsk".
func (k Kind) String() string { return suggest.Name(k, kindNames()) }

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) error {
	return suggest.Parse(k, "network", text, kindNames())
}
