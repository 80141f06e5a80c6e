package crossval

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
)

func TestWhyPool(t *testing.T) {
	for _, test := range []struct {
		task        datasets.Task
		rows, other int // the first so many rows have a target of 1, and the rest 0
		want        string
	}{
		{datasets.Regress, 30, 15, ""},
		{datasets.Regress, 29, 15, "a fold has only 9 rows"},
		{datasets.Regress, 30, 1, "a target is constant in a fold"},
		{datasets.Classify, 30, 3, ""},
		{datasets.Classify, 30, 2, "a fold lacks a class"},
	} {
		x, y := make([][]float64, test.rows), make([]float64, test.rows)
		for i := range x {
			x[i] = []float64{float64(i) + 0.5}
			if i < test.other {
				y[i] = 1
			}
		}
		if got := WhyPool(must(must(datasets.FromRows(x, y, test.task)).Folds(3, 1))); got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}
