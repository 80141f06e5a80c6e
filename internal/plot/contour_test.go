package plot

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestOutlinesEncloseTheRegionAboveALevel(t *testing.T) {
	for name, c := range map[string]struct {
		z        func(x, y float64) float64
		outlines int
		area     float64
	}{
		"disc":     {func(x, y float64) float64 { return 1 - math.Hypot(x, y) }, 1, math.Pi},
		"hole":     {func(x, y float64) float64 { return math.Hypot(x, y) - 1 }, 2, 24 - math.Pi},
		"triangle": {func(x, y float64) float64 { return x + y - 3.01 }, 1, 1.99 * 1.99 / 2},
		"strips":   {func(x, _ float64) float64 { return math.Abs(x) - 1.55 }, 2, 2 * 0.45 * 6},
		"nothing":  {func(_, _ float64) float64 { return -1 }, 0, 0},
	} {
		s := Surface{X: floats.Span(make([]float64, 41), -2, 2), Y: floats.Span(make([]float64, 51), -3, 3)}
		for i, x := range s.X {
			s.Z = append(s.Z, nil)
			for _, y := range s.Y {
				s.Z[i] = append(s.Z[i], c.z(x, y))
			}
		}
		outlines, area := s.outlines(0), 0.0
		for _, outline := range outlines {
			for i, a := range outline { // the shoelace formula, in which a hole is negative
				b := outline[(i+1)%len(outline)]
				area += (a.x*b.y - b.x*a.y) / 2
			}
		}
		if len(outlines) != c.outlines || math.Abs(area-c.area) > 0.02 {
			t.Errorf("%s: %d outlines enclose %v, want %d and %v", name, len(outlines), area, c.outlines, c.area)
		}
	}
}

func TestBandsLieBetweenRoundLevels(t *testing.T) {
	levels, bar := bands("z", []float64{3, 47}, 600)
	if !slices.Equal(levels, []float64{5, 10, 15, 20, 25, 30, 35, 40, 45}) || len(bar.colours) != 10 || bar.ticks[1] != (Tick{Value: 0.2, Label: "10"}) {
		t.Errorf("the levels are %v, and the bar %v", levels, bar)
	}
	if levels, bar := bands("z", []float64{3, 3}, 600); len(levels) != 0 || len(bar.colours) != 1 || bar.ticks[0].Label != "3.00" {
		t.Errorf("a flat surface has the levels %v, and the bar %v", levels, bar)
	}
}
