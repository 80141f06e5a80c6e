package boost

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

const (
	// An input's knots are mostKnots quantiles of knotSample rows.
	mostKnots, knotSample = 256, 4096
	// Knots have four decimals, which keeps a model file short. They are far enough apart for float32 to resolve a ramp.
	knotsPerUnit, leastKnotGap = 1e4, 1e-3
	// inputLimit keeps a ramp's arithmetic finite in float32.
	inputLimit = 1e6
)

// Data are encoded rows to learn from.
type Data struct {
	Rows, Inputs, Outputs int
	// Logits says that the sums are those of classes, and the loss cross-entropy. One output is then for the second of two classes.
	// Otherwise the loss is the squared error.
	Logits bool
	// Fill stores the inputs and the targets of row i, and returns its weight.
	Fill func(i int, inputs, targets []float64) (weight float64)
	// RowWeight is nil, or returns the number of rows that row i counts as in a mean. That is its weight without that of its class.
	RowWeight func(i int) float64
}

// A table holds Data by columns.
type table struct {
	Data
	inputs, targets [][]float32
	weights         []float32
	// knots holds, for each input, the rising values at which a ramp may start or end.
	knots [][]float32
	// usable lists the inputs that have at least two knots, and are not the opposite of the one before.
	usable []int
	// hasOpposite marks each input of 0 and 1 that the next one is the opposite of, as with two categories.
	hasOpposite []bool
}

func newTable(d Data) *table {
	t := &table{Data: d, inputs: newMatrix[float32](d.Inputs, d.Rows), targets: newMatrix[float32](d.Outputs, d.Rows)}
	inputs, targets := make([]float64, d.Inputs), make([]float64, d.Outputs)
	for i := range d.Rows {
		t.weights = append(t.weights, float32(d.Fill(i, inputs, targets)))
		for j, x := range inputs {
			t.inputs[j][i] = float32(min(max(x, -inputLimit), inputLimit))
		}
		for k, y := range targets {
			t.targets[k][i] = float32(y)
		}
	}
	t.hasOpposite = make([]bool, d.Inputs)
	for j, column := range t.inputs {
		t.knots = append(t.knots, knotsOf(column))
		switch {
		case j > 0 && areOpposites(t.inputs[j-1], column) && slices.Contains(t.usable, j-1):
			t.hasOpposite[j-1] = true
		case len(t.knots[j]) > 1:
			t.usable = append(t.usable, j)
		}
	}
	return t
}

func areOpposites(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return x == 0 && y == 1 || x == 1 && y == 0 })
}

// count returns the number of some rows, by their RowWeight.
func (t *table) count(rows []int) float64 {
	if t.RowWeight == nil {
		return float64(len(rows))
	}
	total := 0.0
	for _, i := range rows {
		total += t.RowWeight(i)
	}
	return total
}

func (t *table) allRows() []int { return numeric.Spaced(t.Rows, t.Rows) }

func (t *table) knotCounts() (counts []int) {
	for _, knots := range t.knots {
		counts = append(counts, len(knots))
	}
	return counts
}

func newMatrix[T any](rows, columns int) [][]T {
	matrix := make([][]T, rows)
	for i := range matrix {
		matrix[i] = make([]T, columns)
	}
	return matrix
}

// knotsOf returns quantiles of a column, from its least value to its greatest.
func knotsOf(column []float32) []float32 {
	sample := []float32{slices.Min(column), slices.Max(column)}
	for _, i := range numeric.Spaced(len(column), knotSample) {
		sample = append(sample, column[i])
	}
	slices.Sort(sample)
	var knots []float32
	for q := range mostKnots {
		knot := float32(rounded(sample[q*(len(sample)-1)/(mostKnots-1)]))
		if q == 0 || knot-knots[len(knots)-1] >= leastKnotGap {
			knots = append(knots, knot)
		}
	}
	return knots
}

// rounded returns the short decimal that is nearest to a knot.
func rounded(knot float32) float64 { return math.Round(float64(knot)*knotsPerUnit) / knotsPerUnit }

func tiles(rows int) int { return (rows + kernel.Rows - 1) / kernel.Rows }

// gather lays out the values of the training rows and then of the test rows, each padded with zeros to whole tiles.
func gather(values []float32, f Fold) []kernel.Line {
	lines := make([]kernel.Line, tiles(len(f.Train))+tiles(len(f.Test)))
	rest := lines
	for _, rows := range [][]int{f.Train, f.Test} {
		for i, row := range rows {
			kernel.Values(rest)[i] = values[row]
		}
		rest = rest[tiles(len(rows)):]
	}
	return lines
}
