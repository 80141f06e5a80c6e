package trainers

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// A background holds the raw rows that explanations compare with.
type background [][]float64

// A wide table gets fewer rows, which keeps its file small and its explanations quick.
const leastBackgroundRows, mostBackgroundRows, mostBackgroundCells = 8, 32, 4096

// newBackground summarises the rows of d, which are aligned with enc. It takes a sample that is stratified by the target,
// and replaces each value with the column's quantile of the same rank. The sample gives the dependence between
// the columns, and the quantiles give each column its distribution far more closely than so few rows would.
func newBackground(d *datasets.Dataset, enc *datasets.Encoder) background {
	const drawsPerQuantile, drawsPerRow = 64, 8
	b := make(background, min(max(mostBackgroundCells/max(len(enc.Inputs), 1), leastBackgroundRows), mostBackgroundRows))
	rnd := rand.New(rand.NewPCG(1, 0))
	count := min(drawsPerQuantile*len(b), drawsPerRow*d.Len())
	draws := numeric.SampleByWeight(numeric.RelativeWeights(d.Len(), d.Weight), count, rnd.Float64)
	rnd.Shuffle(len(draws), func(x, y int) { draws[x], draws[y] = draws[y], draws[x] }) // which breaks ties
	slices.SortStableFunc(draws, func(x, y int) int { return cmp.Compare(d.Target(x, 0), d.Target(y, 0)) })
	pool := make([][]float64, len(draws))
	for i, row := range draws {
		pool[i] = make([]float64, len(enc.Inputs))
		d.Row(pool[i], row)
		addBases(pool[i], enc, -1)
	}
	for i := range b {
		b[i] = slices.Clone(pool[middleOfStratum(i, len(b), len(pool))])
	}
	for j := range enc.Inputs {
		b.matchQuantiles(j, pool, rnd)
	}
	for _, row := range b {
		addBases(row, enc, 1)
	}
	return b
}

// middleOfStratum cuts n places into equal strata, and returns the middle one of stratum i.
func middleOfStratum(i, strata, n int) int { return (2*i + 1) * n / (2 * strata) }

// matchQuantiles replaces column j with the quantiles of the pool's, in the same order. A missing value counts as the lowest.
func (b background) matchQuantiles(j int, pool [][]float64, rnd *rand.Rand) {
	sorted := make([]float64, len(pool))
	for i, row := range pool {
		sorted[i] = row[j]
	}
	slices.Sort(sorted)
	order := rnd.Perm(len(b)) // which breaks ties
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(b[x][j], b[y][j]) })
	for rank, i := range order {
		b[i][j] = sorted[middleOfStratum(rank, len(b), len(sorted))]
	}
}

// addBases turns the differenced lags of a row into changes, with a sign of −1, or back into values, with 1.
// Quantiles of the values themselves would make up changes far larger than any real one.
func addBases(raw []float64, enc *datasets.Encoder, sign float64) {
	inputs := transform.View(enc.Inputs)
	for j := range inputs {
		if from := inputs[j].From; from > 0 {
			raw[j] += sign * transform.Base(inputs, raw, from)
		}
	}
}

// fillRow stands in for the background of a model that has none. It has each number's median, and no category.
func fillRow(enc *datasets.Encoder) background {
	row := make([]float64, len(enc.Inputs))
	for j, f := range enc.Inputs {
		row[j] = f.Fill
		if len(f.Categories) > 0 {
			row[j] = math.NaN()
		}
	}
	addBases(row, enc, 1)
	return background{row}
}

// validate checks a background from a file.
func (b background) validate(enc *datasets.Encoder) error {
	const mostRows = 1024 // which leaves room for a later release
	if b != nil && (len(b) == 0 || len(b) > mostRows) {
		return fmt.Errorf("its background has %d rows, and must have 1 to %d", len(b), mostRows)
	}
	for i, row := range b {
		if len(row) != len(enc.Inputs) {
			return fmt.Errorf("row %d of its background has %d values, for %d inputs", i+1, len(row), len(enc.Inputs))
		}
		for j, v := range row {
			categories := float64(len(enc.Inputs[j].Categories))
			isCategory := v >= 0 && v < categories && numeric.IsWhole(v)
			if categories > 0 && !isCategory && !math.IsNaN(v) {
				return fmt.Errorf("row %d of its background has %v for %q, which is none of its categories", i+1, v, enc.Inputs[j].Name)
			}
		}
	}
	return nil
}

// MarshalJSON writes null for a missing value.
func (b background) MarshalJSON() ([]byte, error) {
	rows := make([][]*float64, len(b))
	for i, row := range b {
		rows[i] = numeric.WithNulls(row)
	}
	return json.Marshal(rows)
}

// UnmarshalJSON reads null as a missing value.
func (b *background) UnmarshalJSON(data []byte) error {
	var rows [][]*float64
	if err := json.Unmarshal(data, &rows); err != nil || rows == nil {
		return err
	}
	*b = make(background, len(rows))
	for i, cells := range rows {
		(*b)[i] = numeric.WithNaNs(cells)
	}
	return nil
}
