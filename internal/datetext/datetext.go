// Package datetext reads the usual spellings of a date or a time, as days since 1970-01-01 00:00 UTC.
//
// Every spelling is first rounded to a millisecond, so that the same moment always gives the same number.
package datetext

import (
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// An Order says how 01/02/2020 is read. A datasets.DateOrder converts to an Order, so they come in its order.
type Order int

// The orders. With NoOrder, such a date is not read.
const (
	NoOrder Order = iota
	DayFirst
	MonthFirst
)

// An Epoch is the day from which a workbook counts.
type Epoch int

// The epochs.
const (
	NoEpoch Epoch = iota
	Excel1900
	Excel1904
)

// A Style is what is known of the dates in a column.
type Style struct {
	Order  Order
	Epoch  Epoch  // of the cells that are numbers
	Layout string // for package time; a cell that does not fit it may have any usual spelling

	// FirstYear is the first of the hundred that two digits stand for. 0 means UsualFirstYear.
	FirstYear int
	// Basic leaves out 2020M01 and the names of zones, which only make a column one of dates where time orders the rows.
	Basic bool
}

// Parse reads a cell. One without a zone is taken as UTC, and a time without a date as on the first day.
func (s Style) Parse(cell string) (days float64, ok bool) {
	days, _, ok = s.ParseZoned(cell)
	return days, ok
}

// ParseZoned is Parse, and also returns the cell's zone.
func (s Style) ParseZoned(cell string) (days float64, zone Zone, ok bool) {
	if strings.Contains(s.Layout, zoneField) {
		days, zone, ok = parseZonedLayout(s.Layout, cell)
		if ok {
			return days, zone, true
		}
	} else if s.Layout != "" {
		t, err := time.Parse(s.Layout, cell)
		if err == nil {
			return unixday.Of(t), ZoneOf(t), true
		}
	}
	days, ok = s.ParseSerial(cell)
	if ok {
		return days, Zone{}, true
	}
	wall, zone, ok := s.parseText(cell)
	if !ok && !s.Basic {
		wall, zone, ok = s.parseWithZoneName(cell)
	}
	return unixday.Of(wall.Add(-time.Duration(zone.Offset) * time.Second)), zone, ok
}

// IsDate reports whether cell is a date of a basic spelling, in either order.
func IsDate(cell string) bool { return Style{Basic: true}.Accepts(cell) }

// Accepts reports whether cell is a date in either order.
func (s Style) Accepts(cell string) bool {
	s.Order = DayFirst
	_, dayFirst := s.Parse(cell)
	s.Order = MonthFirst
	_, monthFirst := s.Parse(cell)
	return dayFirst || monthFirst
}

// A number that no workbook declares a date can be one only within these, which are in 1954 and 2119.
const (
	FirstSerial = 20_000
	LastSerial  = 80_000
)

// ParseSerial reads a spreadsheet's number of days. Without an Epoch, it counts from 1900.
func (s Style) ParseSerial(cell string) (days float64, ok bool) {
	const (
		unixIn1900, unixIn1904 = 25569, 24107
		falseLeapDay           = 60 // Excel counts 29 February 1900
		endOfYear9999          = 2958466
	)
	if len(cell) > 4 && cell[4] == '-' { // spares the usual date a failed conversion
		return 0, false
	}
	serial, ok := celltext.ParseNumber(cell)
	likely := FirstSerial <= serial && serial <= LastSerial
	if !ok || serial < 0 || serial >= endOfYear9999 || s.Epoch == NoEpoch && !likely {
		return 0, false
	}
	switch {
	case serial < 1: // a time of day
		days = serial
	case s.Epoch == Excel1904:
		days = serial - unixIn1904
	case serial < falseLeapDay:
		days = serial + 1 - unixIn1900
	default:
		days = serial - unixIn1900
	}
	return unixday.Of(unixday.Time(days)), true
}

// javaFields maps the fields of Java's SimpleDateFormat, the longest first, to those of package time.
var javaFields = strings.NewReplacer(
	"yyyy", "2006", "yy", "06", "y", "2006", "MMMM", "January", "MMM", "Jan", "MM", "01", "M", "1", "dd", "02", "d", "2",
	"DDD", "002", "EEEE", "Monday", "EEE", "Mon", "HH", "15", "H", "15", "hh", "03", "h", "3", "mm", "04", "m", "4",
	"ss", "05", "s", "5", "SSS", "000", "a", "PM", "XXX", "Z07:00", "XX", "Z0700", "X", "Z07", "Z", "-0700",
)

// JavaStyle returns the style of a pattern such as dd/MM/yyyy, as ARFF declares it.
func JavaStyle(pattern string) Style {
	parts := strings.Split(pattern, "'")
	for i := 0; i < len(parts); i += 2 { // the others are quoted text
		parts[i] = javaFields.Replace(parts[i])
	}
	s := Style{Layout: strings.Join(parts, ""), Order: MonthFirst}
	if strings.Index(pattern, "d") < strings.Index(pattern, "M") {
		s.Order = DayFirst
	}
	return s
}

// ZonedJavaStyle is JavaStyle, and also knows z, the name of a zone.
func ZonedJavaStyle(pattern string) Style {
	parts := strings.Split(pattern, "'")
	for i := 0; i < len(parts); i += 2 {
		parts[i] = javaZones.Replace(parts[i])
	}
	return JavaStyle(strings.Join(parts, "'"))
}

var javaZones = strings.NewReplacer("zzzz", zoneField, "zzz", zoneField, "zz", zoneField, "z", zoneField)
