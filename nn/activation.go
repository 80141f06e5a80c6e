package nn

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// An Activation is the function that a neuron applies to its weighted sum.
type Activation int

// The activations. Step is 1 for a positive sum and 0 otherwise.
const (
	Identity Activation = iota
	Sigmoid
	Tanh
	ReLU
	Step
)

var activationNames = []string{"identity", "sigmoid", "tanh", "relu", "step"}

func (a Activation) known() bool { return a >= 0 && int(a) < len(activationNames) }

// Apply returns the activation of the sum z.
func (a Activation) Apply(z float64) float64 {
	switch a {
	case Sigmoid:
		return 1 / (1 + math.Exp(-z))
	case Tanh:
		return math.Tanh(z)
	case ReLU:
		return max(z, 0)
	case Step:
		if z > 0 {
			return 1
		}
		return 0
	default:
		return z
	}
}

// String returns the activation's name.
func (a Activation) String() string { return suggest.Name(a, activationNames) }

// MarshalText returns the activation's name.
func (a Activation) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads an activation's name.
func (a *Activation) UnmarshalText(text []byte) error {
	return suggest.Parse(a, "activation", text, activationNames)
}
