package study

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
)

const (
	// A repeat is unlikely if independent inputs would give fewer than so many training rows with its values.
	unlikelyMatches = 0.05
	// A warning takes this share of unlikely repeats among the test rows, and so many different ones. A design has one centre point.
	leastRepeatShare, leastDistinctRepeats = 0.1, 5
)

// A repeatCount sums up the test rows of all folds.
type repeatCount struct {
	rows, repeats, unlikely int
	distinct                map[uint64]bool // the hashes of the unlikely repeats
	fresh                   [][]int         // for each fold, its labelled test rows that repeat none
}

func (c *repeatCount) isMany() bool {
	return float64(c.unlikely) >= leastRepeatShare*float64(c.rows) && len(c.distinct) >= leastDistinctRepeats
}

func countRepeats(splits []datasets.Fold) *repeatCount {
	c := &repeatCount{distinct: map[uint64]bool{}}
	if !slices.ContainsFunc(splits, mayRepeatOften) {
		return c
	}
	for _, split := range splits {
		c.add(split)
	}
	return c
}

// mayRepeatOften spares a long table the count, if random samples of its two parts have no row in common.
// Were leastRepeatShare of the test rows repeats, the samples would share 15 on average.
func mayRepeatOften(split datasets.Fold) bool {
	const expectedMatches = 15
	size := int(math.Sqrt(expectedMatches / leastRepeatShare * float64(split.Train.Len())))
	if 4*size > split.Test.Len() {
		return true
	}
	parts := []*datasets.Dataset{split.Test, split.Train}
	hashes := make([][]uint64, len(parts))
	parallel.Each(len(parts), size*len(split.Train.Inputs()), func(p int) {
		random := rand.New(rand.NewPCG(1, uint64(p)))
		row := make([]float64, len(split.Train.Inputs()))
		for range size {
			parts[p].Row(row, random.IntN(parts[p].Len()))
			hashes[p] = append(hashes[p], numeric.HashRow(row))
		}
	})
	test, train := hashes[0], hashes[1]
	return slices.Contains(numeric.Repeats(test, size, func(i int) uint64 { return train[i] }), true)
}

func (c *repeatCount) add(split datasets.Fold) {
	row := make([]float64, len(split.Train.Inputs()))
	hashOf := func(d *datasets.Dataset, i int) uint64 {
		d.Row(row, i)
		return numeric.HashRow(row)
	}
	hashes := make([]uint64, split.Test.Len())
	for i := range hashes {
		hashes[i] = hashOf(split.Test, i)
	}
	isRepeat := numeric.Repeats(hashes, split.Train.Len(), func(i int) uint64 { return hashOf(split.Train, i) })
	var frequencies *marginals // most tables never need them
	var fresh []int
	for i, hash := range hashes {
		if !isRepeat[i] {
			fresh = append(fresh, i)
			continue
		}
		if frequencies == nil {
			frequencies = newMarginals(split.Train)
		}
		c.repeats++
		split.Test.Row(row, i)
		if frequencies.isUnlikely(row) {
			c.unlikely++
			c.distinct[hash] = true
		}
	}
	c.rows += len(hashes)
	c.fresh = append(c.fresh, fresh)
}

// marginals hold how often each input has each value, in a sample of a table's rows.
type marginals struct {
	shares []map[uint64]float64
	rows   float64 // of the whole table
}

func newMarginals(d *datasets.Dataset) *marginals {
	const mostRows = 5000
	row := make([]float64, len(d.Inputs()))
	m := &marginals{shares: make([]map[uint64]float64, len(row)), rows: float64(d.Len())}
	for j := range m.shares {
		m.shares[j] = map[uint64]float64{}
	}
	sampled := numeric.Spaced(d.Len(), mostRows)
	for _, i := range sampled {
		d.Row(row, i)
		for j, v := range row {
			m.shares[j][numeric.CellBits(v)] += 1 / float64(len(sampled))
		}
	}
	return m
}

// isUnlikely reports whether the table would hardly have this row of its own if its inputs were independent.
// A few discrete inputs, or the levels of a design, are bound to come together again.
func (m *marginals) isUnlikely(row []float64) bool {
	matches := m.rows
	for j, v := range row {
		matches *= max(m.shares[j][numeric.CellBits(v)], 1/m.rows)
		if matches < unlikelyMatches {
			return true
		}
	}
	return false
}
