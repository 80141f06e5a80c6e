package optimize_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var quickly = trainers.Config{
	Hidden: []int{8}, Ensemble: 1, Validation: new(0.25), Search: metaheur.Settings{Evaluations: 3000, Workers: 1},
}

func square(x float64) float64 { return x * x }

// fit trains on a table whose last column is the target.
func fit(c trainers.Config, header string, n int, row func(i int, rnd *rand.Rand) []any) *trainers.Model {
	rnd := rand.New(rand.NewPCG(1, uint64(n)))
	lines := []string{header}
	for i := range n {
		var cells []string
		for _, cell := range row(i, rnd) {
			cells = append(cells, fmt.Sprint(cell))
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	table := must(datasets.Read(strings.NewReader(strings.Join(lines, "\n")), "table", datasets.Options{}))
	return must(trainers.Fit(context.Background(), must(datasets.New(table, datasets.Options{})), c))
}

// yield is greatest, at 12, with the catalyst B at a = 0.8, b = 0.4 and 20 days.
func yield(a, b, days float64, catalyst string) float64 {
	peak := map[string][2]float64{"A": {0.3, 10}, "B": {0.8, 12}, "C/D": {0.5, 11}}[catalyst]
	return peak[1] - 8*square(a-peak[0]) - 8*square(b-0.4) - square(days-20)/100
}

var process = sync.OnceValue(func() *trainers.Model {
	return fit(quickly, "a,b,days,catalyst,y", 300, func(i int, rnd *rand.Rand) []any {
		a, b, days, catalyst := rnd.Float64(), rnd.Float64(), float64(7+i%22), []string{"A", "B", "C/D"}[i%3]
		return []any{a, b, days, catalyst, yield(a, b, days, catalyst) + 0.1*rnd.NormFloat64()}
	})
})

// mixture returns a model of parts p0, p1 and so on, of which more is always better.
func mixture(n, parts int, noise float64, round func(float64) float64) *trainers.Model {
	header := ""
	for j := range parts {
		header += fmt.Sprintf("p%d,", j)
	}
	c := trainers.Config{Hidden: []int{2}, Ensemble: 1, Search: metaheur.Settings{Evaluations: 300, Workers: 1}}
	return fit(c, header+"y", n, func(_ int, rnd *rand.Rand) (row []any) {
		left, y := 100+noise*(2*rnd.Float64()-1), rnd.Float64()
		for j := range parts {
			part := left
			if others := float64(parts - 1 - j); others > 0 {
				part = round(left * (1 - math.Pow(rnd.Float64(), 1/others)))
			}
			left, y, row = left-part, y+part*float64(10+j), append(row, part)
		}
		return append(row, y)
	})
}

func unrounded(v float64) float64 { return v }

func highest(expression string) optimize.Goal {
	return optimize.Goal{Expression: expression, Maximize: true}
}
func lowest(expression string) optimize.Goal { return optimize.Goal{Expression: expression} }

// query has a small budget. Its terms are limits, or variables if they start with "var ".
func query(goals []optimize.Goal, terms ...string) optimize.Query {
	q := optimize.Query{Goals: goals, Search: metaheur.Settings{Evaluations: 2000, Workers: 1}}
	for _, term := range terms {
		if text, isVariable := strings.CutPrefix(term, "var "); isVariable {
			q.Vars = append(q.Vars, text)
		} else {
			q.Where = append(q.Where, term)
		}
	}
	return q
}

var highestY = []optimize.Goal{highest("y")}

// search also checks what holds of every result.
func search(t *testing.T, m *trainers.Model, q optimize.Query) *optimize.Result {
	t.Helper()
	r, err := optimize.Inputs(t.Context(), m, q)
	if err != nil {
		t.Fatalf("%v %v: %v", q.Where, q.Vars, err)
	}
	for _, p := range r.Points {
		outputs := make([]float64, m.Outputs())
		must(m.PredictRow(outputs, p.X))
		if !slices.Equal(outputs, p.Outputs) {
			t.Errorf("%v has the outputs %v, and PredictRow gives %v", p.X, p.Outputs, outputs)
		}
		if !q.Anywhere && (p.Outside != "" || must(m.Outside(mat.NewDense(1, len(p.X), p.X))) != nil) {
			t.Errorf("%v is outside the region: %s", p.X, p.Outside)
		}
	}
	return r
}

func warns(r *optimize.Result, text string) bool {
	return slices.ContainsFunc(r.Warnings, func(w metaheur.Warning) bool { return strings.Contains(w.Message, text) })
}

func wantError(t *testing.T, m *trainers.Model, q optimize.Query, want ...string) {
	t.Helper()
	_, err := optimize.Inputs(t.Context(), m, q)
	for _, text := range want {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("%v %v %v: got the error %v, want %q", q.Goals, q.Where, q.Vars, err, text)
		}
	}
}
