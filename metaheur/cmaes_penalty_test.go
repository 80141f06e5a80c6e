package metaheur

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// slopeUnder minimises unit·(x₁ + 2x₂ + 3x₃). That is least at −√14 on the unit sphere, and at −√2 if also Σx = 0.
func slopeUnder(unit float64, constraints ...pointFunc) Problem {
	return Problem{
		Lower: []float64{-2, -2, -2}, Upper: []float64{2, 2, 2}, Constraints: constraints,
		Func: func(x []float64) float64 { return unit * floats.Dot(x, []float64{1, 2, 3}) },
	}
}

func offSphere(x []float64) float64 { return floats.Dot(x, x) - 1 }

func withinBand(h pointFunc, width, unit float64) pointFunc {
	return func(x []float64) float64 { return unit * (math.Abs(h(x)) - width) }
}

// asSimulation returns p with its objective and constraints in a Simulate.
func asSimulation(p Problem) Problem {
	return Problem{Lower: p.Lower, Upper: p.Upper, Deterministic: true, Distinct: true,
		Simulate: func(_ context.Context, x []float64, _ uint64) (Outcome, error) {
			o := Outcome{Value: p.Func(x)}
			for _, g := range p.Constraints {
				o.Constraints = append(o.Constraints, g(x))
			}
			return o, nil
		},
	}
}

func solved(t *testing.T, p Problem, a Algorithm, s Settings) Result {
	t.Helper()
	s.Workers = 1
	res, err := Minimize(t.Context(), p, a, s)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestCMAESFollowsAnEquality(t *testing.T) {
	sphere := withinBand(offSphere, 1e-12, 1)
	squared := func(x []float64) float64 { return math.Pow(offSphere(x), 2) - 1e-18 }
	below := func(x []float64) float64 { return offSphere(x) - 1e-9 }
	above := func(x []float64) float64 { return -offSphere(x) - 1e-9 }
	partlyNaN := func(x []float64) float64 { return sphere(x) + 0*math.Sqrt(1-x[0]) }
	for name, c := range map[string]struct {
		problem Problem
		start   []float64
		want    float64
	}{
		"absolute":          {slopeUnder(1, sphere), nil, -math.Sqrt(14)},
		"squared":           {slopeUnder(1, squared), nil, -math.Sqrt(14)},
		"two inequalities":  {slopeUnder(1, below, above), nil, -math.Sqrt(14)},
		"partly NaN":        {slopeUnder(1, partlyNaN), nil, -math.Sqrt(14)},
		"a feasible start":  {slopeUnder(1, sphere), []float64{0, 0, 1}, -math.Sqrt(14)},
		"a simulation":      {asSimulation(slopeUnder(1, sphere)), nil, -math.Sqrt(14)},
		"two, in any units": {slopeUnder(1e-9, withinBand(offSphere, 1e-9, 1e6), withinBand(floats.Sum, 1e-9, 1)), nil, -1e-9 * math.Sqrt2},
	} {
		for seed := range uint64(3) {
			res := solved(t, c.problem, CMAES{}, Settings{Evaluations: 6000, Seed: seed, Start: c.start})
			if !res.Feasible || math.Abs(res.Value/c.want-1) > 1e-6 || len(res.Warnings) > 0 {
				t.Errorf("%s, seed %d: got %v, violation %g, %v; want %v", name, seed, res.Value, res.Violation, res.Warnings, c.want)
			}
		}
	}
}

// underRule returns the result of a search that begins in the given phase.
func underRule(t *testing.T, p Problem, phase constraintPhase) Result {
	r, search, err := begin(p, CMAES{}, Settings{Evaluations: 4000, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	search.(*cmaSearch).Constraints.Phase = phase
	res, err := r.drive(t.Context(), search)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestOnlyAThinRegionChangesTheRanking(t *testing.T) {
	inBall := slopeUnder(1, offSphere)
	var storedByARelease constraintHandling
	if !slices.Equal(underRule(t, inBall, watching).History, underRule(t, inBall, storedByARelease.Phase).History) {
		t.Error("an inequality changed the search")
	}
	res := underRule(t, slopeUnder(1, withinBand(offSphere, 1e-9, 1)), storedByARelease.Phase)
	if res.Value < 0.99*-math.Sqrt(14) {
		t.Error("a checkpoint without a phase went on with a penalty")
	}
}

func TestAPenalisedSearchResumesToTheBit(t *testing.T) {
	p := slopeUnder(1, withinBand(offSphere, 1e-12, 1))
	s := Settings{Evaluations: 3000, Workers: 1}
	want := solved(t, p, CMAES{}, s)
	s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	for until := 500; until < s.Evaluations; until += 500 {
		ctx, cancel := context.WithCancel(t.Context())
		interrupted := s
		interrupted.Observer = func(now Progress) {
			if now.Evaluations >= until {
				cancel()
			}
		}
		_, err := Minimize(ctx, p, CMAES{}, interrupted)
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	if got := solved(t, p, CMAES{}, s); !slices.Equal(got.X, want.X) {
		t.Errorf("got %v, want %v", got.X, want.X)
	}
}

func TestRareFeasiblePointsAreAWarning(t *testing.T) {
	warns := func(p Problem, a Algorithm) bool {
		res := solved(t, p, a, Settings{Evaluations: 8000})
		return slices.ContainsFunc(res.Warnings, func(w Warning) bool { return strings.Contains(w.Message, "almost no point") })
	}
	for _, a := range []Algorithm{FSGWO{}, CRFMNES{}, LSHADE{}} {
		if !warns(slopeUnder(1, withinBand(offSphere, 1e-6, 1)), a) {
			t.Errorf("%s does not warn of an equality", Name(a))
		}
		if warns(slopeUnder(1, offSphere), a) {
			t.Errorf("%s warns of an inequality", Name(a))
		}
	}
}
