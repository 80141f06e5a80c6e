package transform

import "gonum.org/v1/gonum/floats"

// sweeps is the number of turns that each column gets. Only columns that nearly repeat each other need more, and their sum does not.
const sweeps = 6

// noLevel is the level of a row that has none.
const noLevel = -1

// A factor is a categorical column.
type factor struct {
	levels int
	// level holds that of each row.
	level []int32
}

// An additiveModel measures what each level of a categorical column adds to a target, in time and memory in proportion to the cells.
//
// It is fitted by backfitting: a slope for each column of numbers, and an effect for each level.
// An effect is shrunk toward 0 as a ridge regression would, by an amount that the column's own variances suggest.
type additiveModel struct {
	// numbers should be centred.
	numbers [][]float32
	factors []factor
	// weights is nil, or holds that of each row.
	weights []float64
}

// effects returns the effect of each level of each factor on the target, which has a value for each row. It reads only the given rows.
func (t *additiveModel) effects(target []float64, rows []int) [][]float64 {
	effects := make([][]float64, len(t.factors))
	for j, f := range t.factors {
		effects[j] = make([]float64, f.levels)
	}
	if len(rows) == 0 {
		return effects
	}
	fit := backfit{rows: rows, residuals: make([]float64, len(rows)), weights: make([]float64, len(rows))}
	for i, row := range rows {
		fit.residuals[i], fit.weights[i] = target[row], 1
		if t.weights != nil {
			fit.weights[i] = t.weights[row]
		}
	}
	for range sweeps {
		fit.removeMean()
		for _, column := range t.numbers {
			fit.removeSlope(column)
		}
		for j, f := range t.factors {
			fit.refit(f, effects[j])
		}
	}
	return effects
}

// A backfit holds what the model leaves of the target, on some of the rows.
type backfit struct {
	rows               []int
	residuals, weights []float64
}

func (b backfit) removeMean() {
	weighted := floats.MulTo(make([]float64, len(b.rows)), b.residuals, b.weights)
	mean := floats.Sum(weighted) / floats.Sum(b.weights)
	for i := range b.residuals {
		b.residuals[i] -= mean
	}
}

func (b backfit) removeSlope(column []float32) {
	product, square := 0.0, 1.0 // a ridge of 1 keeps a constant column from dividing by 0
	for i, row := range b.rows {
		x := float64(column[row])
		product += b.weights[i] * x * b.residuals[i]
		square += b.weights[i] * x * x
	}
	slope := product / square
	for i, row := range b.rows {
		b.residuals[i] -= slope * float64(column[row])
	}
}

// refit replaces the effects of one factor with the best for what the other columns leave.
func (b backfit) refit(f factor, effects []float64) {
	b.add(f, effects, 1)
	sums := make([]float64, f.levels)
	counts := make([]float64, f.levels)
	var rows, squares float64
	for i, row := range b.rows {
		level := f.level[row]
		if level == noLevel {
			continue
		}
		r, w := b.residuals[i], b.weights[i]
		sums[level] += w * r
		counts[level] += w
		squares += w * r * r
		rows++
	}
	within, between := variances(sums, counts, rows, squares)
	for level, sum := range sums {
		effects[level] = 0
		if between > 0 && counts[level] > 0 {
			effects[level] = sum / (counts[level] + within/between)
		}
	}
	b.add(f, effects, -1)
}

// add adds a multiple of each row's effect to its residual.
func (b backfit) add(f factor, effects []float64, times float64) {
	for i, row := range b.rows {
		level := f.level[row]
		if level != noLevel {
			b.residuals[i] += times * effects[level]
		}
	}
}

// variances estimates those of the rows within a level and of the levels' true effects, as a one-way analysis of variance does.
func variances(sums, counts []float64, rows, squares float64) (within, between float64) {
	var weight, levels, explained float64
	for level, n := range counts {
		if n > 0 {
			weight += n
			levels++
			explained += sums[level] * sums[level] / n
		}
	}
	if rows == levels { // no level repeats, so its effect cannot be told from noise
		return 0, 0
	}
	within = max(squares-explained, 0) / (rows - levels)
	return within, (explained - levels*within) / weight
}
