package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file holds the splits that keep to time or to groups. Both assign whole units: the rows of one date, or of one group.

// A Sampling says how the rows of a Dataset hang together, and so how [Dataset.Split] and [Dataset.Folds] cut them.
// With the zero value, each row is drawn on its own.
type Sampling struct {
	Lags   int    // the number of earlier values of each target, which are the last inputs
	ByTime bool   // the rows are in order of time, and the last are set aside
	Group  string // the name of the column whose equal values stay together
}

// Sampling returns what Options.Lags, Options.Split and Options.Group came to. Every subset has the same.
func (d *Dataset) Sampling() Sampling { return d.sampling }

// Group returns a number that the rows of one group share. Without Options.Group, each row has its own.
func (d *Dataset) Group(i int) int {
	if d.sampling.Group == "" {
		return d.rows[i]
	}
	return d.units[d.rows[i]]
}

func (o Options) checkSampling() error {
	switch {
	case o.Split < AutoSplit || o.Split > SplitByTime:
		return option.Errorf("Options.Split", "unknown split %d", int(o.Split))
	case o.Lags < 0 || o.Lags > maxLags:
		return option.Errorf("Options.Lags", "%d lags are outside the range 0 to %d", o.Lags, maxLags)
	case o.Lags > 0 && o.Split == SplitAtRandom:
		return option.Errorf("Options.Split", "with Options.Lags a random split would train on the test values; leave out Options.Split")
	case o.Lags > 0 && o.Group != "":
		return option.Errorf("Options.Group", "here Options.Lags takes one series, not one for each group; leave out Options.Group")
	}
	return nil
}

// settleSampling puts the rows of d, which are those of t, in order of time if need be, and gives each its unit.
func (d *Dataset) settleSampling(t *Table, r roles, o Options) error {
	var keys []float64 // equal within a unit; NaN for a row that is one of its own
	switch {
	case d.sampling.ByTime:
		keys = d.sortByTime(t, r, o)
	case o.Split == AutoSplit && o.Group == "":
		d.suggestTimeSplit()
		return nil
	case o.Group == "":
		return nil
	}
	groups, err := t.fields(r.group)
	if err != nil {
		return err
	}
	for _, group := range groups {
		d.sampling.Group = group.Name
		keys = group.asCategories().Values
	}
	d.units = make([]int, len(d.rows))
	unitOf := map[float64]int{}
	for i, row := range d.rows {
		d.units[row] = i
		if keys == nil || math.IsNaN(keys[row]) {
			continue
		}
		if _, seen := unitOf[keys[row]]; !seen {
			unitOf[keys[row]] = i
		}
		d.units[row] = unitOf[keys[row]]
	}
	return nil
}

// direction returns 1 if the values rise, −1 if they fall, and otherwise 0. It passes over NaN.
func direction(values []float64) int {
	present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(present) == 0 {
		return 0
	}
	sign := cmp.Compare(present[len(present)-1], present[0])
	if sign < 0 {
		slices.Reverse(present)
	}
	if !slices.IsSorted(present) {
		return 0
	}
	return sign
}

func (f field) hasOrderedDates() bool { return f.dated != nil && direction(f.Values) != 0 }

func (d *Dataset) suggestTimeSplit() {
	j := slices.IndexFunc(d.inputs, field.hasOrderedDates)
	if j >= 0 && d.Len() >= minEvidence {
		d.warnf(warning.TimeOrder,
			"the rows are in the order of the dates in %q; to test on the latest, as a forecast would be, use Options.Split = SplitByTime",
			d.inputs[j].Name)
	}
}

// sortByTime orders the rows by their times, and returns those. If it returns nil, each row is a time of its own.
func (d *Dataset) sortByTime(t *Table, r roles, o Options) []float64 {
	line := d.findTime(t, r, o, nil)
	if line == nil {
		d.warn(noTimeWarning())
		return nil
	}
	if o.Lags > 0 {
		d.series = &history{clock: line.parts[0].Column, time: line}
	}
	if line.sort(d.rows) {
		d.warn(sortedWarning(line.name()))
	} else if o.Lags == 0 && line.parts[0].Unit != calendar.Date {
		return nil // as in every release
	}
	return line.days()
}

// A grouping gives each row of a Dataset the number of its unit, from 0 and in order of time.
type grouping struct {
	unitOf []int
	first  []int // for each unit, its first row
	sizes  []int
}

func (d *Dataset) groupRows() grouping {
	rank := make([]int, len(d.units)) // 1 + the number of each unit that occurs
	for _, r := range d.rows {
		rank[d.units[r]] = 1
	}
	count := 0
	for u := range rank {
		count += rank[u]
		rank[u] *= count
	}
	g := grouping{unitOf: make([]int, d.Len()), first: make([]int, count), sizes: make([]int, count)}
	for i, r := range slices.Backward(d.rows) {
		u := rank[d.units[r]] - 1
		g.unitOf[i] = u
		g.first[u] = i
		g.sizes[u]++
	}
	return g
}

// tooFewUnits reports that so many parts cannot be made.
func (d *Dataset) tooFewUnits(units int, purpose string) error {
	if d.sampling.Group != "" {
		return inFile(d.name, fmt.Errorf("column %q has %s, too few %s", d.sampling.Group, plural.Count(units, "group"), purpose))
	}
	return inFile(d.name, fmt.Errorf("there are too few points in time, %d, %s", units, purpose))
}

// splitUnits is Split for a Dataset with units. Groups are drawn as their first rows would be.
func (d *Dataset) splitUnits(holdout float64, seed uint64) (Fold, error) {
	g := d.groupRows()
	units := len(g.sizes)
	held := make([]bool, units)
	if d.sampling.ByTime {
		wanted := holdout * float64(d.Len())
		taken := 0
		for u := units - 1; u > 0 && (taken == 0 || float64(taken)+float64(g.sizes[u])/2 <= wanted); u-- {
			held[u] = true
			taken += g.sizes[u]
		}
	} else {
		held = d.view(g.first).drawHoldout(holdout, seed)
	}
	if !slices.Contains(held, true) {
		return Fold{}, d.tooFewUnits(units, "to hold any out")
	}
	return d.fold(func(i int) bool { return held[g.unitOf[i]] }), nil
}

// foldUnits is Folds for a Dataset with units.
func (d *Dataset) foldUnits(k int, seed uint64) ([]Fold, error) {
	g := d.groupRows()
	units := len(g.sizes)
	if units < k || units == k && d.sampling.ByTime {
		return nil, d.tooFewUnits(units, fmt.Sprintf("for %d folds", k))
	}
	folds := make([]Fold, k)
	if !d.sampling.ByTime {
		foldOf := d.view(g.first).drawFolds(k, seed)
		for f := range folds {
			folds[f] = d.fold(func(i int) bool { return foldOf[g.unitOf[i]] == f })
		}
		return folds, nil
	}
	// There are k+1 periods, and the first is only trained on.
	for f := range folds {
		var train, test []int
		for i, u := range g.unitOf {
			period := k - (units-1-u)*(k+1)/units
			if period <= f {
				train = append(train, i)
			} else if period == f+1 {
				test = append(test, i)
			}
		}
		folds[f] = Fold{Train: d.view(train), Test: d.view(test)}
	}
	return folds, nil
}
