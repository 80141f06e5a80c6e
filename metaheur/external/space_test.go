package external

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func axisOf(t *testing.T, text string) axis {
	t.Helper()
	v, err := ParseVariable(text)
	if err != nil {
		t.Fatal(err)
	}
	return newAxis(v.spec())
}

func TestALogScaleGivesBackWhatItWasGiven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := math.Exp(rapid.Float64Range(-600, 600).Draw(t, "low"))
		high := low * rapid.Float64Range(2, 1e9).Draw(t, "ratio")
		integer := high > 2 && rapid.Bool().Draw(t, "integer")
		a := newAxis(Variable{Low: low, High: high, Log: true, Integer: integer}.spec())
		lower, upper := a.bounds()
		given := a.Nearest(low * math.Pow(high/low, rapid.Float64Range(0.01, 0.99).Draw(t, "given")))
		a.remember(given)
		least, greatest := a.Ends()
		for _, x := range []float64{least, greatest, given} {
			if got := a.value(a.snap(a.coordinate(x))); got != x {
				t.Fatalf("%v came back as %v", x, got)
			}
		}
		z := a.snap(rapid.Float64Range(lower, upper).Draw(t, "z"))
		x := a.value(z)
		if x != a.Nearest(x) || a.snap(z) != z || a.coordinate(x) != z || z < lower || z > upper {
			t.Fatalf("%v is at %v in [%v, %v], and snaps to %v", x, z, lower, upper, a.snap(z))
		}
		if beyond := a.coordinate(math.Nextafter(greatest, math.Inf(1))); a.snap(beyond) == beyond {
			t.Fatal("a value beyond the range passes for its end")
		}
	})
}

func TestEveryWholeNumberAndChoiceHasItsShare(t *testing.T) {
	for text, want := range map[string][2]float64{
		"n=0.2..3.7:int":  {0.5, 3.5},
		"n=1..8:int:log":  {math.Log(0.5), math.Log(8.5)},
		"kind=a/b/c":      {-0.5, 2.5},
		"fixed=5":         {0, 0},
		"x=-1..2":         {-1, 2},
		"rate=0.1..1:log": {math.Log(0.1), 0},
	} {
		if lower, upper := axisOf(t, text).bounds(); [2]float64{lower, upper} != want {
			t.Errorf("%s is searched from %v to %v, want %v", text, lower, upper, want)
		}
	}
}

func TestNumbersInOrderAreNoCategories(t *testing.T) {
	for text, want := range map[string]bool{
		"n=16/32/64": false, "n=1/0.1/1e-2": false, "n=32/16/64": true, "n=1/2/many": true,
		"n=a/b": true, "n=a": false, "n=1..3:int": false,
	} {
		var p metaheur.Problem
		(&space{axes: []axis{axisOf(t, text)}}).setBox(&p)
		if p.Categorical[0] != want {
			t.Errorf("%s: Categorical is %v", text, p.Categorical[0])
		}
	}
}

func TestRoundingForPeople(t *testing.T) {
	for text, pairs := range map[string][]float64{
		"x=0..1":           {0.123456, 0.123, 0.2996, 0.3},
		"x=20..80":         {33.333, 33.3},
		"x=0..50000":       {12345.6, 12300},
		"x=0.12345..1":     {0.12346, 0.12345},
		"x=1e-5..1:log":    {1.23456e-4, 1.23e-4, 0.98765, 0.988},
		"x=100..101:log":   {100.4567, 100.46},
		"x=1..1000000:int": {123456, 123456},
	} {
		a := axisOf(t, text)
		for pair := range slices.Chunk(pairs, 2) {
			if got := a.round(pair[0]); got != pair[1] || a.round(got) != got {
				t.Errorf("%s: %v is rounded to %v, want %v", text, pair[0], got, pair[1])
			}
		}
	}
}
