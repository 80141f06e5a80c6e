//go:build unix

package external_test

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// twoValues has no values where x[1] is above 0.9.
func twoValues(dst, x []float64) {
	dst[0], dst[1] = x[0]+x[1], 1-x[0]*x[0]+x[1]
	if x[1] > 0.9 {
		dst[0], dst[1] = math.NaN(), math.NaN()
	}
}

func limit(x []float64) float64 { return x[0] - 0.75 }

func answerWithTwoValues(x []float64) string {
	values := make([]float64, 2)
	twoValues(values, x)
	if math.IsNaN(values[0]) {
		return "nan"
	}
	return fmt.Sprint(values[0], values[1], limit(x))
}

func twoObjectives() (metaheur.Problem, metaheur.Settings) {
	p := metaheur.Problem{Lower: []float64{0, 0}, Upper: []float64{1, 1}, Objectives: 2, VectorFunc: twoValues}
	return p, metaheur.Settings{Evaluations: 300, Population: 20, Seed: 3, Workers: 2}
}

func TestAProgramHasTheFrontOfTheSameFunctionInGo(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		c, copies := objective(t, "two")
		c.Constraints, c.Maximize = 1, sign < 0
		p, s := twoObjectives()
		var observed []metaheur.Solution
		watched := s
		watched.Observer = func(now metaheur.Progress) { observed = now.Front() }
		got, err := c.MinimizeFront(t.Context(), p, metaheur.MOEA{}, watched)
		if err != nil || copies() > 2 {
			t.Fatal(err, copies())
		}

		p.VectorFunc = func(dst, x []float64) {
			twoValues(dst, x)
			dst[0], dst[1] = sign*dst[0], sign*dst[1]
		}
		p.Constraints = []func([]float64) float64{limit}
		want, err := metaheur.MinimizeFront(t.Context(), p, nil, s)
		if err != nil || len(want.Front) < 10 {
			t.Fatal(err, want)
		}
		for _, point := range want.Front {
			twoValues(point.Values, point.X)
		}
		slices.SortFunc(want.Front, func(a, b metaheur.Solution) int { return slices.Compare(a.Values, b.Values) })
		if !reflect.DeepEqual(got.Front, want.Front) || !reflect.DeepEqual(observed, want.Front) {
			t.Errorf("sign %v: got %v, observed %v, want %v", sign, got.Front, observed, want.Front)
		}
	}
}

func TestACrashLeavesTheFrontSoFarAndARunToResume(t *testing.T) {
	p, s := twoObjectives()
	s.Evaluations, s.Workers = 50, 1
	steady, _ := objective(t, "two")
	steady.Constraints = 1
	want, err := steady.MinimizeFront(t.Context(), p, nil, s)
	if err != nil {
		t.Fatal(err)
	}

	c, copies := objective(t, "two, then crash")
	c.Constraints = 1
	s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	got, err := c.MinimizeFront(t.Context(), p, nil, s)
	if err == nil || got.Stop != metaheur.Failed || len(got.Front) == 0 {
		t.Fatalf("got %+v and %v", got, err)
	}
	got, err = c.MinimizeFront(t.Context(), p, nil, s)
	if err != nil || copies() != 2 || !reflect.DeepEqual(got.Front, want.Front) {
		t.Errorf("got %v and %v, want %v", got.Front, err, want.Front)
	}
}

func TestAnAnswerNeedsEveryValue(t *testing.T) {
	c, _ := objective(t, "sphere")
	p, s := twoObjectives()
	res, err := c.MinimizeFront(t.Context(), p, nil, s)
	const want = "answered 1 number and not 2: as many values as Problem.Objectives"
	if res.Front != nil || err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v and %v", res.Front, err)
	}
}
