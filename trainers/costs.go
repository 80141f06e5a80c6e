package trainers

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// Costs returns nil, or what it costs to miss each class, in the order of the encoder's.
func (m *Model) Costs() []float64 { return slices.Clone(m.costs) }

// costsFor returns the costs of a model that is trained on the rows, which have its classes.
func (c Config) costsFor(*datasets.Dataset) ([]float64, error) { return nil, nil }

func validateCosts([]float64, *datasets.Encoder) error { return nil }
