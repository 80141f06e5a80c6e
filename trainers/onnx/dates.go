package onnx

import (
	"math"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// origin returns the day that a column of dates is counted from, in days since 1970, and 0 for any other column.
// It is the day of the training median: counted from 1970, a float32 would be minutes out.
func origin(f datasets.Feature) float64 {
	if !f.Date {
		return 0
	}
	return math.Floor(f.Fill)
}

// fromOrigin returns f for values that are counted from its origin.
func fromOrigin(f datasets.Feature) datasets.Feature {
	start := origin(f)
	f.Fill -= start
	if f.Limit == 0 && f.Spread == 0 { // otherwise the offset is one from Fill
		f.Offset -= start
	}
	return f
}

// cycles returns the sine and the cosine for each cycle of a column of dates. A cosine is the sine of a quarter turn later.
func (g *graph) cycles(raw string, column int, f datasets.Feature) string {
	var periods, phases []float64
	for _, period := range f.Cycles {
		phase := math.Mod(origin(f), period) / period
		periods = append(periods, period, period)
		phases = append(phases, phase, phase+0.25)
	}
	days := g.columns(raw, column)
	turns := g.op("Div", days, g.vector(periods...))
	turns = g.op("Sub", turns, g.op("Floor", turns))
	angles := g.op("Mul", g.op("Add", turns, g.vector(phases...)), g.vector(2*math.Pi))
	return g.op("Where", g.op("IsNaN", days), g.vector(0), g.op("Sin", angles))
}

func spellOrigin(f datasets.Feature) string {
	if !f.Date {
		return ""
	}
	return time.Date(1970, time.January, 1+int(origin(f)), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}
