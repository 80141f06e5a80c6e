package datetext

import (
	"fmt"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// Package time writes each spelling, and so is the reference for reading it.
func TestEverySpellingGivesTheSameNumber(t *testing.T) {
	const day = 24 * time.Hour
	rapid.Check(t, func(t *rapid.T) {
		moment := time.UnixMilli(rapid.Int64Range(0, 3e12).Draw(t, "ms")).UTC()
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "zone"))
		for _, c := range []struct {
			layout string
			unit   time.Duration
			order  Order
		}{
			{"2006-01-02", day, NoOrder}, {"2006/1/2", day, NoOrder}, {"20060102", day, NoOrder}, {"2006-Jan-02", day, NoOrder},
			{"02/01/2006", day, DayFirst}, {"2.1.2006", day, DayFirst}, {"02-01-06", day, DayFirst}, {"1/2/06", day, MonthFirst},
			{"2 Jan 2006", day, NoOrder}, {"02-Jan-06", day, NoOrder}, {"Monday, January 2, 2006", day, NoOrder}, {"02Jan2006", day, NoOrder},
			{"2006-01-02 15:04", time.Minute, NoOrder}, {"1/2/2006 3:04:05 PM", time.Second, MonthFirst},
			{"2006-01-02T15:04:05.000Z07:00", time.Millisecond, NoOrder}, {"20060102T150405Z0700", time.Second, NoOrder},
			{time.RFC1123Z, time.Second, NoOrder}, {"2006-01-02 15:04:05 UTC", time.Second, NoOrder},
		} {
			want := moment.Truncate(c.unit)
			written := want
			if len(c.layout) > 19 && c.unit < day && c.layout[len(c.layout)-1] == '0' {
				written = want.In(zone)
			}
			cell := written.Format(c.layout)
			got, ok := Style{Order: c.order}.Parse(cell)
			if !ok || got != float64(want.UnixMilli())/86_400_000 {
				t.Fatalf("%q is %v, %t; want %v", cell, unixday.Time(got), ok, want)
			}
		}
		// A workbook stores 17 digits of the days since 30 December 1899, or since 1 January 1904.
		for epoch, start := range map[Epoch]time.Time{
			Excel1900: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), Excel1904: time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC),
		} {
			got, ok := Style{Epoch: epoch}.Parse(fmt.Sprint(moment.Sub(start).Hours() / 24))
			if !ok || got != unixday.Of(moment) {
				t.Fatalf("epoch %d: got %v, want %v", epoch, unixday.Time(got), moment)
			}
		}
	})
}

func TestPeriodsTimesAndPatterns(t *testing.T) {
	for _, c := range []struct {
		style      Style
		cell, want string
	}{
		{cell: "2001-02", want: "2001-02-01"}, {cell: "02/2001", want: "2001-02-01"}, {cell: "Sept 2001", want: "2001-09-01"},
		{cell: "Jan-68", want: "2068-01-01"}, {cell: "Jan-69", want: "1969-01-01"}, {cell: "3rd of May 2020", want: "2020-05-03"},
		{cell: "2020-Q3", want: "2020-07-01"}, {cell: "2009-W01-1", want: "2008-12-29"}, {cell: "2009-W53-7", want: "2010-01-03"},
		{cell: "12:30 AM", want: "1970-01-01 00:30:00"}, {cell: "43831", want: "2020-01-01"},
		{Style{Epoch: Excel1900}, "1", "1900-01-01"}, {Style{Epoch: Excel1900}, "61", "1900-03-01"},
		{Style{Epoch: Excel1904}, "0.5", "1970-01-01 12:00:00"},
		{JavaStyle("yy/dd/MM"), "20/01/02", "2020-02-01"}, {JavaStyle("yyyy"), "1999", "1999-01-01"},
		{JavaStyle("dd/MM/yyyy"), "1/2/2020", "2020-02-01"}, {JavaStyle("yyyyMMdd'T'HH"), "20200201T07", "2020-02-01 07:00:00"},
	} {
		days, ok := c.style.Parse(c.cell)
		if !ok || unixday.Format(days) != c.want {
			t.Errorf("%q is %s, %t; want %s", c.cell, unixday.Format(days), ok, c.want)
		}
	}
}

func TestOtherCellsAreNoDates(t *testing.T) {
	for _, cell := range []string{
		"", "May", "14-Oct", "10-12", "1.2.10", "2020", "2020.01", "2020-13", "2021-02-29", "25:00", "2:1", "lot 0 b", "-2020-01-01",
		"555-01-1234", "192.168.1.1", "2020-01-01 10:00 foo", "13:00 PM", "2020-Q5", "1,2,2020",
	} {
		if days, ok := (Style{Order: DayFirst}).Parse(cell); ok {
			t.Errorf("%q was read as %s", cell, unixday.Format(days))
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, cell := range []string{"2020-01-31T10:15:00.5+01:00", "31/01/20 9:05 pm", "Jan 31st, 2020", "2020-W05-3", "43831.5"} {
		f.Add(cell, "dd/MM/yyyy'T'HH")
	}
	f.Fuzz(func(t *testing.T, cell, pattern string) {
		for _, style := range []Style{{Order: DayFirst}, {Order: MonthFirst, Epoch: Excel1904}, JavaStyle(pattern)} {
			days, ok := style.Parse(cell)
			if year := unixday.Time(days).Year(); !ok || year < 1000 || year > 2999 {
				continue
			}
			again, ok := Style{}.Parse(unixday.Format(days))
			if !ok || again != days || math.IsNaN(days) {
				t.Errorf("%q is %v, and its spelling %q is %v", cell, days, unixday.Format(days), again)
			}
		}
	})
}
