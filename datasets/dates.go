package datasets

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file finds the columns that hold dates, and the order of day and month in each.

// A dating says where a column of dates came from.
type dating struct {
	order    DateOrder // DetectDates if the spelling has no order to it
	nonDates bool      // some cells were no dates
	source   *Column   // the text or the numbers, for a model that took them as such; nil for a TimeColumn

	style datetext.Style // that the source was read in
	times []time.Time    // of a TimeColumn
}

// zones returns that of each row.
func (d *dating) zones() (zones []datetext.Zone) {
	for _, t := range d.times {
		zones = append(zones, datetext.ZoneOf(t))
	}
	if d.source == nil {
		return zones
	}
	labels, index := d.source.distinct()
	ofLabel := make([]datetext.Zone, len(labels))
	for k, label := range labels {
		_, ofLabel[k], _ = d.style.ParseZoned(label)
	}
	zones = make([]datetext.Zone, len(index))
	for r, k := range index {
		if k != absent {
			zones[r] = ofLabel[k]
		}
	}
	return zones
}

// setDating notes how the dates of a column were read, if it has any.
func (f *Feature) setDating(d *dating) {
	if d != nil {
		f.Date, f.Order, f.Strays, f.FirstYear = true, d.order, d.nonDates, d.style.FirstYear
	}
}

// TimeColumn returns a column of dates and times. The zero time is a missing value.
func TimeColumn(name string, times []time.Time) Column {
	c := Column{Name: name, Values: make([]float64, len(times)), dated: &dating{times: slices.Clone(times)}}
	for i, t := range times {
		c.Values[i] = unixday.Of(t)
		if t.IsZero() {
			c.Values[i] = math.NaN()
		}
	}
	return c
}

// asSpelled returns c as it was before its dates, amounts or durations were read.
func (c *Column) asSpelled() Column {
	switch {
	case c.dated != nil && c.dated.source != nil:
		return c.dated.source.asSpelled()
	case c.spelled != nil:
		return *c.spelled
	}
	return *c
}

const adviseOrder option.Phrase = "use Options.Dates = DayFirst or Options.Dates = MonthFirst"

// detectDates turns f into dates if its file says that it holds some, or if nine cells in ten are spelled so.
func (d *Dataset) detectDates(f *field, given DateOrder) error {
	if f.dated != nil || !f.mayHoldDates(datetext.Style{Basic: !d.findsTime}) {
		return nil
	}
	labels, index := f.distinct()
	style := f.declared.Dates
	style.Basic = !d.findsTime
	r := readDates(labels, style, given, DetectDates)
	if d.findsTime {
		r = r.withLikeliestCentury(labels, given)
		r.dropTimesAlone(labels)
	}
	nonDates, present := 0, 0
	for _, k := range index {
		if k != absent {
			present++
		}
		if k != absent && math.IsNaN(r.days[k]) {
			nonDates++
		}
	}
	switch {
	case r.conflict >= 0 && given != DetectDates:
		w := f.findWord(labels[r.conflict])
		return option.Errorf("Options.Dates", "column %q has %v, which is no date if Options.Dates is %v", f.Name, w, given)
	case r.conflict >= 0:
		d.warnf(warning.Guess, "column %q was not read as dates, since %v has its day and month in another order than the rest",
			f.Name, f.findWord(labels[r.conflict]))
		return nil
	case 10*nonDates > present || present == 0:
		return nil
	}
	if first := r.style.FirstYear; first != 0 {
		d.warnf(warning.Guess, "column %q has years of two digits, which were read as %d to %d", f.Name, first, first+99)
	}
	d.setDates(f, r, labels, index)
	return nil
}

// mayHoldDates is a quick look at some cells. Numbers from a file pass if they are like 20200131, or are named as dates.
func (c *Column) mayHoldDates(style datetext.Style) bool {
	const looks = 20
	switch {
	case c.declared.Dates != datetext.Style{}:
		return true
	case c.declared.Levels || c.declared.Continuous || !c.fromFile && !c.categorical():
		return false
	}
	namedDate := slices.ContainsFunc(wordsOf(c.Name), isDateWord)
	numbersFit := c.allWithin(1900_00_00, 2101_00_00) || namedDate && c.allWithin(datetext.FirstSerial, datetext.LastSerial)
	seen, fitting := 0, 0
	for i := 0; i < len(c.Values) && seen < looks; i++ {
		label, present := c.label(c.Values[i])
		if !present {
			continue
		}
		seen++
		_, isNumber := celltext.ParseNumber(label)
		if (numbersFit || !isNumber) && style.Accepts(label) {
			fitting++
		}
	}
	return 2*fitting > seen
}

func isDateWord(word string) bool {
	return slices.Contains([]string{"date", "datetime", "timestamp", "when", "day", "month"}, word)
}

// allWithin reports whether every number of c is within a range.
func (c *Column) allWithin(low, high float64) bool {
	if c.declared.Categories { // so that the postcode "45001" is no serial date
		return !slices.ContainsFunc(numbersAmong(c.Categories), func(v float64) bool { return v < low || v > high })
	}
	return c.categorical() || !slices.ContainsFunc(c.Values, func(v float64) bool { return v < low || v > high })
}

// makeDates turns f into the dates that a feature expects.
func (d *Dataset) makeDates(f *field, given DateOrder, feature Feature) error {
	if f.dated != nil && f.dated.style.FirstYear != feature.FirstYear {
		given = cmp.Or(given, f.dated.order)
		f.Column = f.asSpelled()
	}
	if f.dated != nil {
		return nil
	}
	labels, index := f.distinct()
	style := f.declared.Dates
	style.FirstYear = feature.FirstYear
	r := readDates(labels, style, given.forModel(), feature.Order)
	if d.findsTime {
		r.dropTimesAlone(labels)
	}
	bad := slices.IndexFunc(r.days, math.IsNaN)
	if feature.Strays {
		bad = r.conflict
	}
	if bad >= 0 {
		return f.findWord(labels[bad]).notDate(f.Name, 1+slices.Index(index, int32(bad)))
	}
	d.setDates(f, r, labels, index)
	return nil
}

// setDates gives f the dates of its labels, and warns of what was guessed or could not be read.
func (d *Dataset) setDates(f *field, r dateReading, labels []string, index []int32) {
	nonDate := slices.IndexFunc(r.days, math.IsNaN)
	if nonDate >= 0 {
		d.warnf(warning.Missing, "in column %q, what is no date counts as missing, such as %v", f.Name, f.findWord(labels[nonDate]))
	}
	if r.doubt != "" {
		d.warn(r.doubtWarning(f.Name))
	}
	source := f.Column
	dated := &dating{order: r.order, nonDates: nonDate >= 0, source: &source, style: r.style}
	f.Column = Column{Name: f.Name, Values: spread(r.days, index), dated: dated}
}

// notDate reports w in a column that has to hold dates. The row, counted from 1, is used if w has no line.
func (w word) notDate(column string, row int) error {
	reason := option.Messagef("%.60q is not a date (write it as 2020-01-31; %s)", w.text, adviseMissing)
	if datetext.IsDate(w.text) && !datetext.IsTimeAlone(w.text) {
		reason = option.Messagef("%.60q has its day and month in another order than the column was read in (%s)", w.text, adviseOrder)
	}
	return w.cellError(column, row, reason)
}

// A dateReading holds some labels as dates, all in one order.
type dateReading struct {
	days     []float64 // NaN for a label that is no date in that order
	order    DateOrder // DetectDates if no label needs one
	conflict int       // the index of a label that is a date only in the other order, or −1
	doubt    string    // a label that reads both ways, if the order is a guess
	style    datetext.Style
}

// forModel returns the order for a column that a model has as dates, which NoDates cannot turn off.
func (o DateOrder) forModel() DateOrder {
	if o == NoDates {
		return DetectDates
	}
	return o
}

// readDates reads labels in the order that is given or declared, or else in the one that fits more of them.
// If both fit alike, it takes the usual order, or else guesses.
func readDates(labels []string, style datetext.Style, given, usual DateOrder) dateReading {
	declared := DateOrder(style.Order)
	inOrder := func(order DateOrder, known []float64) (r dateReading, fits int) {
		style.Order = datetext.Order(order)
		r = dateReading{days: slices.Clone(known), order: order, conflict: -1, style: style}
		for k, label := range labels {
			if !math.IsNaN(known[k]) {
				continue
			}
			days, ok := style.Parse(label)
			if ok {
				r.days[k] = days
				fits++
			}
		}
		return r, fits
	}
	plain, _ := inOrder(DetectDates, slices.Repeat([]float64{math.NaN()}, len(labels)))
	best, dayFits := inOrder(DayFirst, plain.days)
	other, monthFits := inOrder(MonthFirst, plain.days)
	if dayFits+monthFits == 0 {
		return plain
	}

	order := cmp.Or(declared, given)
	if order == DetectDates && dayFits == monthFits {
		order = usual
	}
	monthLikelier := monthFits > dayFits || monthFits == dayFits && widestGap(other.days) < widestGap(best.days)
	if order == MonthFirst || order == DetectDates && monthLikelier {
		best, other = other, best
	}
	for k, label := range slices.Backward(labels) {
		switch {
		case math.IsNaN(other.days[k]):
		case math.IsNaN(best.days[k]):
			best.conflict = k
		case order == DetectDates && dayFits == monthFits && best.days[k] != other.days[k]:
			best.doubt = label
		}
	}
	return best
}

// withLikeliestCentury reads years of two digits again, if POSIX's rule takes them far into the future, as it does 55.
// The first year is then that after the widest gap.
func (r dateReading) withLikeliestCentury(labels []string, given DateOrder) dateReading {
	const lastLikelyYear, century = 2040, 100
	days := slices.Compact(numeric.SortedPresent(r.days))
	if len(days) == 0 || unixday.Time(days[len(days)-1]).Year() <= lastLikelyYear {
		return r
	}
	first := unixday.Time(days[0]).Year()
	widest := century - (unixday.Time(days[len(days)-1]).Year() - first) // from the last year round to the first
	for i := 1; i < len(days); i++ {
		year := unixday.Time(days[i]).Year()
		if gap := year - unixday.Time(days[i-1]).Year(); gap > widest {
			first, widest = year, gap
		}
	}
	if first < 2000 { // the years run on without a gap, as in a projection
		return r
	}
	style := r.style
	style.FirstYear = first - century
	again := readDates(labels, style, given, DetectDates)
	if slices.Equal(slices.Compact(numeric.SortedPresent(again.days)), days) { // they have four digits
		return r
	}
	return again
}

// dropTimesAlone takes a time without a date for no date, in a column where most cells have one.
func (r dateReading) dropTimesAlone(labels []string) {
	var alone []int
	for k, label := range labels {
		if math.Abs(r.days[k]) < 2 && datetext.IsTimeAlone(label) {
			alone = append(alone, k)
		}
	}
	if 2*len(alone) >= len(labels) {
		return
	}
	for _, k := range alone {
		r.days[k] = math.NaN()
	}
}

// widestGap is smaller for the likelier order: read wrongly, the first of each month becomes 1 to 12 January, and then a gap.
func widestGap(days []float64) float64 { return slices.Max(append(unixday.Gaps(days), 0)) }

func (r dateReading) doubtWarning(column string) Warning {
	return warning.New(warning.Guess, "column %q does not show whether the day or the month comes first, and %.60q was read as %v; %s",
		column, r.doubt, r.order, adviseOrder)
}
