package report

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func verdictOf(t *testing.T, r *eval.Results) string {
	t.Helper()
	return strings.Join(mustAnalyse(t, r).verdict(), "\n")
}

func TestTheFirstOnEveryProblemBeatsTheSecondAmongMany(t *testing.T) {
	r := build(functions(numbered("p", 29)...), numbered("a", 7), 1, func(p, a, _ int) float64 { return float64((p + 1) * (a + 1)) })
	checkHolds(t, verdictOf(t, r), "a0 is significantly better than every other")
	if c := mustAnalyse(t, r).shown().overall.of(1); c.P != math.Ldexp(1, -28) || c.normalScore() < 5.8 || c.normalScore() > 6 {
		t.Errorf("the second has the test %+v, and z = %v", c, c.normalScore())
	}
}

func TestAFurtherEntrantChangesNoPairsPValue(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		problems := functions(numbered("p", rapid.IntRange(1, 9).Draw(rt, "problems"))...)
		problems[0].Function = rapid.Bool().Draw(rt, "function")
		score := rapid.SampledFrom([]float64{0, 1, 2, 3, 5, 80, math.Inf(1), math.NaN()})
		all := build(problems, numbered("a", 4), 2, func(_, _, _ int) float64 { return score.Draw(rt, "score") })
		fewer := *all
		fewer.Algorithms = all.Algorithms[:3]
		pValues := func(r *eval.Results) (values []float64) {
			a := mustAnalyse(t, r)
			pairs := slices.Clone(a.overallPairs)
			for _, p := range a.problems {
				pairs = append(pairs, p.pairs...)
			}
			for _, c := range pairs {
				if !c.has(3) {
					values = append(values, c.P)
				}
			}
			return values
		}
		if with, without := pValues(all), pValues(&fewer); !slices.Equal(with, without) {
			rt.Errorf("%v with it, and %v without", with, without)
		}
	})
}

func TestTheTestsAcrossProblemsAreSciPys(t *testing.T) {
	type pair struct {
		Statistic, P float64
		Holm         float64 `json:"p_holm"`
	}
	var reference struct {
		Campaigns []struct {
			Scores [][][]float64
			Pairs  []pair
		}
	}
	data, err := os.ReadFile("../stats/testdata/reference.json")
	if err != nil || json.Unmarshal(data, &reference) != nil || len(reference.Campaigns) == 0 {
		t.Fatal("no reference values:", err)
	}
	for _, c := range reference.Campaigns {
		problems, algorithms := functions(numbered("p", len(c.Scores))...), numbered("a", len(c.Scores[0]))
		r := build(problems, algorithms, len(c.Scores[0][0]), func(p, a, run int) float64 { return c.Scores[p][a][run] })
		var file strings.Builder
		var got struct{ Pairs []pair }
		if err := mustAnalyse(t, r).writeJSON(&file); err != nil || json.Unmarshal([]byte(file.String()), &got) != nil {
			t.Fatal(err, file.String())
		}
		same := func(x, y pair) bool {
			return x.Statistic == y.Statistic && scalar.EqualWithinRel(x.P, y.P, 1e-9) && scalar.EqualWithinRel(x.Holm, y.Holm, 1e-9)
		}
		if !slices.EqualFunc(got.Pairs, c.Pairs, same) {
			t.Errorf("got %v, want %v", got.Pairs, c.Pairs)
		}
	}
}

func TestSignedRanksTable(t *testing.T) {
	// a1 − a0 is −1, 0, 3, 4, … 8: seven ranks, of which a1 has the least.
	gains := []float64{-1, 0, 3, 4, 5, 6, 7, 8}
	r := build(functions(numbered("p", 8)...), numbered("a", 2), 1, func(p, a, _ int) float64 { return 10 + float64(a)*gains[p] })
	a := mustAnalyse(t, r)
	checkHolds(t, textOf(a.signedRanksTable(a.shown())), "\na1 7 27 1 0.031 0.031 +\n")
}

func TestRoundingAtTheOptimumIsNoDifference(t *testing.T) {
	for _, c := range []struct {
		optimum, better, worse float64
		differ                 bool
	}{
		{263.8958433764684, -5.7e-14, -2.8e-14, false},
		{263.8958433764684, 0, 1.1e-13, false},
		{2300, 315.2441021855657, 315.2441021855661, false},
		{263.8958433764684, 0, 2e-9, true},
		{0, 1e-200, 1.000001e-200, true},
		{2.7e-12, 0, 1e-20, true},
	} {
		problems := functions("p")
		problems[0].Optimum = c.optimum
		r := build(problems, numbered("a", 2), 10, func(_, a, _ int) float64 { return []float64{c.better, c.worse}[a] })
		if verdict := verdictOf(t, r); strings.Contains(verdict, "significantly") != c.differ || strings.Contains(verdict, "share") == c.differ {
			t.Errorf("%+v: %s", c, verdict)
		}
		checkHolds(t, strings.Join(mustAnalyse(t, r).summaryRows()[2], ","), ","+celltext.Format(c.worse)+",")
	}
}

func TestTheVerdictSaysWhoLeadsAwayFromTheOrigin(t *testing.T) {
	problems := functions("f", "g", "h")
	r := build(problems, []string{"eegwo", "de"}, 1, func(p, a, _ int) float64 { return float64((p/2 + a) % 2) })
	if verdict := verdictOf(t, r); strings.Contains(verdict, "origin") {
		t.Error(verdict)
	}
	problems[0].Central, problems[1].Central = true, true
	checkHolds(t, verdictOf(t, r), "EEGWO ranks first over 3 problems.\nOn 2 of the 3 problems", "-bias",
		"Without the 2 problems at the origin or the centre, DE ranks first on h.")
}

func TestBudgetsThatDoNotCompare(t *testing.T) {
	for _, c := range []struct {
		entrants string
		scope    trainers.Scope
		want     string
	}{
		{"gwo,gwo:search=neurons,de", trainers.Whole, "random:search=neurons as a control"},
		{"gwo,gwo:search=whole", trainers.Neurons, "one unit at a time"},
		{"gwo:evals=500,de", trainers.Whole, "because of GWO (evals=500)."},
		{"gwo:search=neurons,de,linear", trainers.Neurons, ""},
		{"gwo:search=neurons,de:search=neurons", trainers.Whole, ""},
		{"gwo:evals=1000,de:search=whole", trainers.Whole, ""},
	} {
		problems := []eval.ProblemInfo{{Name: "iris", Metric: "test rmse", Evaluations: 1000, Scope: c.scope}}
		verdict := verdictOf(t, build(problems, strings.Split(c.entrants, ","), 1, func(_, a, _ int) float64 { return float64(a) }))
		if strings.Contains(verdict, "do not compare") != (c.want != "") || !strings.Contains(verdict, c.want) {
			t.Errorf("%+v: %s", c, verdict)
		}
	}
}

func TestCurvesOfDifferentObjectivesHaveTheirOwnAxes(t *testing.T) {
	entrants := []string{"gwo", "gwo:l2=0.1", "de", "de:hidden=3"}
	r := build([]eval.ProblemInfo{{Name: "iris"}}, entrants, 1, func(_, _, _ int) float64 { return 1 })
	groups := func() (titles []string) {
		a := mustAnalyse(t, r)
		for _, p := range a.problems[0].panels() {
			titles = append(titles, p.title()+strings.Repeat("|", len(p.curves)))
		}
		return titles
	}
	if got := groups(); !slices.Equal(got, []string{"iris: the campaign's settings||", "iris: l2=0.1|", "iris: hidden=3|"}) {
		t.Errorf("runs of an earlier release have the panels %q", got)
	}
	for i, objective := range []string{"mse", "mse + 0.1·Σw²", "mse", "mse"} {
		r.Records[i].Objective = objective
	}
	if got := groups(); !slices.Equal(got, []string{"iris: mse|||", "iris: mse + 0.1·Σw²|"}) {
		t.Errorf("the panels are %q", got)
	}
}

func TestFormsOfOneFunctionAreNotTakenForSeveral(t *testing.T) {
	problems := functions("f-D2", "f-D3", "f-shifted-D2", "g-D2", "g-D3", "h")
	for i, dimension := range []int{2, 3, 2, 2, 3, 2} {
		problems[i].Dimension = dimension
	}
	problems[2].Centred = "f-D2"
	checkHolds(t, verdictOf(t, build(problems, numbered("a", 2), 1, inOrder)), "significantly", "The 6 problems are only 3 functions")
	if verdict := verdictOf(t, build(functions(numbered("p", 6)...), numbered("a", 2), 1, inOrder)); strings.Contains(verdict, "only") {
		t.Error(verdict)
	}
}

func TestACurveUnderCrossValidationEndsWithItsFold(t *testing.T) {
	r := build([]eval.ProblemInfo{{Name: "iris", Folds: 3}}, []string{"gwo"}, 1, inOrder)
	r.Records[0].Evaluations = 3000
	if c := mustAnalyse(t, r).problems[0].curves()[0]; slices.Max(c.evaluations) != 1000 {
		t.Errorf("it has points at %v", c.evaluations)
	}
}
