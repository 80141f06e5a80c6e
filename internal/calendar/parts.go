// Package calendar holds the time of a series: how some columns make up a moment, and which moment follows another.
package calendar

import (
	"math"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

const (
	secondsPerDay = unixday.SecondsPerDay
	daysPerYear   = 365.2425
	daysPerMonth  = daysPerYear / 12
)

// A Moment is a time in days since 1970-01-01 00:00 UTC, with the zone that it was given in. Days is NaN if it is unknown.
type Moment struct {
	Days float64       `json:"days"`
	Zone datetext.Zone `json:"zone,omitzero"`
}

// wall returns m as the clocks of its zone show it.
func (m Moment) wall() float64 { return m.Days + float64(m.Zone.Offset)/secondsPerDay }

// Time returns m in its zone.
func (m Moment) Time() time.Time {
	if m.Zone == (datetext.Zone{}) {
		return unixday.Time(m.Days)
	}
	return unixday.Time(m.Days).In(time.FixedZone(m.Zone.Name, m.Zone.Offset))
}

// A Unit says what the numbers of a column mean.
type Unit string

// The units of a column that can stand alone, or come first.
const (
	Date         Unit = "date" // days since 1970, with any time of day
	Year         Unit = "year" // with any fraction, as R writes 1949.083
	YearMonth    Unit = "yyyymm"
	YearDotMonth Unit = "yyyy.mm"
	YearQuarter  Unit = "yyyyq"
	YearWeek     Unit = "yyyyww"
	DateHour     Unit = "yyyymmddhh"
	UnixSeconds  Unit = "unix-seconds"
	UnixMillis   Unit = "unix-milliseconds"
	Count        Unit = "count" // of steps, with no calendar
)

// The units of the columns that may follow.
const (
	Quarter   Unit = "quarter"
	Month     Unit = "month"
	Week      Unit = "week"
	Day       Unit = "day"
	Hour      Unit = "hour"
	Minute    Unit = "minute"
	TimeOfDay Unit = "time" // as a share of a day
)

// A Part is one of the columns that make up the time.
type Part struct {
	Column string `json:"column"`
	Unit   Unit   `json:"unit"`
}

// Join returns the days since 1970 for a value of each part. It is NaN if one is missing, or outside its unit's range.
func Join(parts []Part, values []float64) float64 {
	var days float64
	for k, part := range parts {
		days = part.Unit.addTo(days, values[k])
		if math.IsNaN(days) {
			break
		}
	}
	return days
}

// Fits reports whether v is in the range of u.
func (u Unit) Fits(v float64) bool {
	within := func(low, high float64) bool { return low <= v && v <= high }
	counts := func(low, high float64) bool { return within(low, high) && numeric.IsWhole(v) }
	if p, isPacked := packings[u]; isPacked {
		return !math.IsNaN(p.unpack(v))
	}
	switch u {
	case Year:
		return within(1000, 2999)
	case UnixSeconds:
		return within(1e8, 1e10)
	case UnixMillis:
		return within(1e11, 1e13)
	case Quarter:
		return counts(1, 4)
	case Month:
		return counts(1, 12)
	case Week:
		return counts(1, 53)
	case Day:
		return counts(1, 366) // of the year, if there is no month
	case Hour:
		return counts(0, 24)
	case Minute:
		return counts(0, 59)
	case TimeOfDay:
		return within(0, 1)
	}
	return numeric.IsFinite(v)
}

// addTo refines the time of the parts before u by its value.
func (u Unit) addTo(days, v float64) float64 {
	if p, isPacked := packings[u]; isPacked {
		return p.unpack(v)
	}
	if !u.Fits(v) {
		return math.NaN()
	}
	switch u {
	case Year:
		return yearStart(v)
	case UnixSeconds:
		return v / secondsPerDay
	case UnixMillis:
		return v / 1000 / secondsPerDay
	case Quarter:
		return monthStart(unixday.Time(days).Year(), 3*int(v)-2)
	case Month:
		return monthStart(unixday.Time(days).Year(), int(v))
	case Week:
		return unixday.Of(unixday.WeekStart(unixday.Time(days).Year(), int(v)))
	case Day:
		return days + v - 1
	case Hour:
		return days + v/24
	case Minute:
		return days + v/(24*60)
	}
	return days + v
}

func monthStart(year, month int) float64 {
	return unixday.Of(time.Date(year, time.Month(month), 1, 0, 0, 0, 0, time.UTC))
}

// yearStart takes a fraction for the month that it lies in.
func yearStart(year float64) float64 {
	const rounding = 0.1 // 1949.08 is February
	whole, fraction := math.Modf(year)
	return monthStart(int(whole), 1+int(12*fraction+rounding))
}

// Split is the inverse of Join.
func Split(parts []Part, days float64) []float64 {
	t := unixday.Time(days)
	values := make([]float64, len(parts))
	var joined float64 // of the parts so far
	for k, part := range parts {
		isLast := k == len(parts)-1
		rest := float64(t.Sub(unixday.Time(joined)))
		switch u := part.Unit; {
		case packings[u].units != nil:
			values[k] = packings[u].pack(days)
		case u == Count:
			values[k] = numeric.Significant(days, 12)
		case u == Date && isLast:
			values[k] = unixday.Of(t)
		case u == Date:
			values[k] = math.Floor(unixday.Of(t))
		case u == Year && isLast:
			values[k] = numeric.Significant(float64(t.Year())+float64(t.Month()-1)/12, 7)
		case u == Year && parts[k+1].Unit == Week:
			year, _ := t.ISOWeek()
			values[k] = float64(year)
		case u == Day:
			values[k] = 1 + math.Floor(rest/float64(24*time.Hour))
		case u == TimeOfDay:
			values[k] = rest / float64(24*time.Hour)
		default:
			values[k] = u.of(t)
		}
		joined = part.Unit.addTo(joined, values[k])
	}
	return values
}

// of returns the value of a unit that does not depend on the other parts.
func (u Unit) of(t time.Time) float64 {
	switch u {
	case UnixSeconds:
		return float64(t.UnixMilli()) / 1000
	case UnixMillis:
		return float64(t.UnixMilli())
	case Quarter:
		return float64((t.Month() + 2) / 3)
	case Month:
		return float64(t.Month())
	case Week:
		_, week := t.ISOWeek()
		return float64(week)
	case Hour:
		return float64(t.Hour())
	case Minute:
		return float64(t.Minute())
	}
	return float64(t.Year())
}

// LabelValue returns the value of a part that is spelled as a label, such as March, Q1 or the time 18.00.00. Any other is infinite.
func LabelValue(label string) float64 {
	if v, ok := celltext.ParseNumber(label); ok {
		return v
	}
	if n, ok := datetext.Ordinal(label); ok {
		return float64(n)
	}
	if t, err := time.Parse("15.04.05", label); err == nil {
		return float64(t.Sub(t.Truncate(24*time.Hour))) / float64(24*time.Hour)
	}
	return math.Inf(1)
}
