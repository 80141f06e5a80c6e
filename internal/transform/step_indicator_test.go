package transform

import (
	"math"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

func TestWhichColumnsGetAnIndicator(t *testing.T) {
	const rows = 20
	columns := []struct {
		Feature
		firstGap, gaps int
		want           bool
	}{
		{Feature{Name: "complete"}, 0, 0, false},
		{Feature{Name: "four gaps"}, 0, 4, false},
		{Feature{Name: "five gaps"}, 0, 5, true},
		{Feature{Name: "the same gaps"}, 0, 5, false},
		{Feature{Name: "as many other gaps"}, 1, 5, true},
		{Feature{Name: "four values"}, 0, 16, false},
		{Feature{Name: "category", Categories: []string{"a"}}, 2, 6, false},
		{Feature{Name: "lag", Lag: 1}, 3, 6, false},
	}
	table := Table{Rows: rows, Row: func(dst []float64, i int) {
		for j, c := range columns {
			dst[j] = 0
			if i >= c.firstGap && i < c.firstGap+c.gaps {
				dst[j] = math.NaN()
			}
		}
	}}
	for _, v := range []versions.Version{2, 3} {
		var inputs []Feature
		for _, c := range columns {
			inputs = append(inputs, c.Feature)
		}
		table.Defaults = v
		Extend(inputs, table)
		for j, c := range columns {
			if want := c.want && v == 3; inputs[j].Indicator != want {
				t.Errorf("version %d, %s: the indicator is %v", v, c.Name, inputs[j].Indicator)
			}
		}
	}
}
