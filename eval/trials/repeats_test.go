package trials

import (
	"math"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

func TestThePageGoesByTheMeanOfRepeats(t *testing.T) {
	r := &Report{Variables: []external.Variable{{Name: "x", High: 9}}}
	for _, row := range [][2]float64{{1, 0}, {2, 3}, {1, 8}, {2, math.NaN()}} {
		r.Trials = append(r.Trials, metaheur.Trial{X: row[:1], Outcome: metaheur.Outcome{Value: row[1]}})
	}
	var page strings.Builder
	if err := r.WriteHTML(t.Context(), &page); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(page.String(), "The best value is 3, from trial 2.") || r.Trials[0].Value != 0 {
		t.Errorf("the luckiest trial won, or the report was changed: %v", r.Trials)
	}
}
