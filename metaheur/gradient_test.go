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
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// valley is Rosenbrock's function in a box. Each point that is evaluated is added to visited.
func valley(dim int, lower, upper float64, visited *[][]float64) metaheur.Problem {
	var mu sync.Mutex // several workers may call Func at once
	return metaheur.Problem{
		Lower: slices.Repeat([]float64{lower}, dim),
		Upper: slices.Repeat([]float64{upper}, dim),
		Func: func(x []float64) float64 {
			mu.Lock()
			defer mu.Unlock()
			*visited = append(*visited, slices.Clone(x))
			return functions.ExtendedRosenbrock{}.Func(x)
		},
		Gradient: func(dst, x []float64, _ []int) { functions.ExtendedRosenbrock{}.Grad(dst, x) },
	}
}

func TestAdamFollowsItsEquations(t *testing.T) {
	var visited [][]float64
	a := metaheur.Adam{Rate: new(0.05), Beta1: new(0.8), Beta2: new(0.95), Epsilon: new(0.5)}
	start := []float64{-1.2, 1, 0.3}
	minimize(t, valley(3, -5, 5, &visited), a, metaheur.Settings{Evaluations: 1 + 3*20, Start: start})
	if len(visited) != 21 {
		t.Fatalf("20 updates at 3 evaluations each visited %d points", len(visited))
	}
	// The moments are summed here as the paper's Eq. 1 unrolls them, and divided by the sum of their weights.
	x := slices.Clone(start)
	var gradients [][]float64
	for _, got := range visited[1:] {
		gradients = append(gradients, make([]float64, len(x)))
		functions.ExtendedRosenbrock{}.Grad(gradients[len(gradients)-1], x)
		for j := range x {
			var m, v, weightM, weightV float64
			for i, g := range gradients {
				age := float64(len(gradients) - 1 - i)
				m += math.Pow(0.8, age) * g[j]
				v += math.Pow(0.95, age) * g[j] * g[j]
				weightM += math.Pow(0.8, age)
				weightV += math.Pow(0.95, age)
			}
			x[j] -= 0.05 * (m / weightM) / (math.Sqrt(v/weightV) + 0.5)
		}
		if !floats.EqualApprox(got, x, 1e-12) {
			t.Fatalf("update %d reached %v, want %v", len(gradients), got, x)
		}
	}
}

func TestAnEpochOfAdamTakesEachRowOnceAndCostsFour(t *testing.T) {
	var visited [][]float64
	var batches [][]int
	p := valley(2, -5, 5, &visited)
	p.Rows = 21
	p.Gradient = func(dst, x []float64, rows []int) {
		if x[0] < -5 {
			t.Errorf("a gradient was asked for at %v", x)
		}
		batches = append(batches, slices.Clone(rows))
		dst[0], dst[1] = 1, 1
	}
	// Two epochs, and three evaluations that are too few for another.
	res := minimize(t, p, metaheur.Adam{MiniBatch: new(10), Rate: new(4.0)}, metaheur.Settings{Evaluations: 1 + 2*4 + 3})
	if len(batches) != 6 || len(visited) != 6 || res.Evaluations != 12 {
		t.Fatalf("%d evaluations made the batches %v and %d points", res.Evaluations, batches, len(visited))
	}
	for epoch := range slices.Chunk(batches, 3) {
		rows := slices.Compact(slices.Sorted(slices.Values(slices.Concat(epoch...))))
		if len(rows) != 21 || rows[0] != 0 || rows[20] != 20 || len(epoch[0]) != 7 || len(epoch[2]) != 7 {
			t.Errorf("an epoch has the batches %v", epoch)
		}
	}
	if slices.Equal(batches[0], batches[3]) {
		t.Errorf("both epochs begin with %v", batches[0])
	}
}

func TestLBFGSVisitsThePointsOfGonumsOwnLoop(t *testing.T) {
	var got, want [][]float64
	start := []float64{-1.2, 1, -0.5, 0.3}
	res := minimize(t, valley(4, -100, 100, &got), metaheur.LBFGS{Memory: new(3)}, metaheur.Settings{Evaluations: 3 * 100, Start: start})

	p := optimize.Problem{Func: valley(4, -100, 100, &want).Func, Grad: functions.ExtendedRosenbrock{}.Grad}
	method := &optimize.LBFGS{Store: 3, Linesearcher: &optimize.MoreThuente{DecreaseFactor: 1e-3}}
	if _, err := optimize.Minimize(p, start, &optimize.Settings{FuncEvaluations: 30}, method); err != nil {
		t.Fatal(err)
	}
	for i, x := range want {
		if !floats.EqualApprox(got[i], x, 1e-6) {
			t.Fatalf("point %d is %v, want %v", i, got[i], x)
		}
	}
	if len(want) != 30 || len(got) != 100 || res.Value > 1e-15 {
		t.Errorf("%d points reached %v, and %d were compared", len(got), res.Value, len(want))
	}
}

// At a minimum in a box, the gradient is 0 in each coordinate that it does not push against a bound.
func TestLBFGSFindsAMinimumOnTheBounds(t *testing.T) {
	for seed := range uint64(20) {
		p := valley(8, -2, 2, new([][]float64))
		p.Upper[1], p.Lower[5] = 0.5, 1.5
		// A new start repeats the first, so the budget cannot end on the way down to a better minimum.
		p.Init = func(x []float64, _ *metaheur.Rand) {
			rnd := rand.New(rand.NewPCG(seed, 0))
			for j := range x {
				x[j] = 4*rnd.Float64() - 2
			}
		}
		x := minimize(t, p, metaheur.LBFGS{}, metaheur.Settings{Evaluations: 300}).X
		gradient := make([]float64, len(x))
		p.Gradient(gradient, x, nil)
		for j, g := range gradient {
			held := x[j] == p.Lower[j] && g > 0 || x[j] == p.Upper[j] && g < 0
			if !held && math.Abs(g) > 1e-3 {
				t.Fatalf("seed %d: at %v the gradient is %v", seed, x, gradient)
			}
		}
	}
}

// Each sample tilts the valley, which changes its gradient and not its curvature.
func TestLBFGSKeepsItsCurvatureFromSampleToSample(t *testing.T) {
	var path [][]float64       // on the first sample
	var afterwards [][]float64 // where gradients were taken on the later ones
	tilt := -1.0
	p := valley(8, -5, 5, new([][]float64))
	p.Resample = func(uint64) { tilt++ }
	p.Func = func(x []float64) float64 { return functions.ExtendedRosenbrock{}.Func(x) + tilt*x[0] }
	tilted := func(x []float64, tilt float64) *optimize.Location {
		gradient := make([]float64, len(x))
		functions.ExtendedRosenbrock{}.Grad(gradient, x)
		gradient[0] += tilt
		return &optimize.Location{X: x, Gradient: gradient}
	}
	p.Gradient = func(dst, x []float64, _ []int) {
		copy(dst, tilted(x, tilt).Gradient)
		if tilt > 0 {
			afterwards = append(afterwards, slices.Clone(x))
		}
	}
	s := metaheur.Settings{Evaluations: 60, Start: slices.Repeat([]float64{-1}, 8)}
	s.Observer = func(now metaheur.Progress) {
		if tilt == 0 {
			path = append(path, slices.Clone(now.X))
		}
	}
	minimize(t, p, metaheur.LBFGS{}, s)

	// The next step is that of a search which has come the same way on the second sample.
	path = slices.CompactFunc(path, slices.Equal)
	want := make([]float64, 8)
	method := optimize.LBFGS{Store: 10}
	method.InitDirection(tilted(path[0], 1), want)
	for _, x := range path[1:] {
		method.NextDirection(tilted(x, 1), want)
	}
	floats.Add(want, path[len(path)-1])
	if got := afterwards[1]; !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("the first trial on the new sample is %v, want %v", got, want)
	}
}

func TestADescentResumesAtEveryStep(t *testing.T) {
	for _, a := range []metaheur.Algorithm{metaheur.LBFGS{Memory: new(3)}, metaheur.Adam{MiniBatch: new(2)}} {
		p := valley(6, -2, 2, new([][]float64))
		p.Upper[1], p.Lower[4] = 0.5, 1.5
		p.Rows = 5
		p.Resample = func(uint64) {}
		whole := p.Gradient
		p.Gradient = func(dst, x []float64, rows []int) {
			whole(dst, x, nil)
			for _, i := range rows {
				dst[i] *= 2
			}
		}
		s := metaheur.Settings{Evaluations: 90}
		want := minimize(t, p, a, s)

		s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		var got metaheur.Result
		for got.Stop != metaheur.BudgetSpent {
			ctx, cancel := context.WithCancel(t.Context())
			s.Observer = func(metaheur.Progress) { cancel() }
			var err error
			if got, err = metaheur.Minimize(ctx, p, a, s); err != nil && !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
			cancel()
		}
		if got.Elapsed = 0; !reflect.DeepEqual(got, want) {
			t.Errorf("%T: got %v, want %v", a, got, want)
		}
	}
}

func TestADescentLeavesAPointWithoutAGradient(t *testing.T) {
	for _, a := range []metaheur.Algorithm{metaheur.LBFGS{}, metaheur.Adam{Rate: new(0.1)}} {
		for _, rows := range []int{0, 300} {
			p := metaheur.Problem{Lower: []float64{-1}, Upper: []float64{1}, Rows: rows}
			p.Func = func(x []float64) float64 { return (x[0] - 0.5) * (x[0] - 0.5) }
			p.Gradient = func(dst, x []float64, _ []int) { dst[0] = 2*(x[0]-0.5) + 0*math.Sqrt(x[0]) } // NaN below 0
			if res := minimize(t, p, a, metaheur.Settings{Evaluations: 900, Start: []float64{-0.5}}); res.Value > 1e-9 {
				t.Errorf("%T with %d rows reached %v", a, rows, res.X)
			}
		}
	}
}

func TestADescentRefusesWhatItCannotFollow(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	chain := metaheur.Chain{Stages: []metaheur.Algorithm{metaheur.GWO{}, metaheur.Adam{}}}
	for _, a := range []metaheur.Algorithm{metaheur.Adam{}, metaheur.LBFGS{}, chain} {
		for want, change := range map[string]func(p *metaheur.Problem){
			"needs a gradient":    func(p *metaheur.Problem) { p.Gradient = nil },
			"Problem.Constraints": func(p *metaheur.Problem) { p.Constraints = append(p.Constraints, p.Func) },
			"Problem.Integer":     func(p *metaheur.Problem) { p.Integer = []bool{false, true} },
		} {
			var visited [][]float64
			p := valley(2, -5, 5, &visited)
			change(&p)
			_, err := metaheur.Minimize(ctx, p, a, metaheur.Settings{})
			if bad, ok := errors.AsType[*metaheur.OptionError](err); !ok || !strings.Contains(bad.Error(), want) || visited != nil {
				t.Errorf("%T: got %v after %d evaluations, want %q", a, err, len(visited), want)
			}
		}
	}
}
