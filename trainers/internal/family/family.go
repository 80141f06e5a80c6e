// Package family holds all that differs between the kinds of network: MLP, RBF and TSK.
//
// Other code asks a [Network] for its traits, or for an optional interface, and never for its kind.
package family

import (
	"context"
	"encoding/json"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// MaxParams limits a network, far above what a search without gradients can train.
const MaxParams = 1_000_000

// All lists the families in the order of trainers.Kind.
var All = []*Family{MLP, RBF, TSK}

// A Family is a kind of network.
type Family struct {
	Name string
	// Local says that a unit responds near its centre only. Such networks are sized
	// by the data, and do best when their output layer is solved for by least squares.
	Local bool
	// New chooses a network for a task. It also returns initial parameters, if choosing the shape has given any.
	// If ctx cuts long work short, it returns that error.
	New func(ctx context.Context, o Options, t Task, rnd *rand.Rand) (net Network, initial []float64, err error)
	// Decode reads the shape in a model file.
	Decode func(data json.RawMessage) (Network, error)
	// wrap returns nil for the shape of another family.
	wrap func(Shape) Network
}

// Of returns the network with the given shape, or nil if no family has it.
func Of(shape Shape) Network {
	for _, f := range All {
		if net := f.wrap(shape); net != nil {
			return net
		}
	}
	return nil
}

// withShape completes a family whose shapes are of type S.
func withShape[S Shape](f Family, wrap func(S) Network) *Family {
	f.Decode = func(data json.RawMessage) (Network, error) {
		var shape S
		err := json.Unmarshal(data, &shape)
		return wrap(shape), err
	}
	f.wrap = func(other Shape) Network {
		if shape, ok := other.(S); ok {
			return wrap(shape)
		}
		return nil
	}
	return &f
}

// A Shape is an nn.MLP, an rbf.Network or a fuzzy.System. It has the methods of trainers.Network.
type Shape interface {
	Validate() error
	Dims() (inputs, outputs int)
	NumParams() int
	ScratchLen() int
	Forward(out, in, params, scratch []float64)
}

// A Network is a shape, with what training and exporting need to know of it.
type Network interface {
	Family() *Family
	Shape() Shape
	Traits() Traits
	// Program returns the network as the vector kernel runs it.
	Program() objective.Program
	// Initial returns parameters that suit the task's inputs, or nil if the family starts from random weights.
	// If ctx cuts long work short, they are rough ones, and come with its error.
	Initial(ctx context.Context, t Task, rnd *rand.Rand) ([]float64, error)
	// Space says where to look for the parameters. Bound limits the weights.
	Space(initial []float64, t Task, bound float64) *Space
	// Formulas adds the steps of the forward pass, and returns the formulas of the outputs.
	Formulas(b *formula.Builder, params []float64) []formula.Expr
	// Describe returns a noun phrase for a report.
	Describe() string
}

// Traits are the facts about a network that the defaults depend on.
type Traits struct {
	HiddenLayers int
	// LinearOutput says that the output layer has no activation, so least squares can solve for it.
	LinearOutput bool
	// LinearUnits says that each unit has its own linear model of the inputs, so the output layer grows with them.
	LinearUnits bool
	// StepUnits says that the activation is a step, which makes the loss piecewise constant.
	StepUnits bool
	// Steepness is units^(1/inputs) for the first layer of an MLP, and otherwise 1. It scales the initial weights.
	Steepness float64
}

// An Averager is a network of which the mean of several is again one network.
// A TSK system is not, since each divides by the strengths of its own rules.
type Averager interface {
	// Merged returns the network that holds so many members side by side.
	Merged(members int) Network
	// Average returns its parameters, given theirs.
	Average(members [][]float64) []float64
}

// A Differentiable network can be trained by backpropagation.
type Differentiable interface {
	// Glorot draws initial weights as Glorot and Bengio (2010) do, which keeps the gradients of all layers alike in size.
	Glorot(params []float64, rnd *metaheur.Rand)
}

// A Resizable network has one hidden layer, which model selection can change.
type Resizable interface {
	// Width returns the number of hidden units, or 0 for a linear model.
	Width() int
	// Resized returns the network with another such number.
	Resized(width int) Network
	// InputWeights returns the parts of params that are each first-layer unit's weights on the inputs.
	InputWeights(params []float64) [][]float64
	// Widen returns the parameters of a network of the given width that predicts as this one does with params.
	Widen(params []float64, width int, rnd *rand.Rand) []float64
	// PassingOn returns a network with one more input for each output. That output is own times this one's, plus passed times the input.
	PassingOn(params []float64, own, passed float64) (Network, []float64)
}

// Options are the user's choices that bear on the shape.
type Options struct {
	Hidden     []int
	Activation *nn.Activation
	Rules      fuzzy.Generator

	Defaults versions.Version
	Paper    bool
	// Blockwise says that the search is of one unit at a time.
	Blockwise bool
	// LinearOutput forbids an activation on the outputs.
	LinearOutput bool
}

// A Task is what a network has to learn, after encoding.
type Task struct {
	Inputs, Outputs int
	Classes         int // 0 for regression
	Rows            int
	// Noisy says that the objective is a simulation that depends on a seed.
	Noisy bool
	// Sample returns the inputs of some or all of the rows.
	Sample func() [][]float64
}

// CoefficientsPerRow is that of a linear classifier. Above 1, even such a model can memorise the rows.
func (t Task) CoefficientsPerRow() float64 { return float64(t.Inputs*t.Classes) / float64(t.Rows) }
