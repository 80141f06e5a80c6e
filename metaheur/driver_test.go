package metaheur_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

type idler struct{}

func (idler) Start(*metaheur.Run) (metaheur.Search, error) { return idler{}, nil }
func (idler) Step(*metaheur.Run)                           {}

func TestBadInputIsNamed(t *testing.T) {
	type call struct {
		metaheur.Problem
		metaheur.Algorithm
		metaheur.Settings
	}
	for want, spoil := range map[string]func(*call){
		"exactly one of Func":       func(c *call) { c.Func, c.Residuals = nil, nil },
		"5 lower and 4 upper":       func(c *call) { c.Upper = c.Upper[1:] },
		"coordinate 2: the bounds":  func(c *call) { c.Upper[2] = -9 },
		"coordinate 3: the bounds":  func(c *call) { c.Upper[3] = math.Inf(1) },
		"no algorithm":              func(c *call) { c.Algorithm = nil },
		"-1 evaluations":            func(c *call) { c.Evaluations = -1 },
		"starting point has 1":      func(c *call) { c.Settings.Start = []float64{1} },
		"past the limit":            func(c *call) { c.Population = 1e9 },
		"clbgwo: a population of 7": func(c *call) { c.Algorithm, c.Population = metaheur.ClbGWO{}, 7 },
		"parameter f: 3 is outside": func(c *call) { c.Algorithm = metaheur.MRGWO{Scale: new(3.0)} },
		"gwo+dfgn: dfgn: it needs a loss": func(c *call) {
			c.Residuals, c.Algorithm = nil, metaheur.Chain{Stages: []metaheur.Algorithm{metaheur.GWO{}, metaheur.DFGN{}}}
		},
		"without evaluating anything": func(c *call) { c.Algorithm = idler{} },
	} {
		c := call{Problem: newWitness(-5, 5).problem(), Algorithm: metaheur.GWO{}}
		spoil(&c)
		if _, err := metaheur.Minimize(t.Context(), c.Problem, c.Algorithm, c.Settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestParse(t *testing.T) {
	for spec, want := range map[string]string{
		"MRGWO:diagonal=1:f=0.70":   "mrgwo:f=0.7:diagonal=true",
		"mrgwo:f=0.5":               "mrgwo",
		"mrgwo:mutation=0":          "mrgwo:mutation=0",
		"gwo:split=0.9+dfgn:h=1e+0": "gwo+dfgn:h=1:split=0.9",
		"gwo+dfng":                  `unknown algorithm "dfng" (did you mean "dfgn"?)`,
		"clbgow":                    `unknown algorithm "clbgow" (did you mean "clbgwo"?)`,
		"mrgwo:diagnal=true":        `mrgwo: unknown parameter "diagnal" (did you mean "diagonal"?)`,
		"mrgwo:f=x":                 `mrgwo: parameter f: "x" is not a number`,
		"clbgwo:failures=2.5":       `clbgwo: parameter failures: "2.5" is not a whole number`,
		"gwo:f":                     `gwo: parameter "f" is not of the form name=value`,
	} {
		var got string
		if a, err := metaheur.Parse(spec); err != nil {
			got = err.Error()
		} else {
			got = metaheur.Name(a)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", spec, got, want)
		}
	}
}

func TestNaNRanksBelowInfinity(t *testing.T) {
	p := newWitness(-1, 1).problem()
	p.Func = func(x []float64) float64 {
		if x[0] > 0.5 {
			return math.Inf(1)
		}
		return math.NaN()
	}
	if res := minimize(t, p, metaheur.GWO{}, metaheur.Settings{Evaluations: 100, Start: make([]float64, witnessDim)}); !math.IsInf(res.Value, 1) {
		t.Errorf("got %v", res.Value)
	}
}

func TestStepperClosedEarlyKeepsWhatItWasTold(t *testing.T) {
	stepper, err := metaheur.NewStepper(metaheur.Problem{Lower: []float64{0}, Upper: []float64{1}}, metaheur.GWO{}, metaheur.Settings{Population: 3})
	if err != nil {
		t.Fatal(err)
	}
	if stepper.Tell(nil) == nil {
		t.Error("Tell before Ask gave no error")
	}
	second := stepper.Ask()[1][0]
	if stepper.Tell([]float64{1}) == nil {
		t.Error("too few values gave no error")
	}
	if err := stepper.Tell([]float64{3, 1, 2}); err != nil {
		t.Fatal(err)
	}
	if res, err := stepper.Close(); err != nil || res.Value != 1 || res.X[0] != second || res.Evaluations != 3 || res.Stop != metaheur.Interrupted {
		t.Errorf("got %+v, %v", res, err)
	}
}

func TestDFGNSolvesRosenbrockFromResiduals(t *testing.T) {
	p := metaheur.Problem{Lower: []float64{-2, -2}, Upper: []float64{2, 2}, Residuals: func(x []float64) []float64 {
		return []float64{10 * (x[1] - x[0]*x[0]), 1 - x[0]}
	}}
	if res := minimize(t, p, metaheur.DFGN{}, metaheur.Settings{Evaluations: 400, Start: []float64{-1.2, 1}}); res.Value > 1e-15 {
		t.Errorf("reached %v at %v", res.Value, res.X)
	}
}

// A spy is a stage that notes where it starts, and the shares that it sees.
type spy struct {
	Members metaheur.Pack
	shares  []float64
	start   []float64
}

func (s *spy) Start(r *metaheur.Run) (metaheur.Search, error) {
	s.Members = r.NewPack(10)
	return s, nil
}

func (s *spy) Step(r *metaheur.Run) {
	if s.shares = append(s.shares, r.Share()); r.Populate(&s.Members) {
		s.start = s.Members.X[0]
	} else {
		r.Propose(s.Members, nil)
	}
}

func TestChainSharesTheBudgetAndHandsOverTheBest(t *testing.T) {
	first, second := &spy{}, &spy{}
	chain := metaheur.Chain{Stages: []metaheur.Algorithm{first, second}, Split: new(0.2)}
	minimize(t, newWitness(-5, 5).problem(), chain, metaheur.Settings{Evaluations: 100})
	if !floats.EqualApprox(slices.Concat(first.shares, second.shares), []float64{0, 0.5, 0, 1. / 8, 2. / 8, 3. / 8, 4. / 8, 5. / 8, 6. / 8, 7. / 8}, 1e-12) {
		t.Errorf("shares are %v and %v", first.shares, second.shares)
	}
	if best := first.Members.X[floats.MinIdx(first.Members.Cost)]; !slices.Equal(second.start, best) {
		t.Errorf("the second stage starts at %v, not at %v", second.start, best)
	}
}

func TestBadSettingsAreTyped(t *testing.T) {
	_, err := metaheur.Minimize(t.Context(), newWitness(-5, 5).problem(), metaheur.ClbGWO{}, metaheur.Settings{Population: 7})
	if bad, ok := errors.AsType[*metaheur.OptionError](err); !ok || bad.Option != "Settings.Population" {
		t.Errorf("got %#v", err)
	}
}

func TestAConstraintThatIsAlwaysNaNIsAnError(t *testing.T) {
	p := newWitness(-5, 5).problem()
	p.Constraints = []func([]float64) float64{func([]float64) float64 { return math.NaN() }}
	res, err := metaheur.Minimize(t.Context(), p, metaheur.DE{}, metaheur.Settings{Evaluations: 100})
	if !errors.Is(err, metaheur.ErrAllNaN) || res.Feasible {
		t.Errorf("got %+v, %v", res, err)
	}
}

func TestDFGNLeavesItsProbesWhenCancelled(t *testing.T) {
	const dim, cancelAt = 60, 10 // the first round of probes takes calls 2 to 62
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	p := metaheur.Problem{Lower: make([]float64, dim), Upper: slices.Repeat([]float64{1}, dim)}
	p.Residuals = func(x []float64) []float64 {
		calls++
		if calls == cancelAt {
			cancel()
		}
		return x
	}
	res, err := metaheur.Minimize(ctx, p, metaheur.DFGN{}, metaheur.Settings{Workers: 1})
	if !errors.Is(err, context.Canceled) || calls != cancelAt || res.Evaluations != calls || res.X == nil {
		t.Errorf("made %d calls, reported %d, and returned %v", calls, res.Evaluations, err)
	}
}

func faultyObjective([]float64) float64 { panic("boom") }

// crashOf runs an objective on two workers, of which the second to arrive calls fail. It returns
// what a crash would print, and whether Minimize returned.
func crashOf(t *testing.T, fail func([]float64) float64) (crash string, returned bool) {
	var arrived atomic.Int64
	p := newWitness(-5, 5).problem()
	p.Func = func(x []float64) float64 {
		if arrived.Add(1) == 2 {
			return fail(x)
		}
		for arrived.Load() < 2 {
			runtime.Gosched()
		}
		return 0
	}
	var caller sync.WaitGroup
	caller.Go(func() {
		defer func() { crash = fmt.Sprintf("%v\n%s", recover(), debug.Stack()) }()
		minimize(t, p, metaheur.GWO{}, metaheur.Settings{Workers: 2})
		returned = true
	})
	caller.Wait()
	return crash, returned
}

func TestAFailingObjectiveReachesTheCaller(t *testing.T) {
	if crash, _ := crashOf(t, faultyObjective); !strings.HasPrefix(crash, "boom") || !strings.Contains(crash, "faultyObjective") {
		t.Errorf("the crash does not show where it happened:\n%s", crash)
	}
	exit := func([]float64) float64 {
		runtime.Goexit()
		return 0
	}
	if crash, returned := crashOf(t, exit); returned || !strings.HasPrefix(crash, "<nil>") {
		t.Errorf("after Goexit, returned is %v:\n%s", returned, crash)
	}
}
