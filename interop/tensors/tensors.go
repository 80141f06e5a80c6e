// Package tensors connects Wolfnet to gorgonia's tensors, of float32 or float64, and for targets also of integers.
// Views, transposes and column-major tensors are all read by their indices.
package tensors

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"
	"gorgonia.org/tensor"

	// Older versions of this dependency of gorgonia's panic at start-up. Importing
	// it keeps a working one in go.mod, and so in the build of this package's users.
	_ "go4.org/unsafe/assume-no-moving-gc"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Dataset copies x, with a row for each sample, and y, a vector or for regression a matrix.
// NaN is a missing value. Every column is used, as by [datasets.FromMatrix].
//
// The type of y may be any integer type, with values that a float64 holds exactly. With [datasets.Auto], a few
// values that repeat are classes and any others are amounts, as for [datasets.New]. A class is named by its number.
func Dataset(x, y tensor.Tensor, task datasets.Task) (*datasets.Dataset, error) {
	inputs, err := toMatrix(x, checkFloat)
	if err != nil {
		return nil, fmt.Errorf("x: %w", err)
	}
	targets, err := toMatrix(y, checkFloatOrInteger)
	if err != nil {
		return nil, fmt.Errorf("y: %w", err)
	}
	return datasets.FromMatrix(inputs, targets, task)
}

// Predict returns the class scores or the values for the rows of x, with the type of x, and
// for classes the index of each row's in the encoder's Classes. That is its label only if the labels count from 0 without a gap.
// A vector is one row, unless the model has one input.
func Predict(m *trainers.Model, x tensor.Tensor) (values *tensor.Dense, classes []int, err error) {
	if err := checkModel(m); err != nil {
		return nil, nil, err
	}
	dense, err := toMatrix(x, checkFloat)
	if err != nil {
		return nil, nil, err
	}
	var rows mat.Matrix = dense
	if x.Dims() == 1 && len(m.Encoder().Inputs) > 1 {
		rows = dense.T()
	}
	p, err := m.PredictMatrix(rows)
	if err != nil {
		return nil, nil, err
	}
	raw := p.Values.RawMatrix()
	return fromSlice(raw.Data, x.Dtype(), raw.Rows, raw.Cols), p.Classes, nil
}

// A Layer computes Activation(x·Weights + Biases) for rows x.
type Layer struct {
	// Weights has the shape (inputs, outputs), and Biases (outputs).
	Weights, Biases *tensor.Dense
	Activation      nn.Activation
}

// Layers returns copies of an MLP's layers. They map encoded inputs to scaled targets, or to
// classes' logits or scores; the model's Encoder holds the encoding, and any Base that a series adds to its targets.
func Layers(m *trainers.Model, dtype tensor.Dtype) ([]Layer, error) {
	if err := checkModel(m); err != nil {
		return nil, err
	}
	net, ok := m.Network().(nn.MLP)
	if !ok {
		return nil, fmt.Errorf("%v is not made of layers", m.Network())
	}
	if err := checkFloat(dtype); err != nil {
		return nil, err
	}
	var layers []Layer
	for _, l := range net.Layers(m.Params()) {
		// The network stores a row of weights for each output, and a Layer a column.
		byOutput := mat.NewDense(l.Outputs, l.Inputs, l.Weights)
		byInput := mat.DenseCopyOf(byOutput.T())
		layers = append(layers, Layer{
			Weights:    fromSlice(byInput.RawMatrix().Data, dtype, l.Inputs, l.Outputs),
			Biases:     fromSlice(l.Biases, dtype, l.Outputs),
			Activation: l.Activation,
		})
	}
	return layers, nil
}

func checkModel(m *trainers.Model) error {
	if m == nil || m.Encoder() == nil {
		return errors.New("the model is nil or empty")
	}
	return nil
}
