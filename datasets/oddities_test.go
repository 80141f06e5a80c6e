package datasets

import (
	"fmt"
	"strings"
	"testing"
)

// lines writes a header and n rows.
func lines(header string, n int, row func(i int) string) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for i := range n {
		b.WriteString(row(i) + "\n")
	}
	return b.String()
}

// withColumn is a table of 40 rows whose first column, c, has the given cells in turn.
func withColumn(cells ...string) string {
	return lines("c,a,y", 40, func(i int) string { return fmt.Sprintf("%s,%d.5,%d.5", cells[i%len(cells)], i*7%11, i*5%13) })
}

func numbered(format string, n int) []string {
	cells := make([]string, n)
	for i := range cells {
		cells[i] = fmt.Sprintf(format, 100+3*i)
	}
	return cells
}

func TestOddTables(t *testing.T) {
	oneHot := lines("a,p,q,r", 30, func(i int) string { return fmt.Sprint(i%7, ".5,", []string{"1,0,0", "0,1,0", "0,0,1"}[i%3]) })
	patients := func(name string) string {
		return lines(name+",a,y", 48, func(i int) string { return fmt.Sprintf("P%d,%d.5,%c", i/4, i%5, "pqp"[i/4%3]) })
	}
	for name, c := range map[string]struct {
		text          string
		o             Options
		want, warning string
	}{
		"codes and numbers": {text: withColumn(append(numbered("%d", 30), numbered("KQ %d", 10)...)...), want: "40 [a] [y]", warning: "as free text"},
		"word in a scale": {
			text: strings.Replace(withColumn("3", "4", "6", "8"), "\n8,", "\nturbine,", 1), want: "40 [c a] [y]", warning: `"turbine" on line 5`,
		},
		"amounts":      {text: withColumn("$5", "€6"), want: "40 [a] [y]", warning: `amounts such as "$5" on line 2`},
		"many names":   {text: lines("c,y", 3030, func(i int) string { return fmt.Sprintf("n%d,%d.5", i%1010, i%7) }), want: "3030 [c]", warning: "1010 categories"},
		"category sum": {text: withColumn("mean", "max", "min", "sum"), want: "40 [c a] [y]"},
		"total of names": {
			text: withColumn("p", "q") + "Total,5,7\n", want: "40 [c a] [y]", warning: `skipped 1 row of totals or notes at the end, from line 42`,
		},
		"subtotal":        {text: strings.Replace(withColumn("p", "q"), "\nq,", "\nTotal,", 1), want: "40 [c a]", warning: `line 3 ("Total") may hold`},
		"constant last":   {text: "a,y,z\n1,p,ok\n2,q,ok\n", want: "2 [a] [y]", warning: `"z", is constant, so "y" is the target`},
		"dates last":      {text: "y,z\n1.5,2020-01-31\n2,2020-02-29\n", want: "2 [z] [y]", warning: `"z", holds dates, so "y" is the target`},
		"constant target": {text: "a,y\n1,1.5\n2,1.5\n", want: "2 [a] [y]", warning: `the target "y" is constant`},
		"lone class":      {text: lines("a,y", 30, func(i int) string { return fmt.Sprint(i%4, ",", i == 9) }), want: "30", warning: `only one row`},
		"transposed":      {text: strings.Repeat("1.5,", 20) + "1\n" + strings.Repeat("2.5,", 20) + "2\n", want: "2", warning: "seem to be in columns"},
		"copy in units": {
			text: lines("c,a,y", 30, func(i int) string { return fmt.Sprintf("%.2f,%d,%d.5", float64(i*i)/3, i%4, i*i) }), want: "30", warning: `"c" copies`,
		},
		"copy in labels": {
			text: lines("c,a,y", 30, func(i int) string { return fmt.Sprintf("%d,%d,%c", i%2, i%5, "pq"[i%2]) }), want: "30", warning: `"c" copies`,
		},
		"named identifier":   {text: patients("patient_id"), want: "48 [patient_id a]", warning: "use Options.Group"},
		"telling identifier": {text: patients("c"), want: "48 [c a]", warning: "use Options.Group"},
		"grouped":            {patients("c"), Options{Group: "c"}, "48 [a] [y]", ""},
		"ordinary towns":     {text: withColumn(numbered("t%d", 10)...), want: "40 [c a]"},
		"one-hot inputs":     {text: oneHot, want: "30 [a p q] [r]", warning: "Options.Targets 2,3,4 with Options.Task = Classify"},
		"one-hot target":     {oneHot, Options{Targets: []string{"p", "q", "r"}, Task: Classify}, "30 [a] [class] classify [p q r]", ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := must(parse(c.text, c.o))
			if !strings.HasPrefix(describe(d), c.want) || len(d.inputs[0].Categories) > maxCategories {
				t.Errorf("got %s, want %s", describe(d), c.want)
			}
			wantWarning(t, d, c.warning)
		})
	}
}

func TestAdviceThatHelps(t *testing.T) {
	two := []string{"p", "q"}
	for want, c := range map[string]struct {
		text string
		o    Options
	}{
		"for a time series use Options.Lags":      {text: "y\n1.5\n2.5\n"},
		"several class targets are not supported": {"a,p,q\n1,True,False\n2,True,True\n", Options{Targets: two}},
		"data row 2 marks 2 of them":              {"a,p,q\n1,1,0\n2,1,1\n", Options{Targets: two, Task: Classify}},
		`"oops" is not a number`:                  {text: withColumn(append(numbered("%d.5", 30), "oops")...)},
		"too short for 3 lags":                    {"y\n1\n2\n3\n4\n", Options{Lags: 3}},
		"leave out Options.Split":                 {"y\n1\n2\n3\n4\n", Options{Lags: 1, Split: SplitAtRandom}},
		"both a target and the group":             {"a,y\n1,2\n", Options{Group: "y", Targets: []string{"y"}}},
	} {
		_, err := parse(c.text, c.o)
		wantError(t, err, "f.csv: ", want)
	}
	names := lines("a,y", 30, func(i int) string { return fmt.Sprint(i%3, ",P", i) })
	_, err := parse(names, Options{})
	wantError(t, err, `"y" looks like an identifier`, "Options.Targets", "Options.Keep")
	_, err = parse(lines("a,y", 100, func(i int) string { return fmt.Sprint(i%3, ",", i%60) }), Options{Task: Classify})
	wantError(t, err, "60 classes in only 100 rows", "Options.Task", "Options.Keep")
	d := must(parse(names, Options{Keep: []string{"y"}}))
	wantWarning(t, d, `"y" looks like an identifier`)
	_, _, err = d.Split(0.25, 1)
	wantError(t, err, `"y" looks like an identifier`, "Options.Targets")
}

func TestOneHotTargetsAreFoundInNewData(t *testing.T) {
	o := Options{Targets: []string{"2", "3"}, Task: Classify}
	e := must(NewEncoder(must(parse("1.5 1 0 7\n2.5 0 1 8\n", o)), Standard))
	d := must(matchText(e, "1.5 0 1 7\n2.5 ? ? 8\n"))
	wantText(t, fmt.Sprint(rawRows(d), targetValues(d), rawRows(must(matchText(e, "1.5 9\n")))), "[[1.5 7] [2.5 8]] [1 NaN] [[1.5 9]]")
}

func TestNewDataLoseNoRow(t *testing.T) {
	e := must(NewEncoder(must(parse(withColumn("mean", "sum"), Options{})), Standard))
	for text, want := range map[string]int{
		"c,a\nmean,1\nsum,2\n": 2, "c,a\nmean,1\ntotal,2\n": 2, "name,c,a\nx,mean,1\nTotal,sum,2\n": 2,
		"a,c\n1,mean\nTotal,\n": 1, "c,a\nmean,1\nSource: us\n": 1,
	} {
		rows, _, err := scanText(e, text)
		if matched := must(matchText(e, text)).Len(); len(rows) != want || matched != want {
			t.Errorf("%q: scanned %d rows and matched %d, want %d (%v)", text, len(rows), matched, want, err)
		}
	}
	wantText(t, fmt.Sprint(targetValues(must(matchText(e, "c,a,y\nmean,1,2\nTotal,1,2\n")))), "[2 NaN]")

	// Blank rows are kept within the sample that the reader looks at first, and beyond it.
	filled := strings.Repeat("sum,1\n", 400)
	rows, _, err := scanText(e, "c,a\n,\n"+filled+",\n,\nmean,2\n,\n")
	wantText(t, fmt.Sprint(len(rows), rows[:2], rows[400:], err), "404 [[NaN NaN] [1 1]] [[1 1] [NaN NaN] [NaN NaN] [0 2]] <nil>")
}

func TestFarInputsGetOneWarning(t *testing.T) {
	e := must(NewEncoder(must(parse("a,b,y\n10,1,.5\n20,2,.7\n", Options{})), Standard))
	for text, want := range map[string]string{
		"a,b\n29,0\n1,3\n":         "[]",
		"a,b\n15,1\n31,9\n15,-5\n": `[inputs lie far outside the training range in 2 rows, where a prediction is a guess: "a" is 31 in data row 2, and was from 10 to 20]`,
	} {
		_, warnings, _ := scanText(e, text)
		wantText(t, fmt.Sprint(warnings, must(matchText(e, text)).Summary().Warnings), want+" "+want)
	}
}
