// Package equations describes a trained model as formulas, for the exports to translate.
package equations

import (
	"errors"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Options suit a description to a format.
type Options struct {
	// Origin returns the day that a column of dates is counted from, in days since 1970. Nil counts from 1970.
	Origin func(datasets.Feature) float64
	// ForReading leaves out the rules for missing values, and puts the weights in the units of the data.
	ForReading bool
}

// A builder adds the steps of one model.
type builder struct {
	formula.Builder
	enc *datasets.Encoder
}

// Describe returns the formulas that predict as m does, for inputs below 1e100 standard deviations.
func Describe(m *trainers.Model, o Options) (*formula.Model, error) {
	if m == nil || m.Encoder() == nil {
		return nil, errors.New("cannot export an empty model: train or load one first")
	}
	b := &builder{Builder: formula.Builder{ForReading: o.ForReading}, enc: m.Encoder()}
	transform.Formulas(&b.Builder, transform.View(b.enc.Inputs), func(j int) float64 {
		if o.Origin == nil {
			return 0
		}
		return o.Origin(b.enc.Inputs[j])
	})
	var outputs []formula.Expr
	switch net := m.Network().(type) {
	case nn.MLP:
		outputs = b.mlp(net, m.Params())
	case rbf.Network:
		outputs = b.rbf(net, m.Params())
	case fuzzy.System:
		outputs = b.tsk(net, m.Params())
	}
	if b.enc.Task == datasets.Classify {
		b.classify(outputs, m.Probabilistic())
	} else {
		b.unscale(outputs)
	}
	return &b.Model, b.CheckFinite()
}
