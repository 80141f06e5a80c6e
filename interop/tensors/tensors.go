// Package tensors connects Wolfnet to gorgonia's tensors, of float32 or float64.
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

// Dataset copies x, with a row for each sample, and y, a vector or for regression a matrix. NaN is a missing value.
func Dataset(x, y tensor.Tensor, task datasets.Task) (*datasets.Dataset, error) {
	inputs, err := toMatrix(x)
	if err != nil {
		return nil, fmt.Errorf("x: %w", err)
	}
	targets, err := toMatrix(y)
	if err != nil {
		return nil, fmt.Errorf("y: %w", err)
	}
	return datasets.FromMatrix(inputs, targets, task)
}

// Predict returns the class scores or the values for the rows of x, with the type of x, and
// for classes the index of each row's. A vector is one row, unless the model has one input.
func Predict(m *trainers.Model, x tensor.Tensor) (values *tensor.Dense, classes []int, err error) {
	dense, err := toMatrix(x)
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
// classes' logits or scores; the model's Encoder holds the encoding.
func Layers(m *trainers.Model, dtype tensor.Dtype) ([]Layer, error) {
	net, ok := m.Network().(nn.MLP)
	if !ok {
		return nil, fmt.Errorf("%v is not made of layers", m.Network())
	}
	if err := checkType(dtype); err != nil {
		return nil, err
	}
	var layers []Layer
	for _, l := range net.Layers(m.Params()) {
		weights := mat.DenseCopyOf(mat.NewDense(l.Outputs, l.Inputs, l.Weights).T()).RawMatrix().Data
		layers = append(layers, Layer{fromSlice(weights, dtype, l.Inputs, l.Outputs), fromSlice(l.Biases, dtype, l.Outputs), l.Activation})
	}
	return layers, nil
}

func checkType(dtype tensor.Dtype) error {
	if dtype != tensor.Float32 && dtype != tensor.Float64 {
		return fmt.Errorf("a tensor of %v is neither float32 nor float64", dtype)
	}
	return nil
}

// toMatrix copies a matrix, or a vector as one column. Data, Materialize and ToMat64 are wrong for views and column-major order.
func toMatrix(t tensor.Tensor) (*mat.Dense, error) {
	if dense, ok := t.(*tensor.Dense); t == nil || ok && dense == nil {
		return nil, errors.New("the tensor is nil")
	} else if ok && dense.IsMasked() {
		return nil, errors.New("the tensor is masked; mark missing values with NaN")
	}
	if err := checkType(t.Dtype()); err != nil {
		return nil, err
	}
	shape := t.Shape()
	if len(shape) < 1 || len(shape) > 2 || shape.TotalSize() == 0 {
		return nil, fmt.Errorf("a tensor of shape %v is neither a vector nor a matrix", shape)
	}
	m := mat.NewDense(shape[0], shape.TotalSize()/shape[0], nil)
	for i := range shape[0] {
		for j := range m.RawRowView(i) {
			cell, err := t.At([]int{i, j}[:len(shape)]...)
			switch v := cell.(type) {
			case float32:
				m.Set(i, j, float64(v))
			case float64:
				m.Set(i, j, v)
			default:
				return nil, fmt.Errorf("cannot read row %d, column %d: %w", i+1, j+1, err)
			}
		}
	}
	return m, nil
}

func fromSlice(data []float64, dtype tensor.Dtype, shape ...int) *tensor.Dense {
	if dtype == tensor.Float64 {
		return tensor.New(tensor.WithShape(shape...), tensor.WithBacking(data))
	}
	narrow := make([]float32, len(data))
	for i, v := range data {
		narrow[i] = float32(v)
	}
	return tensor.New(tensor.WithShape(shape...), tensor.WithBacking(narrow))
}
