package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Model is all that a prediction takes.
type Model struct {
	// Columns stands for the arguments of [trainers.Model.PredictRow]. Its values have no formulas.
	Columns *Block
	// Steps are in order, and the last is the prediction.
	Steps []*Block
	// Ranked is nil for regression. The place of its greatest value is the class.
	Ranked *Block
}

// Options suit a description to a format.
type Options struct {
	// Origin returns the day that a column of dates is counted from, in days since 1970. Nil counts from 1970.
	Origin func(datasets.Feature) float64
	// ForReading leaves out the rules for missing values, and puts the weights in the units of the data.
	ForReading bool
}

// Output returns the class scores, or the targets' values.
func (m *Model) Output() *Block { return m.Steps[len(m.Steps)-1] }

// Walk calls visit for every formula of the model, and for all inside those.
func (m *Model) Walk(visit func(Expr)) {
	for _, b := range m.Steps {
		for _, e := range b.Values {
			e.Walk(visit)
		}
	}
}

// A builder adds the steps of one model.
type builder struct {
	Model
	Options
	enc *datasets.Encoder

	inputs *Block
	// unscaled holds, for each input, the scaling that the weights on it have to make up for.
	unscaled []scaling
}

// A scaling says that an encoded value v stands for offset + scale·v.
type scaling struct{ offset, scale float64 }

var noScaling = scaling{offset: 0, scale: 1}

// Describe returns the formulas that predict as m does, for inputs below 1e100 standard deviations.
func Describe(m *trainers.Model, o Options) (*Model, error) {
	if m == nil || m.Encoder() == nil {
		return nil, errors.New("cannot export an empty model: train or load one first")
	}
	b := &builder{Options: o, enc: m.Encoder()}
	b.Columns = &Block{Name: "in", Values: make([]Expr, len(b.enc.Inputs))}
	b.encode()
	var outputs []Expr
	switch net := m.Network().(type) {
	case nn.MLP:
		outputs = b.mlp(net, m.Params())
	case rbf.Network:
		outputs = b.rbf(net, m.Params())
	case fuzzy.System:
		outputs = b.tsk(net, m.Params())
	default:
		return nil, fmt.Errorf("cannot export a %T", net)
	}
	if b.enc.Task == datasets.Classify {
		b.classify(outputs, m.Probabilistic())
	} else {
		b.unscale(outputs)
	}
	return &b.Model, b.checkFinite()
}

func (b *builder) step(name, about string, values ...Expr) *Block {
	block := &Block{Name: name, About: about, Values: values}
	b.Steps = append(b.Steps, block)
	return block
}

func (m *Model) checkFinite() (err error) {
	m.Walk(func(e Expr) {
		for _, v := range slices.Concat(e.Numbers, e.Widths, []float64{e.Number}) {
			if math.IsInf(v, 0) || math.IsNaN(v) {
				err = errors.New("the model's weights overflow in the units of its data")
			}
		}
	})
	return err
}
