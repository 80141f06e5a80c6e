package plot

import (
	"strings"
	"testing"

	gonumplot "gonum.org/v1/plot"
)

func labels(ticks []Tick) string {
	var all []string
	for _, tick := range ticks {
		all = append(all, tick.Label)
	}
	return strings.Join(all, ", ")
}

func TestCalendarMarksRoundDates(t *testing.T) {
	const newYear2024 = 19723
	for want, span := range map[string][2]float64{
		"1 Jan 06:00, 1 Jan 12:00, 1 Jan 18:00": {0.1, 0.9},
		"2024-01-08, 2024-01-15, 2024-01-22":    {1, 22},
		"2024-01, 2024-04, 2024-07, 2024-10":    {0, 350},
		"1940, 1960, 1980, 2000, 2020":          {-33_000, 0},
	} {
		if got := labels(Calendar("", newYear2024+span[0], newYear2024+span[1], 300).Ticks); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLongLabelsGetFewerTicks(t *testing.T) {
	var axis gonumplot.Axis
	NewScale([]float64{910, 1340}, false).Apply(&axis, 9, 28)
	if got := labels(axis.Tick.Marker.Ticks(0, 1)); got != "1000, 1100, 1200, 1300" {
		t.Errorf("got %s", got)
	}
	NewScale([]float64{1e9 + 0.2, 1e9 + 9.8}, false).Apply(&axis, 9, 28)
	if got := labels(axis.Tick.Marker.Ticks(0, 1)); got != "1000000002, , 1000000006, " {
		t.Errorf("far from zero, got %s", got)
	}
}

func TestTicksAreEvenAndAlike(t *testing.T) {
	for want, span := range map[string][]float64{
		"10, 30, 100":               {9, 250},
		"1e5, 3e5, 1e6, 3e6, 1e7":   {9e4, 2e7},
		"1e-6, 1e-4, 1e-2, 1e0":     {2e-7, 50},
		"0.01, 0.1, 1, 10":          {0.005, 20},
		"20.5, 21.0, 21.5, 22.0":    {20.4, 22.2},
		"0, 5e6, 1e7, 1.5e7":        {0, 1.6e7},
		"-2e-5, 0, 2e-5, 4e-5":      {-3e-5, 5e-5},
		"1742000, 1744000, 1746000": {1741000, 1747900},
	} {
		var axis gonumplot.Axis
		NewScale(span, true).Apply(&axis, 6, 80)
		if got := labels(axis.Tick.Marker.Ticks(0, 1)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
