package pareto

import (
	"cmp"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// An entry is a point's index, beside the value that it is sorted by.
type entry struct {
	key   float64
	index int
}

// An order sorts entries. Sorting is most of the work on a front, and a bucket sort takes a third of the time of [slices.SortFunc].
type order struct {
	entries []entry

	unsorted []entry
	ends     []int // of each bucket
}

// sortLexicographically orders the points so that none is dominated by a later one. Equal points keep their order.
func (o *order) sortLexicographically(points [][]float64) {
	o.entries = o.entries[:0]
	for i, p := range points {
		o.entries = append(o.entries, entry{p[0], i})
	}
	o.sortByKey()
	byAllValues := func(a, b entry) int { return slices.Compare(points[a.index], points[b.index]) }
	for rest := o.entries; len(rest) > 0; {
		tied := 1
		for tied < len(rest) && rest[tied].key == rest[0].key {
			tied++
		}
		if tied > 1 {
			slices.SortStableFunc(rest[:tied], byAllValues)
		}
		rest = rest[tied:]
	}
}

// sortByKey sorts the entries, which are in the order of their indices, and keeps that among equal keys.
func (o *order) sortByKey() {
	const mostForInsertion = 24
	if len(o.entries) > mostForInsertion {
		o.distribute()
		from := 0
		for _, to := range o.ends {
			if to-from > mostForInsertion {
				slices.SortFunc(o.entries[from:to], compareEntries)
			}
			from = to
		}
	}
	insertionSort(o.entries)
}

func compareEntries(a, b entry) int {
	if a.key == b.key {
		return a.index - b.index
	}
	return cmp.Compare(a.key, b.key)
}

// distribute sorts the entries into buckets of equal width, as many as there are entries.
func (o *order) distribute() {
	n := len(o.entries)
	least, greatest := o.entries[0].key, o.entries[0].key
	for _, e := range o.entries {
		least, greatest = min(least, e.key), max(greatest, e.key)
	}
	scale := float64(n-1) / (greatest - least)
	o.ends = numeric.Resize(o.ends, n)
	if !(scale > 0 && numeric.IsFinite(scale)) {
		o.ends = append(o.ends[:0], n)
		return
	}
	bucketOf := func(e entry) int { return int((e.key - least) * scale) }
	clear(o.ends)
	for _, e := range o.entries {
		o.ends[bucketOf(e)]++
	}
	// Each bucket's count turns into its start, and that moves up to its end as the bucket fills.
	start := 0
	for b, count := range o.ends {
		o.ends[b] = start
		start += count
	}
	o.unsorted = append(o.unsorted[:0], o.entries...)
	for _, e := range o.unsorted {
		b := bucketOf(e)
		o.entries[o.ends[b]] = e
		o.ends[b]++
	}
}

func insertionSort(entries []entry) {
	for i, e := range entries {
		for ; i > 0 && entries[i-1].key > e.key; i-- {
			entries[i] = entries[i-1]
		}
		entries[i] = e
	}
}
