package datasets

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file finds the signs that the test scores will be too good, or that the table is not what it seems.

// warnOfLeaks looks at every input that the options do not vouch for.
func (d *Dataset) warnOfLeaks(r roles) {
	const fewRows, manyTimes = 50, 5
	if d.Len() > 1 && d.Len() < fewRows && len(d.inputs) >= manyTimes*d.Len() && len(r.keep) == 0 {
		d.warnf(warning.Suspect, "there are %d inputs and only %d rows, so the samples seem to be in columns; if so, transpose the table",
			len(d.inputs), d.Len())
	}
	if d.Len() < minEvidence {
		return
	}
	const mostRows = 10_000
	sample := d.view(numeric.Spaced(d.Len(), mostRows))
	for j := range d.inputs {
		f := &d.inputs[j]
		switch {
		case r.keeps(f) || f.lag > 0 || f.dated != nil:
		case len(d.inputs) > 1 && sample.copiesTarget(f):
			d.warnf(warning.Leakage, "column %q copies the target, so the scores will be too good; leave it out with Options.Drop", f.Name)
		case d.sampling.Group == "" && d.repeatsAsIdentifier(f):
			d.warnf(warning.Leakage, "column %q looks like an identifier that repeats, so the test rows may be known from training; "+
				"use Options.Group to keep the rows of each together", f.Name)
		}
	}
	if len(r.keep) == 0 {
		list := sample.oneHotColumns()
		if list != "" {
			d.warnf(warning.Leakage, "each row marks one of the columns %s, so the inputs give the target away; "+
				"for one class target, use Options.Targets %s with Options.Task = Classify", list, list)
		}
	}
}

// warnOfSameRowInputs names the inputs that rise and fall with a target, as a day's high does with its close.
// Each list of rows is a series, in order of time.
func (d *Dataset) warnOfSameRowInputs(series [][]int, r roles) {
	var names []string
	for j := range d.inputs {
		f := &d.inputs[j]
		isNumber := f.lag == 0 && f.dated == nil && !f.categorical()
		tracks := func(target field) bool { return !target.categorical() && tracks(f.Values, target.Values, series) }
		if isNumber && !r.keeps(f) && slices.ContainsFunc(d.targets, tracks) {
			names = append(names, f.Name)
		}
	}
	if len(names) > 0 {
		d.warnf(warning.Leakage, "the target moves with the same row's %s, which may be unknown when the forecast is made; "+
			"then the scores are too good, so use Options.Drop, or else Options.Keep", plural.List(names))
	}
}

// tracks reports whether x has both the level of y and its changes from row to row.
func tracks(x, y []float64, series [][]int) bool {
	const closeLevels, closeChanges = 0.9, 0.4
	var xs, ys, xChanges, yChanges []float64
	for _, rows := range series {
		for i := 1; i < len(rows); i++ {
			r, before := rows[i], rows[i-1]
			if dx, dy := x[r]-x[before], y[r]-y[before]; !math.IsNaN(dx + dy) {
				xs, ys = append(xs, x[r]), append(ys, y[r])
				xChanges, yChanges = append(xChanges, dx), append(yChanges, dy)
			}
		}
	}
	return len(xs) >= minEvidence && stat.Correlation(xs, ys, nil) > closeLevels && stat.Correlation(xChanges, yChanges, nil) > closeChanges
}

// copiesTarget reports whether f is a target under other labels, or in other units.
func (d *Dataset) copiesTarget(f *field) bool {
	const nearlyOne = 0.99999 // rounding to three digits leaves this much
	for _, target := range d.targets {
		x, y := d.pairs(f, &target)
		switch {
		case len(x) < minEvidence:
		case d.task == Classify && determines(x, y) && determines(y, x):
			return true
		case d.task == Regress && !f.categorical() && math.Abs(stat.Correlation(x, y, nil)) > nearlyOne:
			return true
		}
	}
	return false
}

// pairs returns the values of an input and of a target, in the rows that have both.
func (d *Dataset) pairs(input, target *field) (x, y []float64) {
	x, y = make([]float64, 0, d.Len()), make([]float64, 0, d.Len())
	for _, r := range d.rows {
		if !math.IsNaN(input.Values[r]) {
			x = append(x, input.Values[r])
			y = append(y, target.Values[r])
		}
	}
	return x, y
}

// determines reports whether equal values of x always go with equal ones of y, and y varies.
func determines(x, y []float64) bool {
	yOf := map[float64]float64{}
	for i, v := range x {
		known, seen := yOf[v]
		if seen && known != y[i] {
			return false
		}
		yOf[v] = y[i]
	}
	return slices.Min(y) < slices.Max(y)
}

// repeatsAsIdentifier reports whether f has many values that repeat, and is named like patient_id or settles the target.
func (d *Dataset) repeatsAsIdentifier(f *field) bool {
	const fewValues = 10
	words := wordsOf(f.Name)
	persons := []string{"patient", "subject", "participant", "user", "customer", "speaker"}
	namesPerson := len(words) == 1 && slices.Contains(persons, words[0])
	named := d.header && (isIDName(f.Name) || namesPerson)
	if !named && len(f.Categories) < fewValues {
		return false
	}
	x, y := d.pairs(f, &d.targets[0])
	_, _, whole := wholeRange(x)
	distinct := countDistinct(x)
	repeats := 5*distinct < 4*len(x)
	return whole && distinct >= fewValues && repeats && (named || determines(x, y))
}

// oneHotColumns lists the numbers of the target and of the inputs beside it, if each row marks one of them. Otherwise it returns "".
func (d *Dataset) oneHotColumns() string {
	target := d.targets[0]
	marked := make([]bool, d.Len())
	if len(d.targets) > 1 || d.oneHot != nil || !d.addMarks(marked, target) {
		return ""
	}
	positions := []int{target.position}
	for _, step := range []int{-1, 1} {
		for position := target.position + step; ; position += step {
			j := slices.IndexFunc(d.inputs, func(f field) bool { return f.position == position })
			if j < 0 || !d.addMarks(marked, d.inputs[j]) {
				break
			}
			positions = append(positions, position)
		}
	}
	if len(positions) == 1 || slices.Contains(marked, false) {
		return ""
	}
	var numbers []string
	for _, position := range slices.Sorted(slices.Values(positions)) {
		numbers = append(numbers, strconv.Itoa(position+1))
	}
	return strings.Join(numbers, ",")
}

// addMarks marks the rows in which f is 1, if it is 0 in the others and none of them is marked yet.
func (d *Dataset) addMarks(marked []bool, f field) bool {
	if len(f.Categories) > 2 || f.makeNumeric("") != nil {
		return false
	}
	values := d.valuesOf(&f.Column)
	for i, v := range values {
		if v != 0 && (v != 1 || marked[i]) {
			return false
		}
	}
	for i, v := range values {
		marked[i] = marked[i] || v == 1
	}
	return true
}
