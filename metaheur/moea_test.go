package metaheur_test

import (
	"slices"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

func TestTheDefaultReachesKnownFronts(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes twenty whole runs")
	}
	for _, c := range []struct {
		suite, function string
		most            float64
	}{{"zdt", "1", 0.003}, {"zdt", "4", 0.003}, {"dtlz", "2", 0.035}, {"uf", "1", 0.06}} {
		functions, err := suites.Load(c.suite, []string{c.function}, suites.Options{})
		if err != nil {
			t.Fatal(err)
		}
		f := functions[0]
		var scores []float64
		for seed := range uint64(5) {
			var values [][]float64
			for _, p := range minimizeFront(t, f.Problem, nil, metaheur.Settings{Seed: seed, Workers: 1}).Front {
				values = append(values, p.Values)
			}
			scores = append(scores, f.Front.IGDPlus(values))
		}
		slices.Sort(scores)
		if scores[2] > c.most {
			t.Errorf("%s: the IGD+ is %.4f", f.Name, scores)
		}
	}
}
