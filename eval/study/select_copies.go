package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file drops the inputs that copy another. The penalised error does not, since the default
// regularisation depends on the number of inputs, and so a copy can lower the proxy model's error.

// nearCopy is the least squared correlation of a near copy.
const nearCopy = 0.98

// A column holds the raw values of an input.
type column struct {
	name        string
	values      []float64
	categorical bool
}

// dropCopies returns the subset with one input of each set of copies.
func (sel *selector) dropCopies(best *scoredSubset) (*scoredSubset, error) {
	if !sel.dropsSpareInputs() {
		return best, nil
	}
	columns, err := columnsOf(sel.data, best.Inputs[:best.size])
	if err != nil {
		return nil, err
	}
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if !slices.Contains(best.Inputs, a.name) || !slices.Contains(best.Inputs, b.name) {
				continue
			}
			best, err = sel.withoutCopy(best, a, b)
			if err != nil {
				return nil, err
			}
		}
	}
	return best, sel.ctx.Err()
}

func columnsOf(d *datasets.Dataset, names []string) ([]column, error) {
	enc, err := datasets.NewEncoder(d, datasets.Standard)
	if err != nil {
		return nil, err
	}
	columns := make([]column, len(enc.Inputs))
	for j, f := range enc.Inputs {
		columns[j] = column{name: f.Name, categorical: len(f.Categories) > 0}
	}
	row := make([]float64, len(columns))
	for i := range d.Len() {
		d.Row(row, i)
		for j, v := range row {
			columns[j].values = append(columns[j].values, v)
		}
	}
	return slices.DeleteFunc(columns, func(c column) bool { return !slices.Contains(names, c.name) }), nil
}

// withoutCopy returns v without one of a and b if they are copies, and otherwise v.
func (sel *selector) withoutCopy(v *scoredSubset, a, b column) (*scoredSubset, error) {
	var spare []string // of a and b, those that the other can stand in for
	switch {
	case a.categorical || b.categorical:
		if relabels(a.values, b.values) {
			spare = []string{b.name, a.name}
		}
	case isNearCopy(sel.completePairs(a, b)):
		// Their difference may be the very signal, as that of a start and an end is.
		for _, pair := range [][2]column{{b, a}, {a, b}} {
			r, err := sel.riseIfImputed(v, pair[0], pair[1])
			if err != nil {
				return nil, err
			}
			if r.total < sel.inputPenalty()*(v.Error+negligibleError) || r.isWithinChance() {
				spare = append(spare, pair[0].name)
			}
		}
	}
	if len(spare) == 0 {
		return v, nil
	}
	without := sel.flip(v, spare[0])
	for _, name := range spare[1:] {
		without = better(without, sel.flip(v, name))
	}
	return without, without.err
}

// relabels reports whether each value of x goes with one value of y and the reverse, and they repeat enough for that to be no accident.
func relabels(x, y []float64) bool {
	xs, ys := map[uint64]bool{}, map[uint64]bool{}
	pairs := map[[2]uint64]bool{}
	for i := range x {
		a, b := numeric.CellBits(x[i]), numeric.CellBits(y[i])
		xs[a], ys[b] = true, true
		pairs[[2]uint64{a, b}] = true
	}
	return len(pairs) == len(xs) && len(pairs) == len(ys) && 2*len(pairs) <= len(x)
}

func isNearCopy(x, y, weights []float64) bool {
	if len(x) < 3 { // two points are always on a line
		return false
	}
	r := stat.Correlation(x, y, weights)
	return r*r >= nearCopy
}

// completePairs returns the values of the rows that have both, and their weights or nil.
func (sel *selector) completePairs(a, b column) (x, y, weights []float64) {
	for i := range a.values {
		if !math.IsNaN(a.values[i]) && !math.IsNaN(b.values[i]) {
			x = append(x, a.values[i])
			y = append(y, b.values[i])
			weights = append(weights, sel.data.Weight(i))
		}
	}
	if !sel.data.Weighted() {
		return x, y, nil
	}
	// Package stat takes their sum for the number of rows.
	return x, y, numeric.RelativeWeights(len(weights), func(i int) float64 { return weights[i] })
}

// riseIfImputed returns how much the error of v's models rises if an input is replaced by its linear regression on source.
// The models stay the same, so neither their regularisation nor the luck of a new fit counts.
func (sel *selector) riseIfImputed(v *scoredSubset, input, source column) (rise, error) {
	x, y, weights := sel.completePairs(source, input)
	intercept, slope := stat.LinearRegression(x, y, weights, false)
	return v.riseBy(1, func(set evalSet) func([]float64, int) {
		to, from := columnOf(set.model, input.name), columnOf(set.model, source.name)
		return func(raw []float64, _ int) { raw[to] = intercept + slope*raw[from] }
	})
}
