package cli

import (
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// keepsDesignWhole reports whether d is a designed experiment for the default model, and no flag asks for test rows.
// Without a quarter of its runs, the surface would have up to three times the error.
func (o *fitOptions) keepsDesignWhole(d *datasets.Dataset) bool {
	search := o.config.Search
	usual := trainers.Config{
		Search: metaheur.Settings{Seed: search.Seed, Workers: search.Workers, Time: search.Time, Checkpoint: search.Checkpoint},
	}
	if o.holdout != nil || o.importance || !reflect.DeepEqual(o.config, usual) || !isOrthogonalDesign(d) {
		return false
	}
	file, _ := checkpoint.Open(search.Checkpoint.Path) // the fit reports a file that cannot be read
	begun := file.Begun()
	return begun == nil || versions.WholeDesigns.In(begun.Version)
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
