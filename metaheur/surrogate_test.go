package metaheur_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

// tiltedBowl is least, at 0, where x is 1, −2, 3. It is no quadratic, and its axes are not the coordinates.
func tiltedBowl(x []float64) float64 {
	a, b, c := x[0]-1, x[1]+2, x[2]-3
	return math.Log1p((a+b)*(a+b) + 20*(a-b+c)*(a-b+c) + 0.5*c*c)
}

// experiment returns a problem in three coordinates, and the trials that runs make on it.
func experiment(f func(x []float64) metaheur.Outcome) (metaheur.Problem, *[]metaheur.Trial) {
	var trials []metaheur.Trial
	return metaheur.Problem{
		Lower:         []float64{-5, -5, -5},
		Upper:         []float64{5, 5, 5},
		Simulate:      func(_ context.Context, x []float64, _ uint64) (metaheur.Outcome, error) { return f(x), nil },
		Deterministic: true,
		OnTrial: func(t metaheur.Trial) error {
			trials = append(trials, t)
			return nil
		},
	}, &trials
}

func bowlOutcome(x []float64) metaheur.Outcome { return metaheur.Outcome{Value: tiltedBowl(x)} }

func hasRepeats(trials []metaheur.Trial) bool {
	seen := map[[3]float64]bool{}
	for _, t := range trials {
		seen[[3]float64(t.X)] = true
	}
	return len(seen) < len(trials)
}

// medianOfSeeds keeps one unlucky run from deciding a test.
func medianOfSeeds(run func(seed uint64) float64) float64 {
	values := []float64{run(1), run(2), run(3)}
	slices.Sort(values)
	return values[1]
}

func TestSurrogateNeedsFewTrials(t *testing.T) {
	for name, c := range map[string]struct {
		outcome func(x []float64) metaheur.Outcome
		change  func(p *metaheur.Problem, s *metaheur.Settings)
		least   float64
	}{
		"plain":    {outcome: bowlOutcome},
		"batches":  {outcome: bowlOutcome, change: func(_ *metaheur.Problem, s *metaheur.Settings) { s.Population = 4 }},
		"integers": {outcome: bowlOutcome, change: func(p *metaheur.Problem, _ *metaheur.Settings) { p.Integer = []bool{true, false, true} }},
		"failures": {outcome: func(x []float64) metaheur.Outcome {
			if x[0]+x[2] < 3 {
				return metaheur.Outcome{Value: math.NaN()}
			}
			return bowlOutcome(x)
		}},
		"a huge penalty": {outcome: func(x []float64) metaheur.Outcome {
			return metaheur.Outcome{Value: tiltedBowl(x) + 1e300*max(x[1]-2, 0)}
		}},
		"a penalty next to the optimum": {outcome: func(x []float64) metaheur.Outcome {
			if x[1] > -1.5 {
				return metaheur.Outcome{Value: 1e10}
			}
			return bowlOutcome(x)
		}},
		"a constraint": {least: -math.Sqrt(3), outcome: func(x []float64) metaheur.Outcome {
			outsideBall := numeric.SquaredDistance(x, []float64{2, -2, 0}) - 1
			return metaheur.Outcome{Value: x[0] + x[1] + x[2], Constraints: []float64{outsideBall}}
		}},
		"choices": {
			outcome: func(x []float64) metaheur.Outcome {
				handicap := []float64{2, 1, 3, 0, 2, 1}[int(x[2])]
				return metaheur.Outcome{Value: tiltedBowl([]float64{x[0], x[1], 3}) + handicap}
			},
			change: func(p *metaheur.Problem, _ *metaheur.Settings) {
				p.Lower[2], p.Integer, p.Categorical = 0, []bool{false, false, true}, []bool{false, false, true}
			},
		},
	} {
		gap := medianOfSeeds(func(seed uint64) float64 {
			p, trials := experiment(c.outcome)
			s := metaheur.Settings{Evaluations: 80, Seed: seed}
			if c.change != nil {
				c.change(&p, &s)
			}
			res := minimize(t, p, metaheur.Surrogate{}, s)
			if !res.Feasible || len(*trials) != s.Evaluations || hasRepeats(*trials) {
				t.Errorf("%s: got %+v from %d trials, or a repeat", name, res, len(*trials))
			}
			return res.Value - c.least
		})
		if gap > 1e-3 { // random search ends near 1
			t.Errorf("%s: ends %v above the least value", name, gap)
		}
	}
}

func TestTheModelsAreBlindToTheObjectivesUnits(t *testing.T) {
	best := func(unit float64) []float64 {
		p, _ := experiment(func(x []float64) metaheur.Outcome { return metaheur.Outcome{Value: unit * tiltedBowl(x)} })
		return minimize(t, p, metaheur.Surrogate{}, metaheur.Settings{Evaluations: 40}).X
	}
	if tiny, huge := best(0x1p-200), best(0x1p60); !slices.Equal(tiny, huge) {
		t.Errorf("got %v in tiny units, and %v in huge ones", tiny, huge)
	}
}

func TestSurrogateReturnsNoLuckyTrial(t *testing.T) {
	gap := medianOfSeeds(func(seed uint64) float64 {
		p, _ := experiment(nil)
		p.Deterministic = false
		p.Simulate = func(_ context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
			noise := rand.New(rand.NewPCG(seed, math.Float64bits(x[0]))).NormFloat64()
			return metaheur.Outcome{Value: numeric.SquaredDistance(x, []float64{1, 0, 0}) + noise}, nil
		}
		x := minimize(t, p, metaheur.Surrogate{}, metaheur.Settings{Evaluations: 80, Seed: seed}).X
		return numeric.SquaredDistance(x, []float64{1, 0, 0})
	})
	if gap > 0.2 {
		t.Errorf("ends %v above the least value, under noise of 1", gap)
	}
}

func TestSurrogateFindsAFrontInFewTrials(t *testing.T) {
	functions, err := suites.Load("zdt", []string{"F2"}, suites.Options{Dim: 4})
	if err != nil {
		t.Fatal(err)
	}
	f := functions[0]
	res, err := metaheur.MinimizeFront(t.Context(), f.Problem, metaheur.Surrogate{}, metaheur.Settings{Evaluations: 60, Population: 4})
	if distance := f.Front.IGDPlus(metaheur.ValuesOf(res.Front)); err != nil || distance > 0.03 || len(res.Front) < 15 || res.Warnings != nil {
		t.Errorf("%d points at an IGD+ of %v (%v, %v)", len(res.Front), distance, err, res.Warnings)
	}
}

func TestSurrogateResumesItsModelsToTheSameBits(t *testing.T) {
	a, s := metaheur.Surrogate{Points: new(48)}, metaheur.Settings{Evaluations: 100, Population: 3}
	want := minimize(t, resumable(newWitness(-5, 5)), a, s)
	s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	w := newWitness(-5, 5)
	for _, calls := range []int{4, 17, 31, 47, 60} {
		if _, err := interrupt(t, w, a, s, calls); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	if got, err := interrupt(t, w, a, s, 1e6); err != nil || !reflect.DeepEqual(got, want) || w.calls != s.Evaluations {
		t.Errorf("after %d calls got %v (%v), want %v", w.calls, got.Value, err, want.Value)
	}
}

func TestTheSuccessorGoesOnWhereTheModelsEnded(t *testing.T) {
	p, trials := experiment(bowlOutcome)
	minimize(t, p, metaheur.Surrogate{Points: new(70)}, metaheur.Settings{Evaluations: 78})
	for _, trial := range (*trials)[70:] {
		if trial.Value > 1 { // a generation as wide as the box has values near 5
			t.Errorf("it tried %v, which is worth %v", trial.X, trial.Value)
		}
	}
}

func TestSurrogateSaysWhenItMakesNoModel(t *testing.T) {
	p := metaheur.Problem{Lower: make([]float64, 101), Upper: slices.Repeat([]float64{1}, 101), Func: tiltedBowl}
	res := minimize(t, p, metaheur.Surrogate{}, metaheur.Settings{Evaluations: 50})
	if len(res.Warnings) != 1 || !strings.Contains(res.Warnings[0].Message, "crfmnes makes the whole search") {
		t.Errorf("got %v", res.Warnings)
	}
}

func TestSuggestNeedsNothingButTheTrials(t *testing.T) {
	const rounds = 30
	p, _ := experiment(nil)
	best := medianOfSeeds(func(seed uint64) float64 {
		p.Trials = nil
		for range rounds {
			first, err := metaheur.Suggest(p, nil, 1, metaheur.Settings{Seed: seed})
			rest, restErr := metaheur.Suggest(p, first, 2, metaheur.Settings{Seed: seed})
			if err := errors.Join(err, restErr); err != nil {
				t.Fatal(err)
			}
			for _, x := range slices.Concat(first, rest) {
				p.Trials = append(p.Trials, metaheur.Trial{X: x, Outcome: bowlOutcome(x)})
			}
		}
		if len(p.Trials) != 3*rounds || hasRepeats(p.Trials) {
			t.Fatalf("got %d trials, or a repeat", len(p.Trials))
		}
		return minimize(t, p, metaheur.Surrogate{}, metaheur.Settings{Evaluations: 3 * rounds}).Value
	})
	if best > 1e-3 {
		t.Errorf("the trials reach %v", best)
	}
	p.Trials[7].Constraints = []float64{0}
	if _, err := metaheur.Suggest(p, nil, 1, metaheur.Settings{}); err == nil {
		t.Error("trials with different numbers of constraints were accepted")
	}
}

// BenchmarkSurrogate measures the choice of 200 points in 10 dimensions. The objective costs next to nothing.
func BenchmarkSurrogate(b *testing.B) {
	const dim, points = 10, 200
	rippledBowl := func(x []float64) (sum float64) {
		for j, v := range x {
			sum += float64(j+1)*(v-1)*(v-1) + math.Sin(3*v)
		}
		return sum
	}
	p := metaheur.Problem{Lower: slices.Repeat([]float64{-5}, dim), Upper: slices.Repeat([]float64{5}, dim), Func: rippledBowl}
	for b.Loop() {
		_, err := metaheur.Minimize(b.Context(), p, metaheur.Surrogate{}, metaheur.Settings{Evaluations: points, Seed: 1, Workers: 1})
		if err != nil {
			b.Fatal(err)
		}
	}
}
