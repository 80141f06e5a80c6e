package metaheur_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A variant is an algorithm as a user would write it, with the given step after Populate.
type variant func(r *metaheur.Run, s *variantSearch)

type variantSearch struct {
	Wolves, Spare metaheur.Pack

	step variant
}

func (variant) String() string { return "gwo" } // so that whole results can be compared

func (v variant) Start(r *metaheur.Run) (metaheur.Search, error) {
	n, err := r.PackSize(30, 3)
	if err != nil {
		return nil, err
	}
	return &variantSearch{Wolves: r.NewPack(n), Spare: r.NewPack(n), step: v}, nil
}

func (s *variantSearch) Step(r *metaheur.Run) {
	if !r.Populate(&s.Wolves) {
		s.step(r, s)
	}
}

// A paretoVariant is a variant for several objectives.
type paretoVariant struct{ variant }

func (v paretoVariant) Start(r *metaheur.Run) (metaheur.Search, error) {
	return &variantSearch{Wolves: r.NewParetoPack(12), Spare: r.NewParetoPack(12), step: v.variant}, nil
}

func copyOf(p metaheur.Pack) metaheur.Pack {
	q := metaheur.Pack{Cost: slices.Clone(p.Cost)}
	for _, x := range p.X {
		q.X = append(q.X, slices.Clone(x))
	}
	return q
}

// toward reads all that a Move may: x, its own row after writing x, and other members with their costs.
func toward(p metaheur.Pack) metaheur.Move {
	return func(i int, x []float64, rnd *metaheur.Rand) {
		a, b := rnd.IntN(len(p.X)), len(p.X)-1-i
		if p.Cost[b] < p.Cost[a] {
			a, b = b, a
		}
		for j := range x {
			x[j] += 0.5 * (p.X[a][j] - p.X[b][j])
			x[j] += 0.1 * rnd.Float64() * (p.X[a][j] - p.X[i][j])
		}
	}
}

// Each case reads the pack that it fills. Its twin reads a copy, and so cannot depend on the order of the moves.
var readers = map[string]struct{ live, twin variant }{
	"Propose": {
		func(r *metaheur.Run, s *variantSearch) { r.Propose(s.Wolves, toward(s.Wolves)) },
		func(r *metaheur.Run, s *variantSearch) { r.Propose(s.Wolves, toward(copyOf(s.Wolves))) },
	},
	"Improve reads the last trials": {
		func(r *metaheur.Run, s *variantSearch) {
			if !r.Populate(&s.Spare) {
				r.Improve(s.Wolves, s.Spare, toward(s.Spare))
			}
		},
		func(r *metaheur.Run, s *variantSearch) {
			if !r.Populate(&s.Spare) {
				r.Improve(s.Wolves, s.Spare, toward(copyOf(s.Spare)))
			}
		},
	},
	"Improve with one pack": {
		func(r *metaheur.Run, s *variantSearch) { r.Improve(s.Wolves, s.Wolves, toward(s.Wolves)) },
		func(r *metaheur.Run, s *variantSearch) {
			for i, x := range s.Wolves.X {
				copy(s.Spare.X[i], x)
			}
			r.Improve(s.Wolves, s.Spare, toward(s.Wolves))
		},
	},
}

// A walk is the points that a run evaluated, in sorted order since workers take them in any.
type walk struct {
	witness
	points [][]float64
}

func (w *walk) value(x []float64) float64 {
	w.mu.Lock()
	w.points = append(w.points, slices.Clone(x))
	w.mu.Unlock()
	time.Sleep(time.Microsecond) // quick batches would stay on one worker
	return w.witness.value(x)
}

// drivers run an algorithm in each way that there is to evaluate. The budget ends inside a batch.
var drivers = map[string]func(*testing.T, metaheur.Problem, variant, metaheur.Settings){
	"Func": func(t *testing.T, p metaheur.Problem, a variant, s metaheur.Settings) { minimize(t, p, a, s) },
	"Simulate": func(t *testing.T, p metaheur.Problem, a variant, s metaheur.Settings) {
		minimize(t, simulated(p, false), a, s)
	},
	"distinct trials": func(t *testing.T, p metaheur.Problem, a variant, s metaheur.Settings) {
		minimize(t, simulated(p, true), a, s)
	},
	"front": func(t *testing.T, p metaheur.Problem, a variant, s metaheur.Settings) {
		f := p.Func
		p.Func, p.Objectives = nil, 2
		p.VectorFunc = func(values, x []float64) { values[0], values[1] = f(x), x[0]*x[0] }
		minimizeFront(t, p, paretoVariant{a}, s)
	},
	"Stepper": func(t *testing.T, p metaheur.Problem, a variant, s metaheur.Settings) {
		stepper, err := metaheur.NewStepper(p, a, s)
		if err != nil {
			t.Fatal(err)
		}
		for points := stepper.Ask(); points != nil; points = stepper.Ask() {
			var values []float64
			for _, x := range points {
				values = append(values, p.Func(x))
			}
			if err := stepper.Tell(values); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := stepper.Close(); err != nil {
			t.Fatal(err)
		}
	},
}

func simulated(p metaheur.Problem, distinct bool) metaheur.Problem {
	f := p.Func
	p.Func, p.Deterministic, p.Distinct = nil, true, distinct
	p.Simulate = func(_ context.Context, x []float64, _ uint64) (metaheur.Outcome, error) {
		return metaheur.Outcome{Value: f(x)}, nil
	}
	return p
}

func TestAMoveSeesThePackAsItWasBeforeTheBatch(t *testing.T) {
	const budget = 12*6 + 7
	for name, c := range readers {
		for way, drive := range drivers {
			t.Run(name+", "+way, func(t *testing.T) {
				visited := func(a variant, workers int) [][]float64 {
					w := &walk{witness: witness{lower: -5, upper: 5}}
					p := w.problem()
					p.Func, p.Residuals, p.Gradient = w.value, nil, nil
					drive(t, p, a, metaheur.Settings{Evaluations: budget, Population: 12, Workers: workers})
					return slices.SortedFunc(slices.Values(w.points), slices.Compare)
				}
				want := visited(c.twin, 1)
				for _, workers := range []int{1, 4} {
					if got := visited(c.live, workers); len(got) != budget || !reflect.DeepEqual(got, want) {
						t.Errorf("%d workers visit %d points, or other ones", workers, len(got))
					}
				}
			})
		}
	}
}

func TestProposeFillsTheRowsThatThePackHad(t *testing.T) {
	w := newWitness(-5, 5)
	a := variant(func(r *metaheur.Run, s *variantSearch) {
		rows, before := slices.Clone(s.Wolves.X), copyOf(s.Wolves)
		spent, allowed := r.Budget()
		r.Propose(s.Wolves, func(_ int, x []float64, _ *metaheur.Rand) { x[0] = 7 })
		for i, row := range rows {
			want, cost := before.X[i], math.Inf(1)
			if spent+i < allowed {
				want[0] = 5
				cost = w.value(want)
			}
			if &row[0] != &s.Wolves.X[i][0] || !slices.Equal(row, want) || s.Wolves.Cost[i] != cost {
				t.Errorf("member %d is at %v for %v, want %v for %v in its old row", i, row, s.Wolves.Cost[i], want, cost)
			}
		}
	})
	minimize(t, w.problem(), a, metaheur.Settings{Evaluations: 10, Population: 6})
}

func TestAMoveMayWriteItsMemberInPlaceOfX(t *testing.T) {
	run := func(even, odd func(s *variantSearch, i int, x []float64) []float64) metaheur.Result {
		a := variant(func(r *metaheur.Run, s *variantSearch) {
			r.Propose(s.Wolves, func(i int, x []float64, rnd *metaheur.Rand) {
				for j := range x {
					dst := even(s, i, x)
					if j%2 == 1 {
						dst = odd(s, i, x)
					}
					dst[j] += rnd.Float64() * (r.Leader(0)[j] - dst[j]) * 2
				}
			})
		})
		return minimize(t, newWitness(-5, 5).problem(), a, metaheur.Settings{Evaluations: 600})
	}
	given := func(_ *variantSearch, _ int, x []float64) []float64 { return x }
	member := func(s *variantSearch, i int, _ []float64) []float64 { return s.Wolves.X[i] }
	want := run(given, given)
	for _, got := range []metaheur.Result{run(member, member), run(given, member)} {
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got.Value, want.Value)
		}
	}
}

func TestAUsersGWOHasTheBitsOfGWO(t *testing.T) {
	own := variant(func(r *metaheur.Run, s *variantSearch) {
		r.Propose(s.Wolves, func(_ int, x []float64, rnd *metaheur.Rand) { r.GWOStep(x, x, 2*(1-r.Share()), rnd) })
	})
	p := newWitness(-5, 5).problem()
	p.Lower, p.Upper = slices.Repeat(p.Lower, 4), slices.Repeat(p.Upper, 4) // enough for the vector routines
	for _, workers := range []int{1, 4} {
		s := metaheur.Settings{Evaluations: 2000, Workers: workers}
		if got, want := minimize(t, p, own, s), minimize(t, p, metaheur.GWO{}, s); !reflect.DeepEqual(got, want) {
			t.Errorf("%d workers: got %v, want %v", workers, got.Value, want.Value)
		}
	}
}

func TestAMoveIsToldTheBudgetAndTheLeadersCosts(t *testing.T) {
	w, steps := newWitness(-5, 5), 0
	a := variant(func(r *metaheur.Run, s *variantSearch) {
		steps++
		r.Propose(s.Wolves, func(_ int, x []float64, rnd *metaheur.Rand) {
			if spent, allowed := r.Budget(); spent != 10*steps || allowed != 45 {
				t.Errorf("step %d has spent %d of %d", steps, spent, allowed)
			}
			for rank := range 4 {
				if got, want := r.LeaderCost(rank), w.value(r.Leader(rank)); got != want {
					t.Errorf("leader %d costs %v, want %v", rank, got, want)
				}
			}
			r.GWOStep(x, x, 1, rnd)
		})
	})
	minimize(t, w.problem(), a, metaheur.Settings{Evaluations: 45, Population: 10})
	if steps != 4 {
		t.Errorf("it took %d steps", steps)
	}
}

// An earlyBird looks at the run before anything is evaluated.
type earlyBird func(r *metaheur.Run)

func (look earlyBird) Start(r *metaheur.Run) (metaheur.Search, error) {
	look(r)
	return metaheur.GWO{}.Start(r)
}

func TestARunWithoutLeaders(t *testing.T) {
	minimize(t, newWitness(-5, 5).problem(), earlyBird(func(r *metaheur.Run) {
		x, dst := []float64{1, 2, 3, 4, 5}, make([]float64, witnessDim)
		r.GWOStep(dst, x, 2, r.Rand())
		if spent, allowed := r.Budget(); !slices.Equal(dst, x) || !math.IsInf(r.LeaderCost(0), 1) || spent != 0 || allowed != 0 {
			t.Errorf("the step goes to %v, α costs %v, and %d of %d are spent", dst, r.LeaderCost(0), spent, allowed)
		}
		defer func() {
			if recover() == nil {
				t.Error("a point with too few coordinates was accepted")
			}
		}()
		r.GWOStep(dst, x[:2], 2, r.Rand())
	}), metaheur.Settings{Time: time.Nanosecond})
}

func TestImproveWithOnePackAllocatesNoMoreThanWithTwo(t *testing.T) {
	p := metaheur.Problem{Lower: []float64{0}, Upper: []float64{1}, Func: func(x []float64) float64 { return x[0] }}
	allocations := func(trial func(*variantSearch) metaheur.Pack) float64 {
		step := variant(func(r *metaheur.Run, s *variantSearch) { r.Improve(s.Wolves, trial(s), toward(s.Wolves)) })
		return testing.AllocsPerRun(1, func() {
			if _, err := metaheur.Minimize(t.Context(), p, step, metaheur.Settings{Evaluations: 6000, Workers: 1}); err != nil {
				t.Fatal(err)
			}
		})
	}
	one := allocations(func(s *variantSearch) metaheur.Pack { return s.Wolves })
	two := allocations(func(s *variantSearch) metaheur.Pack { return s.Spare })
	if one > two+150 {
		t.Errorf("200 steps allocate %v times with one pack, and %v times with two", one, two)
	}
}
