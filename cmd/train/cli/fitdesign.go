package cli

import (
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// designFolds is the number that test a designed experiment. With fewer, a fold would lack runs that its surface needs.
const designFolds = 10

// crossValidatesDesign reports whether d is a designed experiment for the default model, which would lose runs to the default holdout.
// Without a quarter of them, the surface would have up to three times the error. A checkpoint is for one fit, and so rules that out.
func (o *fitOptions) crossValidatesDesign(d *datasets.Dataset) bool {
	search := o.config.Search
	usual := trainers.Config{Search: metaheur.Settings{Seed: search.Seed, Workers: search.Workers, Checkpoint: search.Checkpoint}}
	isOpen := o.waysToTest() == 0 && search.Checkpoint.Path == "" && reflect.DeepEqual(o.config, usual)
	return isOpen && eval.Holdout(nil, d, o.config) > 0 && isOrthogonalDesign(d)
}

// isOrthogonalDesign reports whether d is a short regression on uncorrelated numbers of few levels, which chance would not give.
func isOrthogonalDesign(d *datasets.Dataset) bool {
	const mostRuns, mostLevels, mostCorrelation = 64, 5, 0.01
	if d.Task() != datasets.Regress || d.Len() > mostRuns || d.Sampling() != (datasets.Sampling{}) {
		return false
	}
	factors := numericColumns(d)
	for j, factor := range factors {
		if levels := slices.Compact(slices.Sorted(slices.Values(factor))); len(levels) > mostLevels {
			return false
		}
		for _, other := range factors[:j] {
			if !(math.Abs(stat.Correlation(factor, other, nil)) <= mostCorrelation) {
				return false
			}
		}
	}
	return len(factors) >= 2
}

// numericColumns returns the values of each input that is not a category.
func numericColumns(d *datasets.Dataset) (columns [][]float64) {
	enc, err := datasets.NewEncoder(d, datasets.Standard)
	if err != nil {
		return nil // the fit reports it
	}
	rows := make([][]float64, d.Len())
	for i := range rows {
		rows[i] = make([]float64, len(enc.Inputs))
		d.Row(rows[i], i)
	}
	for j, f := range enc.Inputs {
		if len(f.Categories) > 0 {
			continue
		}
		var values []float64
		for _, row := range rows {
			values = append(values, row[j])
		}
		columns = append(columns, values)
	}
	return columns
}
