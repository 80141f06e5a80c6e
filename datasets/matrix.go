package datasets

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// FromRows makes a Dataset from a copy of x, with inputs named x1, x2 and so on, and the target y.
// NaN is a missing value. Every column is used, and every row that has a target.
func FromRows(x [][]float64, y []float64, task Task) (*Dataset, error) {
	if len(x) != len(y) {
		return nil, fmt.Errorf("x has %s, but y has %d", plural.Count(len(x), "row"), len(y))
	}
	if len(x) == 0 || len(x[0]) == 0 {
		return nil, errors.New("x is empty")
	}
	inputs := make([]Column, len(x[0]))
	for j := range inputs {
		inputs[j] = Column{Name: numberedName("x", j), Values: make([]float64, len(x))}
	}
	for i, row := range x {
		if len(row) != len(inputs) {
			reason := fmt.Errorf("x[%d] has %s, but x[0] has %d", i, plural.Count(len(row), "value"), len(inputs))
			return nil, &CellError{Row: i + 1, Err: reason}
		}
		for j, v := range row {
			inputs[j].Values[i] = v
		}
	}
	target := Column{Name: "y", Values: slices.Clone(y)}
	return fromColumns("", inputs, []Column{target}, task)
}

// FromMatrix makes a Dataset from copies of x, with inputs named x1, x2 and so on, and of
// y, which has one column, or for regression several.
// NaN is a missing value. Every column is used, and every row that has its targets.
func FromMatrix(x, y mat.Matrix, task Task) (*Dataset, error) {
	if option.IsNilMatrix(x) || option.IsNilMatrix(y) {
		return nil, errors.New("a matrix is nil")
	}
	rows, _ := x.Dims()
	targetRows, _ := y.Dims()
	if rows == 0 || rows != targetRows {
		return nil, fmt.Errorf("the inputs have %d rows, and the targets %d", rows, targetRows)
	}
	targets := matrixColumns(y, "y")
	switch len(targets) {
	case 0:
		return nil, errors.New("the targets have no columns")
	case 1:
		targets[0].Name = "y"
	}
	return fromColumns("matrix", matrixColumns(x, "x"), targets, task)
}

// fromColumns makes a Dataset that leaves nothing out, since its model will be given the same columns by position.
func fromColumns(name string, inputs, targets []Column, task Task) (*Dataset, error) {
	o := Options{Task: task, Keep: []string{keepAll}}
	for _, c := range targets {
		o.Targets = append(o.Targets, c.Name)
	}
	return New(&Table{Name: name, Columns: slices.Concat(inputs, targets)}, o)
}

// matrixColumns copies the columns of m, and names them by the prefix and their number.
func matrixColumns(m mat.Matrix, prefix string) []Column {
	_, n := m.Dims()
	columns := make([]Column, n)
	for j := range columns {
		columns[j] = Column{Name: numberedName(prefix, j), Values: mat.Col(nil, j, m)}
	}
	return columns
}
