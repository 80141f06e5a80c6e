package traits_test

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestAPointerHasTheTraitsOfItsAlgorithm(t *testing.T) {
	for _, c := range []struct {
		name                        string
		a                           metaheur.Algorithm
		gradient, residuals, newton bool
	}{
		{"a value", metaheur.Adam{}, true, false, false},
		{"a pointer", &metaheur.Adam{}, true, false, false},
		{"a pointer to the defaults", &metaheur.DFGN{}, false, true, true},
		{"other parameters", must(metaheur.Parse("dfgn:k=3")), false, true, false},
		{"nothing declared", &metaheur.GWO{}, false, false, false},
		{"a chain", must(metaheur.Parse("adam+lbfgs")), false, false, false},
		{"a nil pointer", (*metaheur.Adam)(nil), false, false, false},
		{"nil", nil, false, false, false},
	} {
		got := traits.Of(c.a)
		if got.NeedsGradient != c.gradient || got.NeedsResiduals != c.residuals || got.TakesNewtonStep != c.newton {
			t.Errorf("%s has %+v", c.name, got)
		}
	}
}

func must(a metaheur.Algorithm, err error) metaheur.Algorithm {
	if err != nil {
		panic(err)
	}
	return a
}

func TestAPopulationThatNoStageUsesWarns(t *testing.T) {
	p := metaheur.Problem{
		Lower: []float64{-1}, Upper: []float64{2},
		Func:     func(x []float64) float64 { return x[0] * x[0] },
		Gradient: func(dst, x []float64, _ []int) { dst[0] = 2 * x[0] },
	}
	for name, want := range map[string]int{"adam": 1, "lbfgs": 1, "de": 0, "de+adam": 0} {
		for population, want := range map[int]int{8: want, 0: 0} {
			settings := metaheur.Settings{Evaluations: 100, Population: population}
			res, err := metaheur.Minimize(t.Context(), p, must(metaheur.Parse(name)), settings)
			if err != nil || len(res.Warnings) != want || len(warning.Without(res.Warnings, warning.Ignored)) > 0 {
				t.Errorf("%s with a population of %d gave %v and the warnings %v", name, population, err, res.Warnings)
			}
		}
	}
}
