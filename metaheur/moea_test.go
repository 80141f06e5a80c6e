package metaheur_test

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

func TestTheDefaultReachesKnownFronts(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes a dozen whole runs")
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
		// The median of five runs is good as soon as three are.
		var good, bad []float64
		for seed := uint64(0); len(good) < 3 && len(bad) < 3; seed++ {
			var values [][]float64
			for _, p := range minimizeFront(t, f.Problem, nil, metaheur.Settings{Seed: seed, Workers: 1}).Front {
				values = append(values, p.Values)
			}
			score := f.Front.IGDPlus(values)
			if score <= c.most {
				good = append(good, score)
			} else {
				bad = append(bad, score)
			}
		}
		if len(good) < 3 {
			t.Errorf("%s: three runs have an IGD+ of %.4f", f.Name, bad)
		}
	}
}
