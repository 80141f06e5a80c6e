// Package unixday converts dates as tables and models hold them: in days since 1970-01-01 00:00 UTC, to a millisecond.
package unixday

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// SecondsPerDay leaves out leap seconds, as Unix time does.
const SecondsPerDay = 24 * 60 * 60

const millisPerDay = 1000 * SecondsPerDay

// Of returns t as a number of days.
func Of(t time.Time) float64 { return float64(t.Round(time.Millisecond).UnixMilli()) / millisPerDay }

// Time is the inverse of Of.
func Time(days float64) time.Time {
	return time.UnixMilli(int64(math.Round(days * millisPerDay))).UTC()
}

// Format spells a date as ISO 8601 does, with no more of its time than it has.
func Format(days float64) string {
	const withTime = "2006-01-02 15:04:05.999"
	return strings.TrimSuffix(Time(days).Format(withTime), " 00:00:00")
}

// Gaps returns the times between the different dates, from the first to the last.
func Gaps(days []float64) []float64 {
	sorted := slices.Compact(numeric.SortedPresent(days))
	for i := 1; i < len(sorted); i++ {
		sorted[i-1] = sorted[i] - sorted[i-1]
	}
	return sorted[:max(len(sorted)-1, 0)]
}

// AddMonths returns a day of the month that is so many months after a date, at the same time. A shorter month gives its last day.
func AddMonths(days float64, months, day int) float64 {
	t := Time(days)
	first := t.AddDate(0, months, 1-t.Day())
	length := first.AddDate(0, 1, -1).Day()
	return Of(first.AddDate(0, 0, min(day, length)-1))
}

// WeekStart returns the Monday of an ISO week. The first week is the one with 4 January.
func WeekStart(year, week int) time.Time {
	fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC)
	sinceMonday := (int(fourth.Weekday()) + 6) % 7
	return fourth.AddDate(0, 0, 7*(week-1)-sinceMonday)
}
