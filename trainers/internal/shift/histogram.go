// Package shift tells whether a column of new rows is distributed as it was in training, and says how it has moved.
//
// A [Histogram] sums up the training values. The population stability index (PSI) measures the size of a shift,
// and a G-test its significance.
package shift

import (
	"errors"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

const (
	quantileBins = 10
	// maxCategoryBins limits a column with more categories, which then share bins by their index.
	// Bins for the commonest would not do: those are partly so by chance, and would seem to shrink in any new rows.
	maxCategoryBins = 30
	// manyCategories may be what a split leaves of the 1,000 commonest, beyond which package datasets counts categories as missing.
	manyCategories = 500
)

// A Histogram counts the values of a column. It is plain data, to be saved with a model.
type Histogram struct {
	// Cuts holds the deciles of numbers, each the upper end of a bin. One that is there twice has a bin to itself.
	Cuts []float64 `json:"cuts,omitzero"`
	// Quartiles holds all three, if there are Cuts.
	Quartiles [3]float64 `json:"quartiles,omitzero"`
	// Counts holds the number of values in each bin.
	Counts  []int `json:"counts"`
	Missing int   `json:"missing,omitzero"`
	// Unseen is how many more of as many new values may have a category that the model lacks, by chance alone.
	Unseen int `json:"unseen,omitzero"`
	// Grouping is 0, or the design effect of the rows' groups: so many values tell as much as one independent value does.
	// New rows are taken to come in like groups. Weighting is the same for their weights, and Reweighting that for the new rows'.
	Grouping    float64 `json:"grouping,omitzero"`
	Weighting   float64 `json:"weighting,omitzero"`
	Reweighting float64 `json:"-"`
}

// NoteGroups sets Grouping, given the values that h was made from and the group of each.
func (h *Histogram) NoteGroups(values []float64, groups []int, areCategories bool) {
	inBin := make([][]float64, len(h.Counts)+1)
	for bin := range inBin {
		inBin[bin] = make([]float64, len(values))
	}
	for i, v := range values {
		switch {
		case math.IsNaN(v):
			inBin[len(h.Counts)][i] = 1
		case areCategories:
			inBin[h.categoryBin(int(v))][i] = 1
		default:
			inBin[h.numberBin(v)][i] = 1
		}
	}
	h.Grouping = numeric.Significant(numeric.DesignEffect(groups, inBin...), 3)
}

// OfNumbers returns the histogram of some numbers, among which NaN is missing.
func OfNumbers(values []float64) Histogram {
	var h Histogram
	if sorted := numeric.SortedPresent(values); len(sorted) > 0 {
		h.Cuts = deciles(sorted)
		h.Quartiles = quartiles(sorted)
	}
	h.Counts = make([]int, len(h.Cuts)+1)
	for _, v := range values {
		if math.IsNaN(v) {
			h.Missing++
		} else {
			h.Counts[h.numberBin(v)]++
		}
	}
	return h
}

// OfCategories returns the histogram of some indices into totals, among which NaN is missing.
// They may be a sample: totals holds the number of rows of each category in the whole table.
func OfCategories(values []float64, totals []int) Histogram {
	h := Histogram{Counts: make([]int, min(len(totals), maxCategoryBins))}
	for _, v := range values {
		if math.IsNaN(v) {
			h.Missing++
		} else {
			h.Counts[h.categoryBin(int(v))]++
		}
	}
	mayBeCut := len(totals) > manyCategories && h.Missing > 0
	h.Unseen = expectUnseen(values, totals, mayBeCut)
	return h
}

// expectUnseen counts the values whose category is in no other row, which is the Good–Turing estimate.
// If only the commonest categories were kept, the count c of each may be too high by its standard error, √c.
func expectUnseen(values []float64, totals []int, mayBeCut bool) int {
	unseen := 0.0
	for _, v := range values {
		if math.IsNaN(v) {
			continue
		}
		if c := totals[int(v)]; c == 1 || mayBeCut {
			unseen += 1 / math.Sqrt(float64(c))
		}
	}
	return int(math.Ceil(unseen + math.Sqrt(unseen))) // the estimate has an error of its own
}

// Validate checks a histogram from a file, for a column with so many categories, or 0 for numbers.
func (h Histogram) Validate(categories int) error {
	bins := len(h.Cuts) + 1
	if categories > 0 {
		bins = min(categories, maxCategoryBins)
	}
	switch {
	case len(h.Counts) != bins:
		return errors.New("its bins do not fit the column")
	case !slices.IsSorted(h.Cuts):
		return errors.New("its bins are out of order")
	case min(slices.Min(h.Counts), h.Missing, h.Unseen) < 0:
		return errors.New("it has a negative count")
	}
	return nil
}

func (h Histogram) categoryBin(category int) int { return category % len(h.Counts) }

func (h Histogram) numberBin(v float64) int {
	bin, isCut := slices.BinarySearch(h.Cuts, v)
	if isCut && h.isPoint(bin+1) {
		return bin + 1
	}
	return bin
}

// isPoint reports whether a bin holds a single number.
func (h Histogram) isPoint(bin int) bool {
	return bin > 0 && bin < len(h.Cuts) && h.Cuts[bin-1] == h.Cuts[bin]
}

// deciles returns none of them more than twice.
func deciles(sorted []float64) []float64 {
	var cuts []float64
	for k := 1; k < quantileBins; k++ {
		cut := quantile(sorted, k, quantileBins)
		if len(cuts) < 2 || cuts[len(cuts)-2] != cut {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func quartiles(sorted []float64) [3]float64 {
	return [3]float64{quantile(sorted, 1, 4), quantile(sorted, 2, 4), quantile(sorted, 3, 4)}
}

// quantile returns the least of the values that has k parts of them at or below it.
func quantile(sorted []float64, k, parts int) float64 { return sorted[(k*len(sorted)-1)/parts] }
