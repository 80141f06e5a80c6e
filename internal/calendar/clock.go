package calendar

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// A Clock says which columns hold the time of a series, and how it goes on. Without Parts, the rows are simply counted.
type Clock struct {
	Parts []Part `json:"parts,omitzero"`
	Grid
}

// Columns returns the names of the parts.
func (c Clock) Columns() (names []string) {
	for _, part := range c.Parts {
		names = append(names, part.Column)
	}
	return names
}

// HasDates reports whether the moments are times, and not counts.
func (c Clock) HasDates() bool { return len(c.Parts) > 0 && c.Parts[0].Unit != Count }

// Cells spells m for each part: a date as ISO 8601 does, in its zone, and any other as a number.
func (c Clock) Cells(m Moment) []string {
	const timeLayout = time.TimeOnly + ".999"
	cells := make([]string, len(c.Parts))
	for k, v := range Split(c.Parts, m.Days) {
		switch unit := c.Parts[k].Unit; {
		case unit == TimeOfDay:
			cells[k] = unixday.Time(v).Format(timeLayout)
		case unit == YearDotMonth:
			cells[k] = strconv.FormatFloat(v, 'f', 2, 64)
		case unit != Date:
			cells[k] = strconv.FormatFloat(v, 'f', -1, 64)
		case len(c.Parts) == 1 && (m.Zone.Name != "" || !numeric.IsWhole(c.Days) || !numeric.IsWhole(v)):
			cells[k] = m.Time().Format(time.DateOnly+" "+timeLayout) + m.Zone.Suffix()
		default:
			cells[k] = unixday.Time(v).Format(time.DateOnly)
		}
	}
	return cells
}

// Periods returns the lengths in steps of the calendar's cycles that the series may follow, the shortest first.
func (c Clock) Periods() []int {
	var periods []int
	perDay := c.stepsPerDay()
	switch {
	case !c.HasDates() || c.Uneven:
	case perDay > 0:
		perWeek := 7 * perDay
		if c.Open != nil {
			perWeek = len(c.Open)
		}
		periods = []int{perWeek / c.openDays(), perWeek}
		if perDay == 1 {
			periods = append(periods, int(math.Round(daysPerYear/7*float64(perWeek))))
		}
	case c.Months > 0 && 12%c.Months == 0:
		periods = []int{12 / c.Months}
	case c.Days == 7 || c.Days == 14 || c.Days == 28:
		periods = []int{int(daysPerYear / c.Days)}
	}
	return slices.DeleteFunc(slices.Compact(periods), func(period int) bool { return period < 2 })
}

// StepWords names the step, as in "1 hour, without the closed times".
func (c Clock) StepWords() string {
	var words string
	switch {
	case len(c.Parts) == 0:
		return "1 row"
	case !c.HasDates():
		words = fmt.Sprint(numeric.Significant(c.Days, 6))
	case c.Months > 0 && c.Months%12 == 0:
		words = plural.Count(c.Months/12, "year")
	case c.Months > 0:
		words = plural.Count(c.Months, "month")
	default:
		words = durationWords(c.Days)
	}
	switch {
	case c.Uneven:
		return "about " + words
	case c.Open != nil:
		return words + ", without the closed times"
	}
	return words
}

func durationWords(days float64) string {
	length := unixday.Time(days).Sub(unixday.Time(0))
	for _, unit := range []struct {
		name   string
		length time.Duration
	}{{"week", 7 * 24 * time.Hour}, {"day", 24 * time.Hour}, {"hour", time.Hour}, {"minute", time.Minute}} {
		if length%unit.length == 0 {
			return plural.Count(int(length/unit.length), unit.name)
		}
	}
	return length.String()
}
