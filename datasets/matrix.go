package datasets

import (
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// FromMatrix makes a Dataset from copies of x, with inputs named x1, x2 and so on, and of
// y, which has one column, or for regression several. Every column is kept, and NaN is a missing value.
func FromMatrix(x, y mat.Matrix, task Task) (*Dataset, error) {
	if x == nil || y == nil {
		return nil, fmt.Errorf("a matrix is nil")
	}
	rows, _ := x.Dims()
	targetRows, targets := y.Dims()
	if rows == 0 || rows != targetRows {
		return nil, fmt.Errorf("the inputs have %d rows, and the targets %d", rows, targetRows)
	}
	t, o := &Table{Name: "matrix"}, Options{Task: task}
	for k := range targets {
		o.Targets = append(o.Targets, fmt.Sprint("y", k+1))
	}
	if targets == 1 {
		o.Targets[0] = "y"
	}
	for _, m := range []mat.Matrix{x, y} {
		_, columns := m.Dims()
		for j := range columns {
			t.Columns = append(t.Columns, Column{Name: fmt.Sprint("x", j+1), Values: mat.Col(nil, j, m)})
		}
	}
	for k, name := range o.Targets {
		t.Columns[len(t.Columns)-targets+k].Name = name
	}
	return New(t, o)
}
