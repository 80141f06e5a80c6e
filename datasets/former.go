package datasets

import (
	"slices"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// Former returns the same rows as the first release read them: with dates as text or numbers, and without
// what a workbook or an ARFF file declares. Rows that go by time are read as by the first release that had such,
// where only a column of dates could order them. It is d itself if that makes no difference, or cannot be done.
// It serves to go on with stored work, which knows its data by their [Dataset.Fingerprint].
//
// Deprecated: Fit, campaigns and models choose the reading of stored work by themselves.
func (d *Dataset) Former() *Dataset {
	if d == nil || d.former == nil {
		return d
	}
	former := d.former()
	if former == nil {
		return d
	}
	isWhole := d.Len() == d.summary.RowsRead-d.summary.RowsDropped && (d.sampling.ByTime || slices.IsSorted(d.rows))
	if isWhole {
		return former
	}
	for _, r := range d.rows {
		if _, found := slices.BinarySearch(former.rows, r); !found {
			return d
		}
	}
	subset := *former
	subset.rows = d.rows
	return &subset
}

// rememberFormer lets Former make the data set of t again. The first version had no series and no groups.
func (d *Dataset) rememberFormer(t *Table, o Options) {
	v := versions.First
	hasDates := slices.ContainsFunc(d.inputs, func(f field) bool { return f.dated != nil })
	switch {
	case d.sampling.ByTime:
		v = versions.FirstWithSeries
	case d.units != nil || !hasDates && t.reopen == nil:
		return
	}
	d.former = sync.OnceValue(func() *Dataset {
		former, err := newDataset(t.asRead(v), o, v)
		if err != nil {
			return nil
		}
		return former
	})
}
