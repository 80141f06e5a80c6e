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
	if d == nil {
		return nil
	}
	if d.sampling.ByTime {
		return d.remade(versions.FirstWithSeries)
	}
	return d.remade(versions.First)
}

// AsReadIn returns the same rows as the rules of version v read them. A model that is trained on those reads new data so too.
// It is for Wolfnet's own packages, which alone can name a version.
func (d *Dataset) AsReadIn(v versions.Version) *Dataset {
	if d == nil {
		return nil
	}
	if v == versions.First {
		return d.Former().inEdition(versions.FirstWithSeries)
	}
	return d.remade(v).inEdition(v)
}

// inEdition returns d with rules for new data that are no later than those of version v.
func (d *Dataset) inEdition(v versions.Version) *Dataset {
	if d.format.Edition <= v.Edition() {
		return d
	}
	earlier := *d
	earlier.format.Edition = v.Edition()
	return &earlier
}

// remade returns the rows of d from the data set that version v makes of its table, or d if that is the same or lacks some.
func (d *Dataset) remade(v versions.Version) *Dataset {
	remake := d.earlier[v]
	if remake == nil {
		return d
	}
	earlier := remake()
	if earlier == nil {
		return d
	}
	isWhole := d.Len() == d.summary.RowsRead-d.summary.RowsDropped && (d.sampling.ByTime || slices.IsSorted(d.rows))
	if isWhole {
		return earlier
	}
	for _, r := range d.rows {
		if _, found := slices.BinarySearch(earlier.rows, r); !found {
			return d
		}
	}
	subset := *earlier
	subset.rows = d.rows
	return &subset
}

// rememberEarlier lets the data set of t be made again by the earlier rules, where those may give another.
// The first version had no series and no groups.
func (d *Dataset) rememberEarlier(t *Table, o Options) {
	d.earlier = map[versions.Version]func() *Dataset{}
	remember := func(v versions.Version) {
		d.earlier[v] = sync.OnceValue(func() *Dataset {
			earlier, err := newDataset(t.asRead(v), o, v)
			if err != nil {
				return nil
			}
			return earlier
		})
	}
	differs := t.reopen != nil || d.reinterpreted
	hasDates := slices.ContainsFunc(d.inputs, func(f field) bool { return f.dated != nil })
	if differs || d.sampling.ByTime {
		remember(versions.FirstWithSeries)
	}
	if (differs || hasDates) && d.units == nil {
		remember(versions.First)
	}
}
