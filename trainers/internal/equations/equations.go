// Package equations describes a trained model as formulas, for the exports to translate.
package equations

import (
	"errors"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// Options suit a description to a format.
type Options struct {
	// Origin returns the day that a column of dates is counted from, in days since 1970. Nil counts from 1970.
	Origin func(datasets.Feature) float64
	// ForReading leaves out the rules for missing values, and puts the weights in the units of the data.
	ForReading bool
}

// Describe returns the formulas that predict as m does, for inputs below 1e100 standard deviations.
func Describe(m *trainers.Model, o Options) (*formula.Model, error) {
	if m == nil || m.Encoder() == nil {
		return nil, errors.New("cannot export an empty model: train or load one first")
	}
	net := family.Of(m.Network())
	b := &formula.Builder{ForReading: o.ForReading, MultipliesOut: o.ForReading && net.Family() == family.MLP}
	enc := m.Encoder()
	transform.Of(enc.Inputs, enc.Derived).Formulas(b, func(j int) float64 {
		if o.Origin == nil {
			return 0
		}
		return o.Origin(enc.Inputs[j])
	})
	outputs := net.Formulas(b, m.Params())
	output.Formulas(b, outputs, enc, m.Probabilistic(), m.Costs())
	return &b.Model, b.CheckFinite()
}
