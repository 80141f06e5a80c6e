package tensors

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gorgonia.org/tensor"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// toMatrix copies a matrix, or a vector as one column. It reads cell by cell,
// since Data, Materialize and ToMat64 are wrong for views and column-major order.
func toMatrix(t tensor.Tensor, checkType func(tensor.Dtype) error) (*mat.Dense, error) {
	if err := checkTensor(t, checkType); err != nil {
		return nil, err
	}
	shape := t.Shape()
	rows := shape[0]
	columns := shape.TotalSize() / rows
	m := mat.NewDense(rows, columns, nil)
	for i := range rows {
		for j := range columns {
			index := []int{i, j}
			cell, err := t.At(index[:len(shape)]...)
			if err != nil {
				return nil, fmt.Errorf("cannot read row %d, column %d: %w", i+1, j+1, err)
			}
			v, err := numeric.ExactFloat(reflect.ValueOf(cell))
			if err != nil {
				return nil, fmt.Errorf("row %d, column %d: %w", i+1, j+1, err)
			}
			m.Set(i, j, v)
		}
	}
	return m, nil
}

// checkTensor accepts a vector or a matrix that has cells, a type that passes the check, and no mask.
func checkTensor(t tensor.Tensor, checkType func(tensor.Dtype) error) error {
	if option.IsNil(t) {
		return errors.New("the tensor is nil")
	}
	if dense, ok := t.(*tensor.Dense); ok && dense.IsMasked() {
		return errors.New("the tensor is masked; mark missing values with NaN")
	}
	if err := checkType(t.Dtype()); err != nil {
		return err
	}
	shape := t.Shape()
	vectorOrMatrix := len(shape) == 1 || len(shape) == 2
	if !vectorOrMatrix || shape.TotalSize() == 0 {
		return fmt.Errorf("a tensor of shape %v is neither a vector nor a matrix", shape)
	}
	return nil
}

func checkFloat(dtype tensor.Dtype) error {
	if dtype != tensor.Float32 && dtype != tensor.Float64 {
		return fmt.Errorf("a tensor of %v is neither float32 nor float64", dtype)
	}
	return nil
}

func checkFloatOrInteger(dtype tensor.Dtype) error {
	integers := []tensor.Dtype{
		tensor.Int, tensor.Int8, tensor.Int16, tensor.Int32, tensor.Int64,
		tensor.Uint, tensor.Uint8, tensor.Uint16, tensor.Uint32, tensor.Uint64,
	}
	if checkFloat(dtype) != nil && !slices.Contains(integers, dtype) {
		return fmt.Errorf("a tensor of %v holds neither floats nor integers", dtype)
	}
	return nil
}

// fromSlice returns data as a tensor, which shares it if the type is float64.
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
