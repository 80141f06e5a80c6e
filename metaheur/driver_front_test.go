package metaheur_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A twoBowls has the squared distances from two points as its objectives, so its Pareto set is the segment between them. It logs each call.
type twoBowls struct {
	mu     sync.Mutex
	log    [][]float64
	onCall func(calls int)
}

func bowlValues(x []float64) []float64 {
	off := (x[1]-1)*(x[1]-1) + (x[2]+2)*(x[2]+2)
	return []float64{(x[0]-1)*(x[0]-1) + off, 1000 * ((x[0]-3)*(x[0]-3) + off)}
}

func (b *twoBowls) problem() metaheur.Problem {
	return metaheur.Problem{
		Lower: []float64{-5, -5, -5}, Upper: []float64{5, 5, 5}, Objectives: 2,
		VectorFunc: func(dst, x []float64) {
			copy(dst, bowlValues(x))
			b.mu.Lock()
			defer b.mu.Unlock()
			b.log = append(b.log, slices.Clone(dst))
			if b.onCall != nil {
				b.onCall(len(b.log))
			}
		},
	}
}

func minimizeFront(t *testing.T, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings) metaheur.FrontResult {
	t.Helper()
	res, err := metaheur.MinimizeFront(t.Context(), p, a, s)
	if err != nil {
		t.Fatal(err)
	}
	res.Elapsed = 0
	return res
}

func frontAlgorithms(t *testing.T, test func(*testing.T, metaheur.Algorithm)) {
	for _, a := range []metaheur.Algorithm{metaheur.MOEA{}, metaheur.NSGA2{}, metaheur.MOGWO{}, ParetoJitter{Radius: 1}, metaheur.CMAES{}} {
		t.Run(metaheur.Name(a), func(t *testing.T) { test(t, a) })
	}
}

func TestAFrontHasAnExactBudgetAndNoDominatedPoint(t *testing.T) {
	frontAlgorithms(t, func(t *testing.T, a metaheur.Algorithm) {
		for _, evals := range []int{1, 11, 12, 13, 401, 4507} {
			var b twoBowls
			res := minimizeFront(t, b.problem(), a, metaheur.Settings{Evaluations: evals, Population: 12, FrontSize: 30})
			if len(b.log) != evals || res.Evaluations != evals || res.Stop != metaheur.BudgetSpent ||
				len(res.Front) == 0 || len(res.Front) > 30 {
				t.Fatalf("budget %d: %d calls, and %+v", evals, len(b.log), res)
			}
			for i, p := range res.Front {
				dominates := func(q []float64) bool {
					return q[0] <= p.Values[0] && q[1] <= p.Values[1] && !slices.Equal(q, p.Values)
				}
				isInOrder := i == 0 || res.Front[i-1].Values[0] < p.Values[0]
				if !slices.Equal(p.Values, bowlValues(p.X)) || slices.ContainsFunc(b.log, dominates) || !isInOrder {
					t.Fatalf("budget %d: point %d is %v", evals, i, p)
				}
			}
		}
	})
}

func TestAFrontCoversTheParetoSet(t *testing.T) {
	frontAlgorithms(t, func(t *testing.T, a metaheur.Algorithm) {
		res := minimizeFront(t, new(twoBowls).problem(), a, metaheur.Settings{Evaluations: 12_000})
		last := 1.0
		for _, p := range append(res.Front, metaheur.Solution{X: []float64{3, 1, -2}}) {
			if math.Abs(p.X[0]-last) > 0.2 || math.Hypot(p.X[1]-1, p.X[2]+2) > 0.4 {
				t.Fatalf("%v follows %v", p.X, last)
			}
			last = p.X[0]
		}
		_, seeksOne := a.(metaheur.CMAES)
		if warned := len(res.Warnings) > 0; warned != seeksOne {
			t.Errorf("warnings: %v", res.Warnings)
		}
	})
}

func TestAFrontKeepsToConstraintsAndIntegers(t *testing.T) {
	frontAlgorithms(t, func(t *testing.T, a metaheur.Algorithm) {
		p := new(twoBowls).problem()
		p.Integer = []bool{true, false, false}
		p.Constraints = []func([]float64) float64{func(x []float64) float64 { return 1.5 - x[0] }}
		s := metaheur.Settings{Evaluations: 3000}
		res := minimizeFront(t, p, a, s)
		if !res.Feasible || len(res.Front) != 2 || res.Front[0].X[0] != 2 || res.Front[1].X[0] != 3 {
			t.Errorf("got %+v", res)
		}
		p.Constraints = append(p.Constraints, func(x []float64) float64 { return 2 * (x[0] + 1) })
		if res = minimizeFront(t, p, a, s); res.Feasible || len(res.Front) != 1 || res.Front[0].Violation != 2.5 {
			t.Errorf("contradictory constraints give %+v", res)
		}
	})
}

func TestFailedPointsStayOffAFront(t *testing.T) {
	frontAlgorithms(t, func(t *testing.T, a metaheur.Algorithm) {
		for _, mark := range []float64{math.NaN(), math.Inf(1)} {
			p, limit := new(twoBowls).problem(), 2.0
			p.VectorFunc = func(dst, x []float64) {
				copy(dst, bowlValues(x))
				if x[0] < limit {
					dst[1] = mark
				}
			}
			s := metaheur.Settings{Evaluations: 1500}
			if first := minimizeFront(t, p, a, s).Front[0]; first.X[0] < 2 || first.X[0] > 2.5 {
				t.Errorf("the front begins at %v", first)
			}
			limit = 9
			res, err := metaheur.MinimizeFront(t.Context(), p, a, s)
			if !errors.Is(err, metaheur.ErrAllNaN) || len(res.Front) > 0 || res.Feasible {
				t.Errorf("got %+v, %v", res, err)
			}
		}
	})
}

func TestAValueThatIsNotStoredHasFailed(t *testing.T) {
	p := new(twoBowls).problem()
	p.VectorFunc = func(dst, x []float64) {
		if x[0] >= 2 {
			copy(dst, bowlValues(x))
		}
	}
	if first := minimizeFront(t, p, nil, metaheur.Settings{Evaluations: 200}).Front[0]; first.X[0] < 2 {
		t.Errorf("the front begins at %v", first)
	}
}

// A paretoProbe improves a Pareto pack that it has never evaluated, with trials from newTrial.
type paretoProbe struct {
	pack     *metaheur.Pack
	newTrial func(*metaheur.Run, int) metaheur.Pack
}

func (p paretoProbe) Start(r *metaheur.Run) (metaheur.Search, error) {
	*p.pack = r.NewParetoPack(4)
	return p, nil
}

func (p paretoProbe) Step(r *metaheur.Run) { r.Improve(*p.pack, p.newTrial(r, 4), nil) }

func TestAMemberWithoutValuesLosesToAnyTrial(t *testing.T) {
	var pack metaheur.Pack
	minimizeFront(t, new(twoBowls).problem(), paretoProbe{&pack, (*metaheur.Run).NewParetoPack}, metaheur.Settings{Evaluations: 4})
	for i, x := range pack.X {
		if !slices.Equal(pack.Values[i], bowlValues(x)) {
			t.Errorf("member %d has the values %v at %v", i, pack.Values[i], x)
		}
	}
}

func TestPacksOfTwoKindsAreRefused(t *testing.T) {
	mixed := paretoProbe{new(metaheur.Pack), (*metaheur.Run).NewPack}
	_, err := metaheur.MinimizeFront(t.Context(), new(twoBowls).problem(), mixed, metaheur.Settings{Evaluations: 8})
	if err == nil || !strings.Contains(err.Error(), "NewParetoPack") {
		t.Errorf("got %v", err)
	}
}

// impatientBowls gives up on each point that has a limit.
type impatientBowls struct{}

func (impatientBowls) Evaluate(b metaheur.Batch) {
	for i, x := range b.X {
		copy(b.Values[2*i:], bowlValues(x))
		if !math.IsInf(b.Limits[i], 1) {
			b.Values[2*i] = math.NaN()
		}
	}
}

func TestSeveralObjectivesHaveNoLimits(t *testing.T) {
	p, s := new(twoBowls).problem(), metaheur.Settings{Evaluations: 300, Population: 8}
	want := minimizeFront(t, p, metaheur.DE{}, s)
	p.VectorFunc, p.NewEvaluator = nil, func() metaheur.Evaluator { return impatientBowls{} }
	if got := minimizeFront(t, p, metaheur.DE{}, s); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got.Front)
	}
}

// limitedBowls computes the constraint x₀ ≥ 2 along with the objectives.
type limitedBowls struct{}

func (limitedBowls) Evaluate(b metaheur.Batch) {
	for i, x := range b.X {
		copy(b.Values[2*i:], bowlValues(x))
		b.Violations[i] += max(2-x[0], 0)
	}
}

func TestAFrontIsFeasibleWhateverItsValues(t *testing.T) {
	p := new(twoBowls).problem()
	p.VectorFunc, p.NewEvaluator = nil, func() metaheur.Evaluator { return hugeBowls{} }
	if res := minimizeFront(t, p, nil, metaheur.Settings{Evaluations: 100}); !res.Feasible {
		t.Errorf("got %+v", res)
	}
}

type hugeBowls struct{}

func (hugeBowls) Evaluate(b metaheur.Batch) {
	limitedBowls{}.Evaluate(b)
	floats.Scale(1e300, b.Values)
}

func TestNoFormOfTheObjectiveAndNoWorkerChangesAFront(t *testing.T) {
	plain := new(twoBowls).problem()
	batched, simulated := plain, plain
	plain.Constraints = []func([]float64) float64{func(x []float64) float64 { return 2 - x[0] }}
	batched.VectorFunc, batched.NewEvaluator = nil, func() metaheur.Evaluator { return limitedBowls{} }
	simulated.VectorFunc, simulated.Deterministic = nil, true
	simulated.Simulate = func(_ context.Context, x []float64, _ uint64) (metaheur.Outcome, error) {
		return metaheur.Outcome{Values: bowlValues(x), Constraints: []float64{2 - x[0]}}, nil
	}
	frontAlgorithms(t, func(t *testing.T, a metaheur.Algorithm) {
		want := minimizeFront(t, plain, a, metaheur.Settings{Evaluations: 2500, Workers: 1})
		for i, p := range []metaheur.Problem{plain, batched, simulated} {
			var seen []metaheur.Solution
			s := metaheur.Settings{Evaluations: 2500, Workers: 2 + i, Observer: func(now metaheur.Progress) {
				if now.Share == 1 || now.Evaluations%500 == 0 {
					seen = now.Front()
				}
			}}
			if got := minimizeFront(t, p, a, s); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(seen, want.Front) {
				t.Errorf("form %d gives another front", i)
			}
		}
	})
}

// frontUntil cancels the run from inside a batch.
func frontUntil(t *testing.T, b *twoBowls, a metaheur.Algorithm, s metaheur.Settings, calls int) (metaheur.FrontResult, error) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	b.onCall = func(n int) {
		if n >= calls {
			cancel()
		}
	}
	res, err := metaheur.MinimizeFront(ctx, b.problem(), a, s)
	res.Elapsed = 0
	return res, err
}

func TestEveryAlgorithmResumesAFrontToTheSameBits(t *testing.T) {
	everyAlgorithm(t, func(t *testing.T, a metaheur.Algorithm) {
		s := metaheur.Settings{Evaluations: 800, Population: 8, Seed: 5}
		name := metaheur.Name(a)
		if slices.Contains([]string{"moea", "nsga2", "mogwo"}, name) {
			s.Evaluations = 2600 // so that the archive is sifted, as it is in each subproblem of the others
		}
		want, err := frontUntil(t, new(twoBowls), a, s, math.MaxInt)
		needsOneValue := strings.Contains(name, "+") || strings.HasPrefix(name, "adam") || name == "dfgn" || name == "lbfgs"
		if (err != nil) != needsOneValue {
			t.Fatal(err)
		}
		if needsOneValue {
			return
		}
		s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		var b twoBowls
		for _, calls := range []int{1, 390, s.Evaluations * 7 / 8} {
			if res, err := frontUntil(t, &b, a, s, calls); !errors.Is(err, context.Canceled) || len(res.Front) == 0 {
				t.Fatal(res, err)
			}
		}
		if got, err := frontUntil(t, &b, a, s, math.MaxInt); err != nil || !reflect.DeepEqual(got, want) || len(b.log) != s.Evaluations {
			t.Errorf("another front after %d calls (%v)", len(b.log), err)
		}
	})
}

// Gob ignores a field that it does not know, so each sample must go on exactly as a new run does.
func TestStoredFrontsStillResume(t *testing.T) {
	for _, a := range []metaheur.Algorithm{metaheur.MOEA{}, metaheur.NSGA2{}, metaheur.MOGWO{}, metaheur.DE{}} {
		sample := "../testdata/checkpoints-v1/front-" + metaheur.Name(a)
		s := metaheur.Settings{Evaluations: 120, Population: 8, Workers: 1}
		want := minimizeFront(t, new(twoBowls).problem(), a, s)
		if _, err := os.Stat(sample); err != nil && *update {
			s.Checkpoint.Path = sample
			_, _ = frontUntil(t, new(twoBowls), a, s, 90) // the read below finds a failure
		}
		s.Checkpoint.Path = copyOfSample(t, sample)
		var b twoBowls
		got := minimizeFront(t, b.problem(), a, s)
		// The samples are from amd64. Other CPUs round differently, which soon leads elsewhere.
		isClose := func(p, q metaheur.Solution) bool { return math.Abs(p.Values[0]-q.Values[0]) < 1e-6 }
		if len(b.log) == 0 || len(b.log) > 30 || runtime.GOARCH == "amd64" && !slices.EqualFunc(got.Front, want.Front, isClose) {
			t.Errorf("%s: after %d more calls got %v, want %v", sample, len(b.log), got.Front, want.Front)
		}
	}
}

func TestAFrontOfOneObjectiveIsTheBestPoint(t *testing.T) {
	s := metaheur.Settings{Evaluations: 500}
	want := minimize(t, newWitness(-5, 5).problem(), metaheur.GWO{}, s)
	got := minimizeFront(t, newWitness(-5, 5).problem(), metaheur.GWO{}, s).Front
	if !reflect.DeepEqual(got, []metaheur.Solution{{X: want.X, Values: []float64{want.Value}}}) {
		t.Errorf("got %v, want %v", got, want.X)
	}
}

func TestAnArchiveThatOverflowsKeepsItsEnds(t *testing.T) {
	// No point dominates another.
	p := metaheur.Problem{Lower: []float64{0}, Upper: []float64{1}, Objectives: 2}
	p.VectorFunc = func(dst, x []float64) { dst[0], dst[1] = x[0], -x[0] }
	s := metaheur.Settings{Evaluations: 70_000, Start: []float64{0}, Workers: 1}
	front := minimizeFront(t, p, metaheur.NSGA2{}, s).Front
	if len(front) != 100 || front[0].X[0] != 0 || math.Abs(front[50].X[0]-0.5) > 0.05 || front[99].X[0] < 0.999 {
		t.Errorf("got %v", front)
	}
}

func TestWhatNeedsOneObjectiveIsRefused(t *testing.T) {
	simulate := func(context.Context, []float64, uint64) (metaheur.Outcome, error) {
		return metaheur.Outcome{Value: 1}, nil
	}
	type problem = metaheur.Problem
	type settings = metaheur.Settings
	for want, change := range map[string]func(*problem, *settings){
		"Problem.Objectives": func(p *problem, _ *settings) { p.Objectives = 0 },
		"Problem.Func":       func(p *problem, _ *settings) { p.VectorFunc, p.Func = nil, bowl },
		"Problem.Validate":   func(p *problem, _ *settings) { p.Validate = bowl },
		"Problem.Episodes":   func(p *problem, _ *settings) { p.VectorFunc, p.Simulate = nil, simulate },
		"Settings.Target":    func(_ *problem, s *settings) { s.Target = new(0.0) },
		"Settings.Patience":  func(_ *problem, s *settings) { s.Patience = 5 },
		"Settings.FrontSize": func(_ *problem, s *settings) { s.FrontSize = -1 },
	} {
		p, s := new(twoBowls).problem(), settings{}
		change(&p, &s)
		_, err := metaheur.MinimizeFront(t.Context(), p, nil, s)
		if got, ok := errors.AsType[*metaheur.OptionError](err); !ok || got.Option != want {
			t.Errorf("%s: %v", want, err)
		}
	}
	p := new(twoBowls).problem()
	_, minimizeErr := metaheur.Minimize(t.Context(), p, metaheur.NSGA2{}, settings{})
	_, stepperErr := metaheur.NewStepper(p, metaheur.NSGA2{}, settings{})
	p.VectorFunc, p.Simulate, p.Deterministic = nil, simulate, true
	_, outcomeErr := metaheur.MinimizeFront(t.Context(), p, nil, settings{})
	for _, err := range []error{minimizeErr, stepperErr, outcomeErr} {
		if !strings.Contains(cmp.Or(err, errors.New("")).Error(), "has 2 objectives") {
			t.Errorf("got %v", err)
		}
	}
}
