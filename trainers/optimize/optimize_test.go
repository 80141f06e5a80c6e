package optimize_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

func TestTheTrueOptimumIsFound(t *testing.T) {
	const tolerance = 0.02 * 8 // of the response's range
	for where, best := range map[string]float64{"a >= 0": 12, "a + b <= 1": 11.84, "catalyst != B": 11, "days < 15 and a*b <= 1": 11.64} {
		p := search(t, process(), query(highestY, where)).Points[0]
		if got := yield(p.X[0], p.X[1], p.X[2], p.Inputs[3]); got < best-tolerance || got > best+1e-9 || p.X[2] != math.Round(p.X[2]) {
			t.Errorf("%s: %v has the true value %v, want %v", where, p.Inputs, got, best)
		}
	}
}

func TestLimitsHoldInFloat64(t *testing.T) {
	for seed := range uint64(5) {
		q := query([]optimize.Goal{lowest("a + b + days/30")}, "y >= 10.5", "0.1*a + 0.7*b >= 0.3")
		q.Search.Seed, q.Search.Evaluations = seed, 5000
		p := search(t, process(), q).Points[0]
		if y := p.Outputs[0]; y < 10.5 || y > 10.501 || float64(0.1*p.X[0])+float64(0.7*p.X[1]) < 0.3 {
			t.Errorf("seed %d: %v gives %v", seed, p.X, y)
		}
	}
}

func TestAFrontIsNonDominatedAndCoversAGrid(t *testing.T) {
	q := query([]optimize.Goal{highest("lower(y)"), lowest("a")}, "var days=20", "var b=0.4")
	q.Search.Population, q.Search.Evaluations = 30, 10_000
	r := search(t, process(), q)
	var front [][]float64
	for i, p := range r.Points {
		front = append(front, []float64{-p.Goals[0], p.Goals[1]})
		if p.Goals[0] != p.Lower[0] || p.Goals[1] != p.X[0] || i > 0 && p.Goals[0] >= r.Points[i-1].Goals[0] {
			t.Errorf("point %d is out of order, or has other goals than values: %+v", i, p)
		}
	}
	if len(front) != 30 || len(pareto.NonDominated(front)) != 30 || r.Compromise == 0 || r.Compromise == 29 || r.Evaluations != 10_000 {
		t.Errorf("%d points after %d evaluations, with the compromise %d: %v", len(front), r.Evaluations, r.Compromise, front)
	}
	for i := range 60 {
		row := []float64{0.02 + float64(i/3)/21, 0.4, 20, float64(i % 3)}
		lower := must(process().PredictInterval(mat.NewDense(1, 4, row), 0.9)).Lower[0][0]
		if !slices.ContainsFunc(front, func(f []float64) bool { return -f[0] > lower-0.1 && f[1] < row[0]+0.03 }) {
			t.Errorf("the front misses %v, which gives %v", row, lower)
		}
	}
}

func TestGoalsThatAgreeGiveOnePoint(t *testing.T) {
	if r := search(t, process(), query([]optimize.Goal{highest("y"), highest("2*y")})); len(r.Points) != 1 {
		t.Errorf("got %d points", len(r.Points))
	}
	if r := search(t, process(), query([]optimize.Goal{highest("a + b"), lowest("b + a")}, "a + b == 0.9")); len(r.Points) != 1 {
		t.Errorf("got %d points that differ by rounding", len(r.Points))
	}
}

// Each choice of a has its own best b and days, so the best choice does not look good until those are found.
func TestChoicesHaveNoOrder(t *testing.T) {
	var choices []string
	for k := 20; k < 220; k++ {
		choices = append(choices, fmt.Sprint(float64(k)/250))
	}
	goal := highest("max(0, 1 - 500*abs(a - 0.548)) - 30*(days - 17 - 10*sin(7777*a))^2 - 3000*(b - 0.5 - 0.4*cos(5555*a))^2")
	q := query([]optimize.Goal{goal}, "var a="+strings.Join(choices, "/"), "var days=7.0..28.0")
	q.Search.Evaluations = 0
	if p := search(t, process(), q).Points[0]; p.X[0] != 0.548 || p.Goals[0] < 0.999 {
		t.Errorf("%v gives %v, want 1", p.X, p.Goals)
	}
}

func TestTheBestOfManyCategoriesIsFound(t *testing.T) {
	c := trainers.Config{Hidden: []int{6}, Ensemble: 1, Search: metaheur.Settings{Evaluations: 600, Workers: 1}}
	m := fit(c, "u,v,w,x,y", 400, func(_ int, rnd *rand.Rand) []any {
		u, v, w, x := rnd.IntN(20), rnd.IntN(20), rnd.IntN(15), rnd.Float64()
		y := math.Sin(float64(u*7)) + math.Sin(float64(v*5)+x) + float64(w*4%15)/9
		return []any{fmt.Sprint("u", u), fmt.Sprint("v", v), fmt.Sprint("w", w), x, y}
	})
	q := query(highestY)
	q.Search.Evaluations = 10_000
	p := search(t, m, q).Points[0]
	y := make([]float64, 1)
	for i := range 20 * 20 * 15 {
		row := []float64{float64(i % 20), float64(i / 20 % 20), float64(i / 400), p.X[3]}
		must(m.PredictRow(y, row))
		if y[0] > p.Outputs[0] {
			t.Fatalf("%v gives %v, and %v only %v", row, y, p.X, p.Outputs)
		}
	}
}

func TestAMixtureKeepsItsSum(t *testing.T) {
	for _, c := range []struct {
		rows, parts int
		noise       float64
		round       func(float64) float64
	}{{60, 8, 2, unrounded}, {300, 3, 2, unrounded}, {6, 3, 0, unrounded}, {60, 5, 0, math.Round}} {
		m := mixture(c.rows, c.parts, c.noise, c.round)
		front := query([]optimize.Goal{highest("y"), lowest("p1 + 2*p2")})
		for _, q := range []optimize.Query{query(highestY), front, query(highestY, "var p0=30")} {
			for _, p := range search(t, m, q).Points {
				if sum := floats.Sum(p.X); math.Abs(sum-100) > c.noise+1e-9 || p.X[1] != c.round(p.X[1]) {
					t.Fatalf("%d rows: %v sums to %v", c.rows, p.X, sum)
				}
			}
		}
	}
}

func TestCorrelatedInputsKeepTheirWholeRange(t *testing.T) {
	widest := 0.0
	m := fit(quickly, "in,out,in-out,y", 200, func(_ int, rnd *rand.Rand) []any {
		in, rise := 100*rnd.Float64(), 20*rnd.Float64()
		widest = max(widest, rise)
		return []any{in, in + rise, rnd.Float64(), rise}
	})
	r := search(t, m, query(highestY, "in-out <= 0"))
	rise := r.Points[0].X[1] - r.Points[0].X[0]
	if math.Abs(rise-widest) > 1.5 || len(r.Relations) != 1 || !warns(r, "in-out is read as arithmetic") {
		t.Errorf("the rise is %v of %v, with %v and %v", rise, widest, r.Relations, r.Warnings)
	}
}

func TestTheRegionGivesWayOnlyWhenAsked(t *testing.T) {
	m := mixture(100, 3, 2, unrounded)
	if r := search(t, m, query(highestY, "p0 + p1 + p2 == 101.7")); !warns(r, "most unusual rows") {
		t.Errorf("got the warnings %v", r.Warnings)
	}
	wantError(t, m, query(highestY, "var p0=70", "var p1=70"), "Query.Vars", `"p0" + "p1" + "p2" is 14`, "Query.Anywhere")
	wantError(t, m, query(highestY, "p0*p1 >= 4000"), `"p0*p1 >= 4000"`, "the obstacle is the region")
	q := query([]optimize.Goal{highest("p0 + p1 + p2")}, "var p0=0..500")
	q.Anywhere = true
	if r := search(t, m, q); r.Points[0].X[0] != 500 || r.Points[0].Outside == "" || !warns(r, "Query.Anywhere") {
		t.Errorf("got %+v", r)
	}
}

func TestLinearEquationsHoldExactly(t *testing.T) {
	m := mixture(80, 6, 0, unrounded)
	q := query([]optimize.Goal{highest("y"), lowest("p5")},
		"p0 + p1 + p2 + p3 + p4 + p5 = 100", "p0/p1 == 1.5", "p2 + 0.5*p3 == 20 + p4", "var p3=5..30:int", "var p4=2/3.5")
	r := search(t, m, q)
	for _, p := range r.Points {
		x := p.X
		misses := []float64{floats.Sum(x) - 100, x[0] - 1.5*x[1], x[2] + 0.5*x[3] - 20 - x[4]}
		misses = append(misses, x[3]-math.Round(x[3]), (x[4]-2)*(x[4]-3.5))
		if floats.Norm(misses, 1) > 1e-11 || len(r.Points) < 10 {
			t.Fatalf("%v, one of %d points, misses by %v", x, len(r.Points), misses)
		}
	}
}

func TestLimitsThatFixOrNarrowAnInput(t *testing.T) {
	for _, where := range [][]string{
		{"a == 0.3", "a + b == 0.9", "days/10 <= 1.2"},
		{"a + b == 0.9", "a == 0.3", "days < 13"},
		{"a == 0.3 and b/a == 2 and -days >= -12"},
	} {
		x := search(t, process(), query([]optimize.Goal{highest("days + b")}, where...)).Points[0].X
		if !floats.EqualApprox(x[:3], []float64{0.3, 0.6, 12}, 1e-14) {
			t.Errorf("%v: got %v", where, x)
		}
	}
}

func TestFactorsOfADesign(t *testing.T) {
	m := fit(trainers.Config{}, "coded,pH,time,y", 27, func(i int, rnd *rand.Rand) []any {
		a, b, c := float64(i%3-1), float64(i/3%3-1), float64(i/9-1)
		return []any{a, 7 + 2*b, 45 + 15*c, 9 - square(a-0.4) - square(b-0.3) + c + rnd.NormFloat64()/100}
	})
	for _, c := range []struct {
		q    optimize.Query
		want []float64
	}{
		{query(highestY), []float64{0.4, 8, 60}},
		{query(highestY, "var pH=5..9"), []float64{0.4, 8, 60}},
		{query(highestY, "var pH=5.0..9.0", "time < 50"), []float64{0.4, 7.6, 49}},
		{query(highestY, "var coded=-1..1:int", "var time=1..40:log"), []float64{0, 8, 40}},
		{query([]optimize.Goal{highest("coded + pH - time")}), []float64{1, 9, 30}},
		{query(highestY, "var coded=0.25", "pH == 6", "var time=31.5"), []float64{0.25, 6, 31.5}},
	} {
		r := search(t, m, c.q)
		isPHFree := !slices.ContainsFunc(slices.Concat(c.q.Vars, c.q.Where), func(s string) bool { return s[0] == 'p' })
		if floats.Distance(r.Points[0].X, c.want, 1) > 0.03 || warns(r, `"pH=5.0..9.0"`) != isPHFree {
			t.Errorf("%v: got %v with %v, want %v", c.q.Vars, r.Points[0].X, r.Warnings, c.want)
		}
	}
	q := query(highestY, "var time=30..200")
	q.Anywhere = true
	if r := search(t, m, q); !warns(r, "the model promises") {
		t.Errorf("got %v with %v", r.Points[0].Outputs, r.Warnings)
	}
}

func TestWarnings(t *testing.T) {
	for want, q := range map[string]optimize.Query{
		"is narrowed to 20..28": query(highestY, "var days=20..90"),
		"does not depend":       query([]optimize.Goal{highest("a + b")}, "a + b == 1"),
		"seems to have no":      query([]optimize.Goal{highest("1/(a - 0.5)")}, "a > 0.5"),
	} {
		if r := search(t, process(), q); !warns(r, want) {
			t.Errorf("got %v, want %q", r.Warnings, want)
		}
	}
	if r := search(t, mixture(7, 4, 2, unrounded), query(highestY)); !warns(r, "too few rows") {
		t.Errorf("got %v for a small mixture", r.Warnings)
	}
	if r := search(t, process(), query(highestY, "var catalyst=C/D")); r.Warnings != nil || r.Points[0].Inputs[3] != "C/D" {
		t.Errorf("got %+v", r)
	}
}

func TestAValueThatIsNotFiniteNeverWins(t *testing.T) {
	if p := search(t, process(), query([]optimize.Goal{highest("1/(days - 7)")}, "1/(8 - days)^2 > 0")).Points[0]; p.X[2] != 9 {
		t.Errorf("got %v", p.X)
	}
	wantError(t, process(), query([]optimize.Goal{highest("log(-a)")}), `"log(-a)" had no finite value`)
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ terms, want []string }{
		{[]string{"y >= 50", "a <= 0.99"}, []string{`meets "y >= 50": the nearest has 1`, "none was found anywhere"}},
		{[]string{"a + b >= 1.5", "a + b <= 1"}, []string{`"a + b >= 1.5"`, `"a + b <= 1"`}},
		{[]string{"days == 7.5"}, []string{`"days == 7.5"`, "stay whole"}},
		{[]string{"var catalyst=A", "catalyst == B"}, []string{`"A" for "catalyst"`}},
		{[]string{"y == 10"}, []string{"abs(y - 40) <= 0.1"}},
		{[]string{"dayz < 3"}, []string{`did you mean "days"`, "Query.Where"}},
		{[]string{"var days=90"}, []string{"from 7 to 28", "Query.Anywhere"}},
		{[]string{"var days=30..90"}, []string{"from 7 to 28", "Query.Anywhere"}},
		{[]string{"var days=x"}, []string{"not a finite number"}},
		{[]string{"var days=8-9"}, []string{"a range as 1..5"}},
		{[]string{"1 >= 0.9"}, []string{"names no input"}},
		{[]string{"var y=3"}, []string{"is a target"}},
		{[]string{"var z=3"}, []string{`unknown input "z"`}},
		{[]string{"var a=0.5", "var a=0.6"}, []string{"twice"}},
		{[]string{"var catalyst=A/E"}, []string{`unknown category "E"`}},
		{[]string{"var catalyst=1..2"}, []string{"no range"}},
	} {
		q := query(highestY, c.terms...)
		q.Search.Evaluations = 500
		wantError(t, process(), q, c.want...)
	}
	wantError(t, nil, query(highestY), "empty")
	wantError(t, process(), query(nil), "no goal")
	wantError(t, process(), optimize.Query{Goals: highestY, Interval: 0.9999}, "too high")
	wantError(t, process(), optimize.Query{Goals: highestY, Search: metaheur.Settings{Start: []float64{1}}}, "Settings.Start")
	saved := metaheur.Settings{Checkpoint: metaheur.Checkpoint{Path: "c"}}
	wantError(t, process(), optimize.Query{Goals: highestY, Search: saved}, "checkpoint")
	wantError(t, must(trainers.Load("../../testdata/series-v2/model.json")), query(highestY), "of a series")
}

func TestStoredModels(t *testing.T) {
	r := search(t, must(trainers.Load("../../testdata/profile-v3/number.json")), query(highestY))
	if !warns(r, "does not know which inputs are whole") {
		t.Errorf("got the warnings %v", r.Warnings)
	}
	released := must(trainers.Load("../../testdata/ensemble-v2/model.json"))
	q := query([]optimize.Goal{highest("size")})
	wantError(t, released, q, "train it again", "Query.Anywhere")
	q.Anywhere = true
	wantError(t, released, q, `does not know the range of "size", "pay"`)
	q.Vars = []string{"size=1..9", "pay=5"}
	if r := search(t, released, q); r.Interval != 0 || r.Points[0].Lower != nil || r.Points[0].Goals[0] != 9 {
		t.Errorf("got %+v", r)
	}
	q.Interval = 0.9
	wantError(t, released, q, "Query.Interval")
}

func TestAClassifierWithADate(t *testing.T) {
	c := trainers.Config{Hidden: []int{2}, Ensemble: 1, Search: metaheur.Settings{Evaluations: 500, Workers: 1}}
	row := func(i int, rnd *rand.Rand) []any {
		x := rnd.Float64()
		day := time.Date(2024, 1, 1+i*7%60, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		return []any{x, day, map[bool]string{true: "too hot", false: "fine"}[x+rnd.NormFloat64()/10 > 0.5]}
	}
	m := fit(c, "x,day,state", 60, row)
	r := search(t, m, query([]optimize.Goal{highest("x")}, "p('too hot') <= 0.2"))
	p := r.Points[0]
	hot := p.Outputs[slices.Index(m.Encoder().Classes, "too hot")]
	if p.Class != "fine" || hot > 0.2 || hot < 0.199 || p.Inputs[1] != "2024-02-29" ||
		!warns(r, "is held at") || warns(r, "no probabilities") {
		t.Errorf("got %+v", r)
	}
	c.Loss = trainers.MSE
	r = search(t, fit(c, "x,day,state", 60, row), query([]optimize.Goal{highest("fine")}, "var day=2024-01-15"))
	if r.Points[0].Inputs[1] != "2024-01-15" || !warns(r, "no probabilities") {
		t.Errorf("got %+v", r)
	}
}

func TestWorkersChangeNoBits(t *testing.T) {
	for _, goals := range [][]optimize.Goal{highestY, {highest("y"), lowest("a")}} {
		q := query(goals, "a + b <= 1.1", "y <= 11.5")
		q.Search.Evaluations = 10_000
		alone := search(t, process(), q)
		q.Search.Workers = 3
		if shared := search(t, process(), q); !reflect.DeepEqual(alone.Points, shared.Points) {
			t.Errorf("one worker gives %v, and three %v", alone.Points[0], shared.Points[0])
		}
	}
}

func TestAnyAlgorithmDrivesIt(t *testing.T) {
	for _, name := range []string{"gwo", "nsga2"} {
		for _, goals := range [][]optimize.Goal{highestY, {highest("y"), lowest("a")}} {
			q := query(goals)
			q.Algorithm = must(metaheur.Parse(name))
			if r := search(t, process(), q); r.Algorithm != name || r.Evaluations != 2000 || r.Points[0].Goals[0] < 11.5 {
				t.Errorf("%s gives %v after %d evaluations", r.Algorithm, r.Points[0].Goals, r.Evaluations)
			}
		}
	}
}

func TestTargetAndCancellation(t *testing.T) {
	q := optimize.Query{Goals: highestY, Search: metaheur.Settings{Target: new(11.8)}}
	if r := search(t, process(), q); r.Stop != metaheur.TargetReached || r.Points[0].Goals[0] < 11.7999 || r.Evaluations > 5000 {
		t.Errorf("got %+v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var last metaheur.Progress
	q.Search = metaheur.Settings{Observer: func(p metaheur.Progress) {
		last = p
		cancel()
	}}
	r, err := optimize.Inputs(ctx, process(), q)
	if !errors.Is(err, context.Canceled) || r.Stop != metaheur.Interrupted || !slices.Equal(r.Points[0].X, last.X) ||
		math.Abs(r.Points[0].Goals[0]-last.Value) > 1e-4 {
		t.Errorf("got %+v and %v, after %+v", r, err, last)
	}
}
