package plan

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file holds the row weights. Any rows are given weights with a mean of 1, so that their loss is a weighted mean,
// and the penalties, which go by the number of rows, do not depend on the unit of the weights.

// rowWeights holds one for each of some rows, or is nil if they all count the same.
type rowWeights []float64

func weightsOf(rows *datasets.Dataset) rowWeights {
	if !rows.Weighted() {
		return nil
	}
	return numeric.RelativeWeights(rows.Len(), rows.Weight)
}

func (w rowWeights) of(i int) float64 {
	if w == nil {
		return 1
	}
	return w[i]
}

// Weights returns nil, or the weight of each row over their mean. They must not be changed.
func (d *Data) Weights() []float64 { return d.weights }

// RowWeight returns the weight of row i of some of d's rows, over the mean of all of d's.
func (d *Data) RowWeight(rows *datasets.Dataset, i int) float64 {
	if d.weights == nil {
		return 1
	}
	return d.weightsInTable()[rows.TableRow(i)]
}

// TotalWeight returns the sum of RowWeight, which without weights is the number of the rows.
func (d *Data) TotalWeight(parts ...*datasets.Dataset) float64 {
	sum, _ := d.sumWeights(parts)
	return sum
}

// EffectiveRows returns the number of rows of equal weight whose mean is as precise as the weighted mean of these (Kish).
func (d *Data) EffectiveRows(parts ...*datasets.Dataset) int {
	sum, squares := d.sumWeights(parts)
	if squares == 0 {
		return 0
	}
	return int(math.Round(sum * sum / squares))
}

func (d *Data) sumWeights(parts []*datasets.Dataset) (sum, squares float64) {
	for _, rows := range parts {
		if d.weights == nil {
			sum += float64(rows.Len())
			squares += float64(rows.Len())
			continue
		}
		for i := range rows.Len() {
			w := d.RowWeight(rows, i)
			sum += w
			squares += w * w
		}
	}
	return sum, squares
}

// placeWeights lists the weights by the places of their rows in the whole table.
func (d *Data) placeWeights() []float64 {
	placed := make([]float64, TableRows(d.Table))
	for i, w := range d.weights {
		placed[d.Table.TableRow(i)] = w
	}
	return placed
}
