package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Limits on an effect: the rows that it is a mean over, and its points for a number and for a category.
const effectRows, effectPoints, mostCategories = 300, 40, 10

// An effect is the partial dependence on one input: the mean prediction when all rows are given the same value.
type effect struct {
	input      string
	values     []float64
	categories []string    // nil, or the name of each value
	deciles    []float64   // of a number, to show where the rows are
	means      [][]float64 // for each output and value
}

// effectOf spans the middle 96% of a number, or the commonest categories. It has no values if all are missing.
func (set evalSet) effectOf(input string) (effect, error) {
	column := columnOf(set.model, input)
	seen, weights := set.sortedValues(column)
	e := effect{input: input, means: make([][]float64, set.model.Outputs())}
	if len(seen) == 0 {
		return e, nil
	}
	if categories := set.model.Encoder().Inputs[column].Categories; len(categories) > 0 {
		e.values = commonest(seen, weights, mostCategories)
		for _, v := range e.values {
			e.categories = append(e.categories, categories[int(v)])
		}
	} else {
		e.values, e.deciles = gridOf(seen, weights)
	}
	for _, v := range e.values {
		mean, err := set.meanWith(column, v)
		if err != nil {
			return e, err
		}
		for k := range mean {
			e.means[k] = append(e.means[k], mean[k])
		}
	}
	return e, nil
}

// sortedValues returns those of a column that are not missing, with the weights of their rows.
func (set evalSet) sortedValues(column int) (values, weights []float64) {
	for i, row := range set.rows {
		if !math.IsNaN(row[column]) {
			values = append(values, row[column])
			weights = append(weights, set.weights[i])
		}
	}
	stat.SortWeighted(values, weights)
	return values, weights
}

func (set evalSet) meanWith(column int, value float64) ([]float64, error) {
	mean := make([]float64, set.model.Outputs())
	change := func(raw []float64, _ int) { raw[column] = value }
	total := floats.Sum(set.weights)
	err := set.eachPrediction(change, func(i int, predicted []float64) { floats.AddScaled(mean, set.weights[i]/total, predicted) })
	return mean, err
}

// commonest returns at most so many of the sorted values, in their order.
func commonest(sorted, weights []float64, most int) []float64 {
	counts := map[float64]float64{}
	for i, v := range sorted {
		counts[v] += weights[i]
	}
	values := slices.Compact(slices.Clone(sorted))
	slices.SortStableFunc(values, func(a, b float64) int { return cmp.Compare(counts[b], counts[a]) })
	return slices.Sorted(slices.Values(values[:min(len(values), most)]))
}

// gridOf returns the values to try for a number: those that occur if they are few, since the model knows nothing in between.
func gridOf(sorted, weights []float64) (grid, deciles []float64) {
	distinct := slices.Compact(slices.Clone(sorted))
	if len(distinct) <= mostCategories {
		return distinct, nil
	}
	quantile := func(q float64) float64 { return stat.Quantile(q, stat.Empirical, sorted, weights) }
	for tenths := 1.0; tenths < 10; tenths++ {
		deciles = append(deciles, quantile(tenths/10))
	}
	return evenSteps(quantile(0.02), quantile(0.98), effectPoints), deciles
}

// evenSteps is floats.Span for ends whose difference may overflow.
func evenSteps(lo, hi float64, points int) (grid []float64) {
	for i := range points {
		share := float64(i) / float64(points-1)
		grid = append(grid, (1-share)*lo+share*hi)
	}
	return grid
}
