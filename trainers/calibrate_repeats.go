package trainers

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file keeps copies of training rows, as in an oversampled table, from making prediction intervals too narrow.

// findRepeats reports for some held-out rows whether a training row has the same inputs and targets.
func findRepeats(part plan.HeldOut, picks []int) []bool {
	const mostMemorised = 100_000 // rows, for a small network
	if part.Train == nil || part.Train.Len() > mostMemorised {
		return make([]bool, len(picks))
	}
	inputs := len(part.Rows.Inputs())
	cells := make([]float64, inputs+len(part.Rows.Targets()))
	hashOf := func(d *datasets.Dataset, i int) uint64 {
		d.Row(cells, i)
		for k := range cells[inputs:] {
			cells[inputs+k] = d.Target(i, k)
		}
		return numeric.HashRow(cells)
	}
	hashes := make([]uint64, len(picks))
	for n, i := range picks {
		hashes[n] = hashOf(part.Rows, i)
	}
	return numeric.Repeats(hashes, part.Train.Len(), func(i int) uint64 { return hashOf(part.Train, i) })
}

// withoutMemorisedRepeats leaves out the repeats if the model has learnt them by heart. Where they are predicted
// no better than other rows, as in a table of a few whole numbers, new rows will be repeats too.
func withoutMemorisedRepeats(rows []rowError) ([]rowError, []warning.Warning) {
	const leastShare, memorised = 0.05, 0.5
	fresh := slices.DeleteFunc(slices.Clone(rows), func(r rowError) bool { return r.isRepeat })
	repeats := slices.DeleteFunc(slices.Clone(rows), func(r rowError) bool { return !r.isRepeat })
	warn := func(consequence option.Phrase) []warning.Warning {
		return []warning.Warning{warning.New(warning.Leakage, "%d of the %d rows that were held out for prediction intervals "+
			"are copies of training rows, so %s; give each row once, with Options.Weight", len(repeats), len(rows), consequence)}
	}
	switch {
	case float64(len(repeats)) <= leastShare*float64(len(rows)):
		return rows, nil
	case len(fresh) == 0:
		return rows, warn("the intervals may be far too narrow for new cases")
	}
	for k := range rows[0].sizes {
		if meanSize(repeats, k) < memorised*meanSize(fresh, k) {
			return fresh, warn("only the others calibrate them")
		}
	}
	return rows, nil
}

func meanSize(rows []rowError, target int) (mean float64) {
	for _, r := range rows {
		mean += r.sizes[target] / float64(len(rows))
	}
	return mean
}
