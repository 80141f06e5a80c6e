package datasets

import (
	"fmt"
	"strings"
	"testing"
)

func TestARunNumberIsKeptWithAWarning(t *testing.T) {
	const counted, shuffled = "1 2 3 4 5 6 7 8 9 10 11 12 13", "9 4 12 1 7 13 2 10 5 3 11 8 6"
	for _, c := range []struct {
		name, cells string
		options     Options
		warns       bool
	}{
		{name: "Run", cells: "1 2 3 4 5 6 7 8", warns: true},
		{name: "RunOrder", cells: "5 2 8 1 7 3 6 4", warns: true},
		{name: "Exp. No.", cells: "101 102 104 105 108 109", warns: true},
		{name: "Std Order", cells: counted + " 15 16 17 18 19 20 21 22", warns: true},
		{name: "Trial", cells: "1 2 NA 4 5 6", warns: true},
		{name: "Run", cells: "R1 R2 R3 R4 R5 R6", warns: true},
		{name: "Versuch", cells: shuffled, warns: true},
		{name: "Run", cells: counted, options: Options{Keep: []string{"Run"}}},
		{name: "Run", cells: counted, options: Options{Split: SplitByTime}},
		{name: "Run", cells: "1 1 2 2 3 3 4 4"},
		{name: "Run", cells: "10 25 31 47 52 68"},
		{name: "Run time", cells: "5 2 8 1 7 3 6 4"},
		{name: "dose", cells: "1 2 3 4 5 6 7 8 9 10"},
		{name: "day", cells: counted},
		{name: "age", cells: "21 22 23 24 25 26 27 28 29 30 31 32 33"},
	} {
		text := c.name + ",a,y\n"
		for i, cell := range strings.Fields(c.cells) {
			text += fmt.Sprintf("%s,%d.5,%d.25\n", cell, i%3, i*i%7)
		}
		d := must(parse(text, c.options))
		wantText(t, d.Inputs()[0], c.name)
		want := ""
		if c.warns {
			want = fmt.Sprintf("column %q seems to number the runs", c.name)
		}
		if c.options.Split == SplitByTime {
			want = "no column tells the time"
		}
		wantWarning(t, d, want)
	}
}
