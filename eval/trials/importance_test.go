package trials

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

func mustMeasure(t *testing.T, r Report) importance {
	t.Helper()
	m, err := r.measureImportance(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func shareOf(m importance, variables ...int) (sum float64) {
	for _, s := range m.shares {
		if slices.Contains(variables, s.variable) {
			sum += s.value
		}
	}
	return sum
}

func TestACrowdNearTheBestDoesNotMakeEveryVariableMatter(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	r := Report{Variables: unitVariables(8)}
	r.Variables[5] = external.Variable{Name: "rate", Low: 1e-9, High: 1, Log: true}
	for i := range 2000 {
		width := 1.0
		if i >= 70 {
			width = math.Pow(10, -1-5*rnd.Float64())
		}
		x := make([]float64, 8)
		for j := range x {
			x[j] = 0.4 + width*(rnd.Float64()-0.4)
		}
		value := math.Hypot(x[2]-0.4, x[5]-0.4)
		x[5] = math.Pow(1e-9, 1-x[5])
		r.Trials = append(r.Trials, trial(value, x...))
	}
	m := mustMeasure(t, r)
	if shareOf(m, 2, 5) < 0.9 || shareOf(m, 2) < 0.25 || shareOf(m, 5) < 0.25 {
		t.Errorf("got %+v", m)
	}
}

func TestAChoiceMattersThoughMostTrialsHaveTheBest(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	r := Report{Variables: append(unitVariables(3), external.Variable{Name: "kind", Choices: []string{"a", "b", "c"}})}
	for i := range 40 {
		choice := []int{0, 2, 1, 1, 1, 1, 1, 1}[i%8]
		value := []float64{3, 0, 2}[choice] + 0.05*rnd.NormFloat64()
		r.Trials = append(r.Trials, trial(value, rnd.Float64(), rnd.Float64(), rnd.Float64(), float64(choice)))
	}
	if m := mustMeasure(t, r); shareOf(m, 3) < 0.9 || m.r2 < closeFit {
		t.Errorf("got %+v", m)
	}
}

func TestNoiseAndFewTrialsGetNoShares(t *testing.T) {
	for n, want := range map[int]string{8: "too few trials", 40: "no better than their mean"} {
		rnd := rand.New(rand.NewPCG(1, 2))
		r := Report{Variables: unitVariables(3)}
		for range n {
			r.Trials = append(r.Trials, trial(rnd.NormFloat64(), rnd.Float64(), rnd.Float64(), rnd.Float64()))
		}
		if m := mustMeasure(t, r); m.shares != nil || !strings.Contains(m.whyNone, want) {
			t.Errorf("%d trials: got %+v", n, m)
		}
	}
	fair := importance{trials: 35, r2: 0.8, shares: []share{{0, 1}}}
	if fair.doubt(3) != "" || fair.doubt(8) == "" {
		t.Errorf("35 trials should do for 3 variables, and not for 8")
	}
}

func TestEqualValuesShareARank(t *testing.T) {
	if got, want := ranks([]float64{5, math.Inf(1), 5, -1}), []float64{1.5, 3, 1.5, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestALogVariableIsModelledOnItsOwnScale(t *testing.T) {
	if got := position(external.Variable{Low: 1e-4, High: 1, Log: true}, 1e-3); math.Abs(got-0.25) > 1e-12 {
		t.Errorf("one decade of four is at %v", got)
	}
}
