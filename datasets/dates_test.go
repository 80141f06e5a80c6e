package datasets

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// firstDates spells the first input of some rows.
func firstDates(rows [][]float64) string {
	var spelled []string
	for _, row := range rows[:min(len(rows), 2)] {
		spelled = append(spelled, unixday.Format(row[0]))
	}
	return fmt.Sprint(spelled)
}

func TestOneColumnHasOneOrder(t *testing.T) {
	for name, c := range map[string]struct {
		cells         []string
		order         DateOrder
		want, warning string
	}{
		"day first":   {[]string{"01/02/2020", "13/02/2020"}, DetectDates, "[2020-02-01 2020-02-13]", ""},
		"month first": {[]string{"01/02/2020", "02/13/2020"}, DetectDates, "[2020-01-02 2020-02-13]", ""},
		"monthly":     {[]string{"11/01/2020", "12/01/2020", "01/01/2021"}, DetectDates, "[2020-11-01 2020-12-01]", "Options.Dates = DayFirst"},
		"told":        {[]string{"11/01/2020", "12/01/2020", "01/01/2021"}, DayFirst, "[2020-01-11 2020-01-12]", ""},
		"compact":     {[]string{"20200131", "20191231"}, DetectDates, "[2020-01-31 2019-12-31]", ""},
		"stray":       {append(numbered("2%d-01-01", 19), "soon"), DetectDates, "[2100-01-01 2103-01-01]", `such as "soon" on line 21`},
		"both orders": {[]string{"13/01/2020", "14/01/2020", "01/15/2020"}, DetectDates, "", `"01/15/2020" on line 4 has its day and month`},
		"off":         {[]string{"2020-01-31", "2020-02-01"}, NoDates, "", ""},
		"amounts":     {[]string{"43831", "43900"}, DetectDates, "", ""},
		"ranges":      {[]string{"10-19", "14-Oct", "Oct-14"}, DetectDates, "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := must(parse(withColumn(c.cells...), Options{Dates: c.order}))
			got := ""
			if d.inputs[0].dated != nil {
				got = firstDates(rawRows(d))
			}
			wantText(t, got, c.want)
			wantWarning(t, d, c.warning)
		})
	}
	serials := must(parse("sale date,y\n43831,1.5\n43900.5,2.5\n", Options{}))
	wantText(t, firstDates(rawRows(serials)), "[2020-01-01 2020-03-10 12:00:00]")
	_, err := parse(withColumn("13/02/2020", "01/02/2020"), Options{Dates: MonthFirst})
	wantError(t, err, `"13/02/2020" on line 2`, "Options.Dates")
}

func TestNewDatesFollowTheFileAndThenTheModel(t *testing.T) {
	e := must(NewEncoder(must(parse(withColumn("01/13/2020", "02/01/2020"), Options{})), Standard))
	for text, want := range map[string]string{
		"c,a\n01/02/2020,1\n":               "[2020-01-02]",
		"c,a\n2020-01-02,1\nTotal,1\n":      "[2020-01-02]",
		"01/02/2020,1\n":                    "[2020-01-02]",
		"c,a\n01/02/2020,1\n13/02/2020,1\n": "[2020-02-01 2020-02-13]",
		"c,a\n1 Feb 2020,1\n43863,1\n":      "[2020-02-01 2020-02-02]",
	} {
		rows, _, err := scanText(e, text)
		wantText(t, fmt.Sprint(firstDates(rows), err, firstDates(rawRows(must(matchText(e, text))))), want+"<nil>"+want)
	}
	for text, want := range map[string]string{"c,a\n2020-01-01,1\nsoon,1\n": "not a date", "c,a\n01/13/2020,1\n13/01/2020,1\n": "another order"} {
		_, _, scanErr := scanText(e, text)
		_, matchErr := matchText(e, text)
		wantError(t, scanErr, `line 3, column "c"`, want)
		wantError(t, matchErr, `line 3, column "c"`, want)
	}
}

func TestDatesBecomeATrendAndTheCyclesOfTheirSpan(t *testing.T) {
	start := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	encoder := func(n int, step time.Duration) *Encoder {
		times := make([]time.Time, n)
		for i := range times {
			times[i] = start.Add(time.Duration(i) * step)
		}
		table := &Table{Columns: []Column{TimeColumn("when", times), {Name: "y", Values: floats.Span(make([]float64, n), 0, 1)}}}
		return must(NewEncoder(must(New(table, Options{})), Standard))
	}
	const h = time.Hour
	for want, e := range map[string]*Encoder{
		"[]": encoder(20, 8766*h), "[365.2425]": encoder(30, 730*h), "[7]": encoder(300, 24*h),
		"[365.2425 7]": encoder(600, 24*h), "[1]": encoder(100, h), "[365.2425 7 1]": encoder(2000, 6*h),
	} {
		wantText(t, fmt.Sprint(e.Inputs[0].Cycles), want)
	}

	// Thirteen quarter days have a mean of 1.5 days and a deviation of √14/4, and 18:00 is three quarters of a turn.
	e := encoder(13, 6*h)
	got := make([]float64, e.Width())
	e.Encode(got, []float64{18262 + 1.75})
	if want := []float64{0.25 / (0.25 * math.Sqrt(14)), -1, 0}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
	e.Encode(got, []float64{math.NaN()})
	wantText(t, fmt.Sprint(got), "[0 0 0]")
}

func TestAModelWithoutDatesStillGetsTheirText(t *testing.T) {
	text := withColumn("2020-01-31", "2020-02-29")
	undated, dated := must(parse(text, Options{Dates: NoDates})), must(parse(text, Options{}))
	aligned := must(must(NewEncoder(undated, Standard)).Align(dated))
	wantText(t, fmt.Sprint(rawRows(aligned)), fmt.Sprint(rawRows(undated)))
	rows := []int{3, 1}
	wantText(t, must(dated.Subset(rows)).Former().Fingerprint(), must(undated.Subset(rows)).Fingerprint())
}

func TestWhatTrainingPassedOverDoesNotStopAPrediction(t *testing.T) {
	e := must(NewEncoder(must(parse(withColumn(append(numbered("13/01/2%d", 19), "soon")...), Options{})), Standard))
	const text = "c,a\nlater,1\n"
	rows, _, err := scanText(e, text)
	wantText(t, fmt.Sprint(rows, err, rawRows(must(matchText(e, text)))), "[[NaN 1]] <nil> [[NaN 1]]")

	rows, _, err = scanText(e, "c,a\n"+strings.Repeat("2020-01-01,1\n", 20_000)+"01/02/2020,1\n")
	if err != nil || firstDates(rows[20_000:]) != "[2020-02-01]" {
		t.Errorf("an order that is first needed beyond the sample is not the model's: %v", err)
	}
}
