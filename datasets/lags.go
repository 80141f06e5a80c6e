package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// maxLags is listed in docs/reference/data.md, as is the most cells that lags may add.
const maxLags, maxLagCells = 10_000, 1_000_000_000

// A history is what a Dataset with lags knows of all its rows, whichever of them a subset has.
type history struct {
	clock string    // the name of the first column of the time, or ""
	time  *timeline // nil if no column tells it, and in new data
	rows  []int     // of the table, in order of time, up to the last with a target

	fitted      calendar.Clock // to the times of those rows
	keepsToStep bool           // they are dates, and mostly a step of that clock apart
}

// addLags appends the earlier values of the targets to the inputs, and drops the first rows, which lack them.
// Order lists every row of the table. Where a target is missing, its last known value stands in.
func (d *Dataset) addLags(order []int) error {
	lags := d.sampling.Lags
	if lags == 0 {
		return nil
	}
	start := slices.Index(order, d.rows[0])
	end := 1 + slices.Index(order, d.rows[d.Len()-1])
	if planned := len(order) - end; planned > 0 {
		d.warnf(warning.Skipped, "the model does not keep the %s after the last target; to forecast from their inputs, predict them",
			plural.Count(planned, "row"))
	}
	order = order[start:end]
	switch {
	case len(order) <= lags+1:
		return option.Errorf("Options.Lags", "a series of %s is too short for %s",
			plural.Count(len(order), "row"), plural.Count(lags, "lag"))
	case len(order)*lags*len(d.targets) > maxLagCells:
		return option.Errorf("Options.Lags", "%d lags of %d rows are past the limit of %d cells", lags, len(order), maxLagCells)
	}
	if gaps := len(order) - d.Len(); gaps > 0 {
		d.warnf(warning.Missing, "the series lacks a value in %s; as an input, the last known value stands in", plural.Count(gaps, "row"))
	}
	if d.series == nil {
		d.series = &history{}
	}
	d.series.rows = order
	d.fitClock()

	past := slices.Repeat([]float64{math.NaN()}, lags*len(d.targets))
	d.appendLags(order, past, true)
	d.rows = slices.DeleteFunc(slices.Clone(order[lags:]), d.lacksTarget)
	return nil
}

// appendLags adds an input for each number of past, which holds the earlier values of the first row of order.
// If fillsGaps is set, the last known value stands in for a missing one.
func (d *Dataset) appendLags(order []int, past []float64, fillsGaps bool) {
	targets := len(d.targets)
	lags := make([]field, len(past))
	for j := range lags {
		target := &d.targets[j%targets]
		lag := 1 + j/targets
		values := slices.Repeat([]float64{math.NaN()}, len(target.Values))
		c := Column{Name: fmt.Sprintf("%s[t-%d]", target.Name, lag), Values: values, Categories: target.Categories}
		lags[j] = field{Column: c, position: target.position, lag: lag}
	}
	latest := make([]float64, targets)
	for _, r := range order {
		for j, v := range past {
			lags[j].Values[r] = v
		}
		for k := range latest {
			v := d.targets[k].Values[r]
			if !fillsGaps || !math.IsNaN(v) {
				latest[k] = v
			}
		}
		push(past, latest)
	}
	d.inputs = append(d.inputs, lags...)
}

// push moves the earlier values one row back, and puts the latest in front.
func push(past, latest []float64) {
	copy(past[len(latest):], past)
	copy(past, latest)
}

// valuesInTime returns those of f that the series has, in order.
func (s *history) valuesInTime(f *field) []float64 {
	var values []float64
	for _, r := range s.rows {
		if !math.IsNaN(f.Values[r]) {
			values = append(values, f.Values[r])
		}
	}
	return values
}

// differencing maps the position of each target whose series should be differenced to the From of its features.
func (d *Dataset) differencing() map[int]int {
	from := map[int]int{}
	for k := range d.targets {
		target := &d.targets[k]
		j := slices.IndexFunc(d.inputs, func(input field) bool { return input.lag == 1 && input.position == target.position })
		if j >= 0 && transform.ShouldDifference(d.valuesOf(&target.Column), d.valuesOf(&d.inputs[j].Column)) {
			from[target.position] = j + 1
		}
	}
	return from
}
