package suites

import (
	"bytes"
	"encoding/json"
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

var pagmoFile = flag.String("pagmo", "testdata/pagmo.jsonl", "what testdata/pagmo.cpp printed")

// A pagmoCase is a function's values at some points, or else the hypervolume of some values.
type pagmoCase struct {
	Suite, Function string
	Shift           bool
	Points, Values  [][]float64
	Reference       []float64
	Hypervolume     float64
}

func TestAgainstPagmo(t *testing.T) {
	data, err := os.ReadFile(*pagmoFile)
	if err != nil {
		t.Fatal(err)
	}
	functions, volumes := map[string]bool{}, 0
	for line := range bytes.Lines(data) {
		var c pagmoCase
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		if c.Suite == "" {
			c.checkHypervolume(t)
			volumes++
			continue
		}
		f := loadOne(t, c.Suite, c.Function, Options{Dim: len(c.Points[0]), Shift: c.Shift})
		c.checkValues(t, f)
		functions[f.Name] = true
	}
	if len(functions) != len(everyFrontFunction(t)) || volumes == 0 {
		t.Errorf("the file has only %d functions and %d hypervolumes", len(functions), volumes)
	}
}

func (c pagmoCase) checkValues(t *testing.T, f Function) {
	if !slices.Equal(f.Problem.Lower, c.Points[0]) || !slices.Equal(f.Problem.Upper, c.Points[1]) {
		t.Errorf("%s: the box is from %v to %v", f.Name, f.Problem.Lower, f.Problem.Upper)
	}
	for i, x := range c.Points {
		got := valuesAt(f, x)
		if !floats.EqualApprox(got, c.Values[i], 1e-12) {
			t.Errorf("%s in %d dimensions, point %d: got %v, want %v", f.Name, len(x), i, got, c.Values[i])
		}
	}
}

func (c pagmoCase) checkHypervolume(t *testing.T) {
	got := pareto.Hypervolume(c.Values, c.Reference)
	if !(math.Abs(got-c.Hypervolume) <= 1e-9) {
		t.Errorf("%d points in %d objectives: got the hypervolume %v, want %v", len(c.Values), len(c.Reference), got, c.Hypervolume)
	}
}
