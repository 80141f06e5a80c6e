package dates

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

func TestUsualStep(t *testing.T) {
	for want, cells := range map[string][]string{
		"2020-02-29":          {"2019-10-31", "2019-11-30", "2019-12-31", "2020-01-31"},
		"2021-03-28":          {"2020-12-28", "2021-01-28", "2021-02-28"},
		"2021-01-01":          {"2020-Q1", "2020-Q2", "2020-Q3", "2020-Q4"},
		"2020-03-25":          {"2020-01-01", "2020-01-29", "2020-02-26"},
		"2020-01-02 00:10:00": {"2020-01-01 23:10", "2020-01-01 23:30", "2020-01-01 23:50"},
		"2020-01-20": {
			"2020-01-06", "2020-01-07", "2020-01-08", "2020-01-09", "2020-01-10", "2020-01-13", "2020-01-14", "2020-01-15", "2020-01-16", "2020-01-17",
		},
	} {
		days := make([]float64, len(cells))
		for i, cell := range cells {
			days[i], _ = datetext.Style{}.Parse(cell)
		}
		step := UsualStep(days)
		if got := unixday.Format(step.After(days[len(days)-1])); got != want || step.Misses(days) != 0 {
			t.Errorf("after %v comes %s, with %d misses; want %s", cells, got, step.Misses(days), want)
		}
	}
}
