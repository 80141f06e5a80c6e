package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

func panelOf(text string, o Options) (*Panel, error) {
	o.forPanel = true
	t, err := Read(strings.NewReader(text), "f.csv", o)
	if err != nil {
		return nil, err
	}
	return NewPanel(t, o)
}

func mustPanel(t *testing.T, text string, o Options) *Panel {
	t.Helper()
	p, err := panelOf(text, o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func warningsOf(p *Panel) string { return fmt.Sprint(p.Warnings) }

// A timeCase is a way to write the time. The two steps after its last row are want.
type timeCase struct {
	name, header string
	rows         int
	cells        func(i int) string
	want         string
	periods      []int
}

func timeCases() []timeCase {
	start := time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	month := func(i int) time.Time { return time.Date(2020, time.Month(1+i), 1, 0, 0, 0, 0, time.UTC) }
	monthly := func(layout string) func(int) string { return func(i int) string { return month(i).Format(layout) } }
	hour := func(i int) time.Time { return start.Add(time.Duration(i) * time.Hour) }
	// open returns the nth of the times that come so often from the start, and pass a test.
	open := func(every time.Duration, isOpen func(time.Time) bool) func(int) time.Time {
		var times []time.Time
		for t := start; len(times) < 300; t = t.Add(every) {
			if isOpen(t) {
				times = append(times, t)
			}
		}
		return func(n int) time.Time { return times[n] }
	}
	shopDay := open(24*time.Hour, func(t time.Time) bool { return t.Weekday() != time.Sunday })
	marketTime := open(30*time.Minute, func(t time.Time) bool {
		return t.Weekday()%6 != 0 && t.Minute() == 30 && t.Hour() >= 9 && t.Hour() < 16
	})
	summer := time.Date(2024, 3, 31, 1, 0, 0, 0, time.UTC)
	inParis := func(t time.Time) time.Time {
		if t.Before(summer) {
			return t.In(time.FixedZone("CET", 3600))
		}
		return t.In(time.FixedZone("CEST", 7200))
	}
	year, day := []int{12}, []int{24, 168}
	return []timeCase{
		{"years", "Year", 30, func(i int) string { return fmt.Sprint(1990 + i) }, "2020 2021", nil},
		{"years without a name", "a", 30, func(i int) string { return fmt.Sprint(1990 + i) }, "2020 2021", nil},
		{"fractions of years", "time", 36, func(i int) string { return fmt.Sprintf("%.3f", 2020+float64(i)/12) }, "2023 2023.083", year},
		{"202312", "a", 36, monthly("200601"), "202301 202302", year},
		{"2023.12", "a", 35, monthly("2006.01"), "2022.12 2023.01", year},
		{"20234", "quarter", 20, func(i int) string { return fmt.Sprint(20000 + i/4*10 + 1 + i%4) }, "20051 20052", []int{4}},
		{"202352", "a", 52, func(i int) string { return fmt.Sprint(202301 + i) }, "202401 202402", []int{52}},
		{"2023123123", "a", 72, func(i int) string { return hour(i).Format("2006010215") }, "2024030400 2024030401", day},
		{"year and M01", "year,period", 36, monthly("2006,M01"), "2023,1 2023,2", year},
		{"a time with points", "Date,Time", 72, func(i int) string { return hour(i).Format("2006-01-02,15.04.05") },
			"2024-03-04,00:00:00 2024-03-04,01:00:00", day},
		{"days at 23:00", "date", 20, func(i int) string { return hour(24*i + 23).Format(time.DateTime) },
			"2024-03-21 23:00:00 2024-03-22 23:00:00", []int{7, 365}},
		{"2023M12", "period", 36, monthly("2006M01"), "2023-01-01 2023-02-01", year},
		{"year and month", "year,month", 36, monthly("2006,1"), "2023,1 2023,2", year},
		{"a month's name and year", "Month,Year", 36, monthly("Jan,2006"), "2023,1 2023,2", year},
		{"year and quarter", "year,qtr", 20, func(i int) string { return fmt.Sprintf("%d,Q%d", 2000+i/4, 1+i%4) },
			"2005,1 2005,2", []int{4}},
		{"year and week", "year,week", 52, func(i int) string { return fmt.Sprint("2020,", i+1) }, "2020,53 2021,1", []int{52}},
		{"two digits", "Month", 300, func(i int) string { return month(i - 780).Format("Jan-06") }, "1980-01-01 1980-02-01", year},
		{"month ends", "date", 37, func(i int) string { return month(i+1).AddDate(0, 0, -1).Format(time.DateOnly) },
			"2023-02-28 2023-03-31", year},
		{"four weeks", "date", 30, func(i int) string { return start.AddDate(0, 0, 28*i).Format(time.DateOnly) },
			"2026-06-19 2026-07-17", []int{13}},
		{"an offset", "date", 36, func(i int) string { return month(i).Format(time.DateTime) + "+01:00" },
			"2023-01-01 00:00:00+01:00 2023-02-01 00:00:00+01:00", year},
		{"days into summer time", "date", 40, func(i int) string {
			return start.AddDate(0, 0, i).Format("2006-01-02 15:04 ") + inParis(start.AddDate(0, 0, i)).Format("MST")
		}, "2024-04-10 00:00:00 CEST 2024-04-11 00:00:00 CEST", []int{7, 365}},
		{"hours into summer time", "date", 48, func(i int) string { return inParis(hour(700 + i)).Format(time.RFC3339) },
			"2024-04-01 06:00:00+02:00 2024-04-01 07:00:00+02:00", day},
		{"Unix seconds", "a", 48, func(i int) string { return fmt.Sprint(hour(i).Unix()) }, "1709424000 1709427600", day},
		{"Unix milliseconds", "ts", 48, func(i int) string { return fmt.Sprint(hour(i).UnixMilli()) }, "1709424000000 1709427600000", day},
		{"date and time", "Date,Time", 72, func(i int) string { return hour(i).Format("2006-01-02,15:04") },
			"2024-03-04,00:00:00 2024-03-04,01:00:00", day},
		{"four parts", "year,month,day,hour", 24 * 31, func(i int) string { return hour(i - 24).Format("2006,1,2,15") },
			"2024,3,31,0 2024,3,31,1", day},
		{"jitter", "time", 72, func(i int) string { return hour(i).Add(time.Duration(i*i%9-4) * time.Second).Format(time.DateTime) },
			"2024-03-04 00:00:00 2024-03-04 01:00:00", day},
		{"closed Sundays", "date", 25, func(i int) string { return shopDay(i).Format(time.DateOnly) },
			"2024-03-30 2024-04-01", []int{6, 313}},
		{"market hours", "time", 76, func(i int) string { return marketTime(i).Format(time.DateTime) },
			"2024-03-15 15:30:00 2024-03-18 09:30:00", []int{7, 35}},
	}
}

// text has the rows in the given order. The value of each is its number in time, plus a half.
func (c timeCase) text(order []int) string {
	lines := []string{c.header + ",y"}
	for _, i := range order {
		lines = append(lines, fmt.Sprintf("%s,%d.5", c.cells(i), i))
	}
	return strings.Join(lines, "\n")
}

func spellTimes(clock calendar.Clock, moments ...calendar.Moment) string {
	var words []string
	for _, m := range moments {
		words = append(words, strings.Join(clock.Cells(m), ","))
	}
	return strings.Join(words, " ")
}

func TestTheTimeIsFoundInAnyOrder(t *testing.T) {
	for _, c := range timeCases() {
		rising := sequence(c.rows)
		falling, shuffled := slices.Clone(rising), slices.Clone(rising)
		slices.Reverse(falling)
		numeric.Shuffle(rand.New(rand.NewPCG(1, 1)), shuffled)
		for name, order := range map[string][]int{"rising": rising, "falling": falling, "shuffled": shuffled} {
			t.Run(c.name+"/"+name, func(t *testing.T) {
				p := mustPanel(t, c.text(order), Options{})
				s := &p.Series[0]
				wantText(t, spellTimes(p.Clock, s.MomentAt(s.Len(), p.Clock.Grid), s.MomentAt(s.Len()+1, p.Clock.Grid)), c.want)
				values := slices.DeleteFunc(s.Values[0], math.IsNaN) // the hour that summer time leaves out
				wantText(t, fmt.Sprint(p.Clock.Periods(), len(values), slices.IsSorted(values), len(p.Inputs)),
					fmt.Sprint(c.periods, c.rows, true, 0))
				wasSorted := strings.Contains(warningsOf(p), "put in the order")
				if wasSorted != (name != "rising") || !wasSorted && p.Warnings != nil && c.name != "two digits" {
					t.Errorf("the warnings are %s", warningsOf(p))
				}

				// Plain lags find the same.
				d := must(parse(c.text(order), Options{Lags: 2}))
				e := must(NewEncoder(d, Standard))
				clock, next := e.Series.Time, slices.Clone(e.Series.Next)
				if clock == nil {
					t.Fatal("a model with lags has no time")
				}
				first := clock.Read(next)
				wantText(t, fmt.Sprint(next[len(next)-2]), fmt.Sprint(c.rows-1, ".5"))
				e.Advance(next, []float64{0})
				wantText(t, spellTimes(clock.Clock, first, clock.Read(next)), c.want)
				if warnings := fmt.Sprint(d.Summary().Warnings); strings.Contains(warnings, "repeat") {
					t.Errorf("the warnings are %s", warnings)
				}
			})
		}
	}
}

func TestWhatIsNoTime(t *testing.T) {
	for name, cell := range map[string]func(i int) string{
		"month":      func(i int) string { return fmt.Sprint(1 + i%12) }, // it comes round again
		"population": func(i int) string { return fmt.Sprint(2e9 - 1e6*float64(i*i)) },
		"year":       func(i int) string { return fmt.Sprint(1990 + i*i%7) }, // as of a car
	} {
		p := mustPanel(t, timeCase{header: name, cells: cell}.text(sequence(30)), Options{})
		if !strings.Contains(warningsOf(p), "no column tells the time") || !slices.IsSorted(p.Series[0].Values[0]) {
			t.Errorf("%s: the values are %v, with the warnings %s", name, p.Series[0].Values, warningsOf(p))
		}
	}
}

func days(header string, n int, cells func(i int) string) string {
	return timeCase{header: header, cells: func(i int) string {
		return time.Date(2024, 1, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) + cells(i)
	}}.text(sequence(n))
}

func TestRowsWithoutATime(t *testing.T) {
	text := days("date", 30, func(int) string { return "" })
	_, err := panelOf(text+"\n11:34,30.5", Options{})
	wantError(t, err, "line 32", `"11:34"`)
	_, err = panelOf(text+"\n,30.5", Options{})
	wantError(t, err, "line 32", "missing")

	for _, cell := range []string{"11:34", ""} {
		d := must(parse(text+"\n"+cell+",30.5", Options{Lags: 1}))
		s := must(NewEncoder(d, Standard)).Series
		wantText(t, spellTimes(s.Time.Clock, s.Time.Read(s.Next))+fmt.Sprint(s.Next[1:]), "2024-02-01[30.5]")
		if cell != "" {
			wantWarning(t, d, `"11:34"`)
		}
	}
}

func TestGapsRepeatsAndPlans(t *testing.T) {
	p := mustPanel(t, "date,price,y\n2024-01-01,1,10\n2024-01-02,2,20\n2024-01-02,2,30\n2024-01-03,4,\n"+
		"2024-01-04,1,40\n2024-01-05,1,45\n2024-01-07,3,50\n2024-01-08,5,\n", Options{})
	s := p.Series[0]
	wantText(t, fmt.Sprint(s.Values, s.Inputs, s.Planned), "[[10 25 NaN 40 45 NaN 50]] [[1 2 4 1 1 NaN 3 5]] 1")
	for _, want := range []string{"1 row fell on the step of another, such as line 4", "2 steps had no value", "of 1 step, ends at line 8"} {
		if !strings.Contains(warningsOf(p), want) {
			t.Errorf("the warnings %s lack %q", warningsOf(p), want)
		}
	}
}

func TestSeveralSeriesAreNoticed(t *testing.T) {
	text := "shop,month,sales\n"
	for i := range 60 {
		text += fmt.Sprintf("%s,%d-%02d,%d\n", []string{"north", "south"}[i/30], 2020+i%30/12, 1+i%30%12, i*i)
	}
	_, err := panelOf(text, Options{})
	wantError(t, err, `"shop"`, "Options.Group shop")
	wantWarning(t, must(parse(text, Options{Lags: 3})), "Options.Group shop")
	p := mustPanel(t, text, Options{Group: "shop"})
	wantText(t, fmt.Sprint(len(p.Series), p.Series[1].Name(), p.Series[1].Len(), p.Warnings), "2south30 []")
}

func TestInputsOfTheSameRowAreNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	text, level := "High,price,Close\n", 100.0
	for range 100 {
		level += random.NormFloat64()
		price := random.Float64()
		text += fmt.Sprintf("%.2f,%.2f,%.2f\n", level+math.Abs(random.NormFloat64())/2, price, level-price)
	}
	wantWarning(t, must(parse(text, Options{Lags: 2})), `same row's "High", which`)
	if p := mustPanel(t, text, Options{Keep: []string{"High"}}); strings.Contains(warningsOf(p), "same row") {
		t.Errorf("the warnings are %s", warningsOf(p))
	}
}

func TestNewDataGoOnOrStandAlone(t *testing.T) {
	p := mustPanel(t, "year,price,y\n2001,1,10\n2002,3,20\n2003,2,30\n2004,7,\n", Options{})
	for text, want := range map[string]string{
		"year,y\n2004,40":                  "[[10 20 30 40]] [[1 3 2 7]]",
		"year,y\n2003,30\n2002,20":         "[[10 20 30]] [[1 3 2 7]]",
		"year,y\n2003,31":                  "[[10 20 31]] [[1 3 2 7]]",
		"year,price\n2005,9":               "[[10 20 30]] [[1 3 2 7 9]]",
		"year,y\n2002,77\n2003,78":         "[[77 78]] [[NaN NaN]]",
		"year,price,y\n2009,1,5":           "[[5]] [[1]]",
		"Y,Price,Year\n40,8,2004\n,6,2005": "[[10 20 30 40]] [[1 3 2 8 6]]",
	} {
		matched, err := p.Read(strings.NewReader(text), "new.csv", Options{})
		if err != nil {
			t.Fatal(text, err)
		}
		wantText(t, fmt.Sprint(matched.Series[0].Values, matched.Series[0].Inputs), want)
	}
	_, err := p.Read(strings.NewReader("y\n4\n"), "new.csv", Options{})
	wantError(t, err, "new.csv", `"year"`)
	_, err = p.Read(strings.NewReader("year,sales\n2004,4\n"), "new.csv", Options{})
	wantError(t, err, `"y"`)
}

// Stored work knows its data by their fingerprint, so it needs the order that it began with.
func TestFormerKeepsTheReleasedOrder(t *testing.T) {
	d := must(parse("year,y\n2005,5.5\n2004,4.5\n2003,3.5\n2002,2.5\n2001,1.5\n", Options{Lags: 1}))
	wantText(t, fmt.Sprint(targetValues(d), targetValues(d.Former())), "[2.5 3.5 4.5 5.5] [4.5 3.5 2.5 1.5]")
}

func TestNamesOfSeriesAreText(t *testing.T) {
	text := "shop,item,year,y\n"
	for i := range 24 {
		text += fmt.Sprintf("%s,%s,%d,%d\n", []string{"1.1", "1.10", "NA"}[i%3], []string{"07", "7"}[i/3%2], 2000+i/6, i)
	}
	if p := mustPanel(t, text, Options{Group: "shop,item"}); len(p.Series) != 6 || p.Series[3].Name() != "1.10 / 7" {
		t.Errorf("the series are %v", p.Series)
	}
	_, err := panelOf(strings.ReplaceAll(text, ",07,", ",8,"), Options{Group: "shop"})
	wantError(t, err, "Options.Group shop,item")
}

func TestADayKeepsItsStepsWhenTheClocksChange(t *testing.T) {
	for _, change := range []int{3600, -3600} {
		text := "time,hour\n"
		for i := range 200 {
			zone := time.FixedZone("", 7200+change*min(i/90, 1))
			now := time.Date(2024, 3, 1, 0, 30*i, 0, 0, time.FixedZone("", 7200)).In(zone)
			text += fmt.Sprintf("%s,%d.5\n", now.Format(time.RFC3339), now.Hour())
		}
		p := mustPanel(t, text, Options{})
		last := p.Series[0].Len() - 1
		wantText(t, fmt.Sprint(p.Series[0].Values[0][last], p.Warnings), fmt.Sprint(last%48/2, ".5 []"))
	}
}

func TestNewDataKeepToTheCalendar(t *testing.T) {
	p := mustPanel(t, "date,y\n2023-10-01,1\n2023-11-01,2\n2023-12-01,3\n", Options{})
	ends, err := p.Read(strings.NewReader("date,y\n2024-01-31,4\n2024-02-29,5\n"), "new.csv", Options{})
	if err != nil || fmt.Sprint(ends.Series[0].Values, ends.Warnings) != "[[1 2 3 4 5]] []" {
		t.Errorf("the ends of the months gave %v, %v", ends, err)
	}
	_, err = p.Read(strings.NewReader(days("date", 9, func(int) string { return "" })), "new.csv", Options{})
	wantError(t, err, "less than the step of 1 month")
	_, err = panelOf("name,2020,2021,2022,2023\na,1.5,2.5,3.5,4.5\nb,5.5,3.5,2.5,7.5\n", Options{Header: WithHeader})
	wantError(t, err, "reshape")
}

func TestFiscalYearsThatPassForMonthsGetAWarning(t *testing.T) {
	for times, want := range map[string]bool{
		"2000-01 2001-02 2002-03 2003-04 2004-05":                true,
		"2011/12 2010/11 2009/10 2007/08 2006/07":                true,
		"2000-01 2000-02 2000-03 2000-04 2000-05":                false,
		"2000-01 2001-01 2002-01 2003-01 2004-01":                false,
		"2000-01-09 2001-02-09 2002-03-09 2003-04-09 2004-05-09": false,
	} {
		text := "when,y\n"
		for i, cell := range strings.Fields(times) {
			text += fmt.Sprintf("%s,%d\n", cell, i*i)
		}
		table := must(Read(strings.NewReader(text), "t.csv", Options{}))
		panel, err := NewPanel(table, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for kind, warnings := range map[string][]Warning{
			"lags":  must(New(table, Options{Lags: 1})).Summary().Diagnostics,
			"panel": panel.Warnings,
		} {
			if strings.Contains(fmt.Sprint(warnings), "fiscal years") != want {
				t.Errorf("%s, as %s: got the warnings %v", times, kind, warnings)
			}
		}
	}
}
