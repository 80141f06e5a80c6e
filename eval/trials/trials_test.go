package trials

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

func unitVariables(n int) (variables []external.Variable) {
	for j := range n {
		variables = append(variables, external.Variable{Name: columnName(j), High: 1})
	}
	return variables
}

func trial(value float64, x ...float64) metaheur.Trial {
	return metaheur.Trial{X: x, Outcome: metaheur.Outcome{Value: value}}
}

func TestBestIsTheFrontOfTheLeastViolation(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		r := Report{Variables: unitVariables(1), Maximize: rnd.IntN(2) == 0}
		objectives := 1 + rnd.IntN(3)
		for range rnd.IntN(12) {
			values := make([]float64, objectives)
			for k := range values {
				values[k] = []float64{rnd.Float64(), rnd.Float64(), rnd.Float64(), math.NaN()}[rnd.IntN(4)]
			}
			outcome := metaheur.Outcome{Value: values[0], Values: values, Constraints: []float64{float64(rnd.IntN(4) - 1)}}
			r.Trials = append(r.Trials, metaheur.Trial{X: []float64{1.2 * rnd.Float64()}, Outcome: outcome})
		}
		got, err := r.Best()
		slices.Sort(got)
		if want := bestByPairs(r); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v, want %v of %v", got, err, want, r.Trials)
		}
	}
}

func bestByPairs(r Report) (best []int) {
	counts := func(t metaheur.Trial) bool { return t.X[0] <= 1 && !slices.ContainsFunc(t.Values, math.IsNaN) }
	for i, t := range r.Trials {
		beats := func(other metaheur.Trial) bool {
			mine, theirs := max(t.Constraints[0], 0), max(other.Constraints[0], 0)
			dominates := pareto.Dominates(other.Values, t.Values)
			if r.Maximize {
				dominates = pareto.Dominates(t.Values, other.Values)
			}
			return counts(other) && (theirs < mine || theirs == mine && dominates)
		}
		if counts(t) && !slices.ContainsFunc(r.Trials, beats) {
			best = append(best, i)
		}
	}
	return best
}

func TestTrialsThatDoNotFitTheVariablesAreRefused(t *testing.T) {
	variables := []external.Variable{{Name: "k", Choices: []string{"a", "b"}}}
	twoValues := metaheur.Trial{X: []float64{0}, Outcome: metaheur.Outcome{Values: []float64{1, 2}}}
	for _, bad := range []metaheur.Trial{trial(1), trial(1, 2), trial(1, 0.5), trial(1, math.NaN()), twoValues} {
		r := Report{Variables: variables, Trials: []metaheur.Trial{trial(1, 0), bad}}
		if _, err := r.Best(); err == nil {
			t.Errorf("%v is accepted", bad)
		}
	}
}

func TestOnlyWildOutliersAreOffTheScale(t *testing.T) {
	for _, c := range []struct {
		values []float64
		kept   int
	}{
		{[]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 12}, 10},
		{[]float64{1, 2, 3, 4, 5, 6, 7, 8, 1e9, 2e9}, 8},
		{[]float64{1e-8, 1e-6, 1e-4, 1e-2, 1, 1e3}, 6},
		{[]float64{1e-8, 1e-6, 1e-4, 1e-2, 1, 1e300}, 5},
		{[]float64{0.9, 0.8, 0.7, 0.6, 0.5, -999}, 5},
		{[]float64{900, 90, 9, 3, 1, -999}, 5},
		{[]float64{1, 1e9}, 2},
	} {
		if got := withoutOutliers(c.values); len(got) != c.kept {
			t.Errorf("of %v, %v are kept", c.values, got)
		}
	}
}

var scriptOrBadPath = regexp.MustCompile(`<script| d="[^"]*(NaN|Inf)`)

func TestThePageKeepsTextAsTextAndDrawsAnyValue(t *testing.T) {
	const hostile = `</svg><script>&"`
	variables := []external.Variable{
		{Name: hostile, Low: 1e-300, High: 1e300, Log: true},
		{Name: "k" + hostile, Choices: []string{hostile, "\x1b[0m"}},
	}
	for _, values := range [][]float64{{}, {math.NaN()}, {math.Inf(-1), math.Inf(1)}, {0, 0}, {-1e308, 1e308, 5e-324, math.NaN()}} {
		for objectives := 1; objectives <= 2; objectives++ {
			r := Report{Variables: variables, Name: hostile, Command: hostile, Warnings: []string{hostile}}
			for i, v := range values {
				outcome := metaheur.Outcome{Value: v, Values: []float64{v, -v}[:objectives]}
				r.Trials = append(r.Trials, metaheur.Trial{X: []float64{1, float64(i % 2)}, Outcome: outcome})
			}
			var b strings.Builder
			if err := r.WriteHTML(t.Context(), &b); err != nil {
				t.Fatal(values, err)
			}
			if found := scriptOrBadPath.FindString(b.String()); found != "" {
				t.Errorf("the page of %v with %d objectives has %s", values, objectives, found)
			}
		}
	}
}
