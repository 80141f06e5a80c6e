package celltext

import (
	"math"
	"strings"
	"testing"
)

func TestNotations(t *testing.T) {
	dollars, euros := Notation{Unit: "$", Mark: Point}, Notation{Unit: "€", Mark: Comma}
	percent, hours, minutes := Notation{Unit: Percent, Mark: Point}, Notation{Unit: Hours}, Notation{Unit: Minutes}
	refused := math.NaN()
	for _, c := range []struct {
		Notation
		cell string
		want float64
	}{
		{dollars, "$-1,200.50", -1200.5}, {dollars, "$ (7)", -7}, {dollars, "1,200", 1200},
		{dollars, "1$2", refused}, {dollars, "$5-$9", refused}, {dollars, "€5", refused},
		{dollars, "$", refused}, {dollars, "($-5)", refused},
		{euros, "1.200,5 €", 1200.5}, {euros, "1.2 €", refused},
		{percent, "57.1%", 0.571}, {percent, "%5", 0.05}, {percent, "5", refused}, {percent, "5%%", refused},
		{hours, "1:30", 5400}, {hours, "-100:00:01.25", -360001.25},
		{hours, "1:30.5", refused}, {hours, "1:60", refused}, {hours, "1:5", refused},
		{minutes, "1:30,5", 90.5}, {minutes, "1:00:00", 3600}, {minutes, "+1:30", refused}, {minutes, "1:00:00:00", refused},
		{Notation{}, "5", refused},
	} {
		got, ok := c.Parse(c.cell)
		if ok == math.IsNaN(c.want) || ok && got != c.want {
			t.Errorf("%q in %v is %v, %v; want %v", c.cell, c.Notation, got, ok, c.want)
		}
	}
}

func FuzzNotation(f *testing.F) {
	f.Add("$1,200.50|($3)|x", 0.5)
	f.Add("59:30|1:02:10.5", 94235.125)
	f.Fuzz(func(t *testing.T, text string, seconds float64) {
		words := strings.Split(text, "|")
		n := FindNotation(words, UnknownMark)
		v, ok := n.Parse(n.Example(words))
		if ok != (n != Notation{}) || math.IsNaN(v) && ok || math.IsInf(v, 0) {
			t.Errorf("%q have the notation %v, whose example is %v, %v", words, n, v, ok)
		}
		if math.Abs(seconds) < 1e9 {
			v, ok := Notation{Unit: Hours}.Parse(FormatDuration(seconds))
			if !ok || math.Abs(v-seconds) > 0.00051 {
				t.Errorf("%v s is spelled %s, which is read as %v", seconds, FormatDuration(seconds), v)
			}
		}
	})
}
