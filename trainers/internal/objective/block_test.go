package objective

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

// A job is a network, rows and a subproblem, which can be set up on the kernel or on the reference.
type job struct {
	spec  Spec
	rows  int
	bound float64
	seed  uint64
}

// quartic is a loss without residuals that, unlike a count, does not jump when an output is rounded.
var quartic = Custom(func() func(targets, outputs []float64) float64 {
	return func(targets, outputs []float64) float64 { return math.Pow(floats.Distance(targets, outputs, 4), 2) }
})

func drawProgram(t *rapid.T) Program {
	inputs := rapid.IntRange(1, 20).Draw(t, "inputs")
	units := rapid.IntRange(1, 14).Draw(t, "units")
	outputs := rapid.IntRange(1, 4).Draw(t, "outputs")
	switch rapid.SampledFrom([]string{"mlp", "mlp", "rbf", "tsk"}).Draw(t, "net") {
	case "rbf":
		return RBF(rbf.Network{Inputs: min(inputs, 4), Units: units, Outputs: outputs})
	case "tsk":
		return TSK(fuzzy.System{Inputs: min(inputs, 4), Rules: min(units, 5), Outputs: outputs})
	}
	earlier := rapid.SliceOfN(rapid.IntRange(1, 6), 0, 2).Draw(t, "earlier layers")
	return MLP(nn.MLP{
		Sizes:  slices.Concat([]int{inputs}, earlier, []int{units, outputs}),
		Hidden: rapid.SampledFrom([]nn.Activation{nn.Identity, nn.Sigmoid, nn.Tanh, nn.ReLU, nn.Step}).Draw(t, "activation"),
	})
}

func drawJob(t *rapid.T) job {
	s := Spec{
		Program: drawProgram(t),
		Loss:    rapid.SampledFrom([]Loss{Squared, Absolute, CrossEntropy, quartic}).Draw(t, "loss"),
		L2:      0.01,
		Prior:   rapid.SampledFrom([]float64{0, 0.01}).Draw(t, "prior"),
		Solve:   rapid.Bool().Draw(t, "solve"),
	}
	if s.Loss == Loss(CrossEntropy) {
		s.Classes = max(2, s.Program.Outputs)
		s.Logits = true
	}
	return job{
		spec:  s,
		rows:  rapid.IntRange(20, 150).Draw(t, "rows"),
		bound: rapid.SampledFrom([]float64{1, 10}).Draw(t, "bound"),
		seed:  rapid.Uint64().Draw(t, "seed"),
	}
}

// start returns a state at random parameters, which keep clear of 0 since some are widths.
func (j job) start(precise bool, workers team) (BlockState, *rand.Rand) {
	s := j.spec
	s.Float64 = precise
	rnd := rand.New(rand.NewPCG(j.seed, 1))
	params := make([]float64, s.Program.Reference.NumParams())
	for i := range params {
		params[i] = math.Copysign(0.5+0.5*rnd.Float64(), rnd.NormFloat64())
	}
	lower := slices.Repeat([]float64{-j.bound}, len(params))
	upper := slices.Repeat([]float64{j.bound}, len(params))
	if s.Solve {
		s.Program.FreeHead(lower, upper)
	}
	w := s.NewBlockState(randomRows(&s, j.rows, j.seed, 1), lower, upper, workers)
	w.Load(params)
	return w, rnd
}

// truth returns the objective from a plain pass through the whole network.
func (j job) truth(params []float64) float64 {
	s := j.spec
	s.Float64, s.Solve = true, false
	return s.NewEvaluator(randomRows(&s, j.rows, j.seed, 1)).Value(params)
}

// openAny opens a subproblem of a random unit, along random orthonormal directions, and draws some steps for it.
func (j job) openAny(w BlockState, rnd *rand.Rand) (v Subproblem, steps [][]float64) {
	units := j.spec.Program.Units(j.spec.Solve)
	u := units[rnd.IntN(len(units))]
	n := len(u.Params)
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(mat.NewDense(n, n, normals(rnd, n*n, 1)))
	qr.QTo(&q)
	directions := slices.Collect(slices.Chunk(q.RawMatrix().Data, n))[:min(n, 5)]
	for range 7 {
		steps = append(steps, normals(rnd, len(directions), 0.05))
	}
	return w.Subproblem(u, directions, rnd), steps
}

func scores(v Subproblem, steps [][]float64) []float64 {
	values := make([]float64, len(steps))
	v.Evaluate(steps, values)
	return values
}

// near compares within a tolerance that is relative to the largest entry.
func near(t *rapid.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !(floats.Distance(got, want, math.Inf(1)) <= tolerance*(1+floats.Norm(want, math.Inf(1)))) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestSubproblemsMatchTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		got, steps := j.openAny(j.start(false, 1))
		want, _ := j.openAny(j.start(true, 1))
		near(t, "scores", scores(got, steps), scores(want, steps), 1e-4)
		near(t, "parameters", got.Params(steps[0]), want.Params(steps[0]), 5e-3)
	})
}

func TestCurvatureMatchesTheReferenceWhereTheHeadStays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		j.spec.Solve = false
		got, _ := j.openAny(j.start(false, 1))
		want, _ := j.openAny(j.start(true, 1))
		near(t, "curvature", got.Curvature(), want.Curvature(), 1e-3)
	})
}

// Where a network fits its rows exactly, the objective has no slope, and the curvature alone predicts a short step.
func TestCurvaturePredictsTheRiseFromAnExactFit(t *testing.T) {
	net := nn.MLP{Sizes: []int{6, 4, 2}, Hidden: nn.Tanh}
	for seed := range uint64(40) {
		j := job{spec: Spec{Program: MLP(net), Loss: Squared, Solve: seed%2 == 0, Float64: seed%4 < 2}}
		rnd := rand.New(rand.NewPCG(seed, 0))
		params := normals(rnd, net.NumParams(), 0.5)
		rows := j.spec.NewRows(400, func(_ int, in, target []float64) float64 {
			copy(in, normals(rnd, len(in), 1))
			net.Forward(target, in, params, make([]float64, net.ScratchLen()))
			return 1
		})
		w := j.spec.NewBlockState(rows, slices.Repeat([]float64{-10}, len(params)), slices.Repeat([]float64{10}, len(params)), team(1))
		w.Load(params)
		v, steps := j.openAny(w, rnd)
		n := len(steps[0])
		curvature := mat.NewSymDense(n, slices.Clone(v.Curvature()))
		foretold := 0.0
		for _, step := range steps {
			s := mat.NewVecDense(n, step)
			foretold += mat.Inner(s, curvature, s)
		}
		// The probes are long enough to feel the bend of tanh, so one step alone may be off by half.
		ratio := foretold / floats.Sum(scores(v, steps))
		if !(ratio > 0.8 && ratio < 1.25) {
			t.Errorf("seed %d: the curvature predicts %v times the rises", seed, ratio)
		}
	}
}

func TestFittedOutputsMatchTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		j.spec.Solve = true
		got, _ := j.start(false, 1)
		want, _ := j.start(true, 1)
		k := rapid.IntRange(0, j.spec.Program.Outputs-1).Draw(t, "output")
		got.FitOutput(k, 1)
		want.FitOutput(k, 1)
		near(t, "value", []float64{got.Value()}, []float64{want.Value()}, 1e-3)
	})
}

// Whatever a state keeps between subproblems must stay that of its parameters, after steps taken and refused.
func TestTheValueIsTheNetworksAndNeverRises(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		w, rnd := j.start(rapid.Bool().Draw(t, "float64"), 1)
		for range 8 {
			before := w.Value()
			v, steps := j.openAny(w, rnd)
			taken := v.Take(steps[0]) || v.Take(steps[1])
			if taken != (w.Value() < before) || w.Value() > before {
				t.Fatalf("taken is %v, and the value went from %v to %v", taken, before, w.Value())
			}
			if j.spec.Solve {
				w.FitOutput(rnd.IntN(j.spec.Program.Outputs), 2)
			}
			near(t, "value", []float64{w.Value()}, []float64{j.truth(w.Params())}, 1e-4)
		}
	})
}

// With one output and no more units than covariates, a score is the objective after ridge regression of the whole head.
func TestAScoreIsThatOfTheHeadSolvedAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		units := rapid.IntRange(1, maxCovariates+1).Draw(t, "units")
		p := rapid.SampledFrom([]Program{
			MLP(nn.MLP{Sizes: []int{7, units, 1}, Hidden: nn.Tanh}), RBF(rbf.Network{Inputs: 2, Units: units, Outputs: 1}),
		}).Draw(t, "net")
		j := job{spec: Spec{Program: p, Loss: Squared, L2: 0.01, Solve: true}, rows: 90, bound: 10, seed: rapid.Uint64().Draw(t, "seed")}
		v, steps := j.openAny(j.start(rapid.Bool().Draw(t, "float64"), 1))
		got := scores(v, steps)

		solver := j.spec
		solver.Float64 = true
		e := solver.NewEvaluator(randomRows(&solver, j.rows, j.seed, 1))
		var want []float64
		for _, step := range steps {
			hidden := Unit{Params: solver.Searched()}.Gather(nil, v.Params(step))
			want = append(want, e.Value(hidden))
		}
		near(t, "scores", got, want, 1e-4)
	})
}

func TestSubproblemsKeepTheBitsForAnyTeam(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		j.rows = 3*gramTiles*TileRows + 5
		var results [2][]float64
		for i, workers := range []team{1, 3} {
			w, rnd := j.start(false, workers)
			v, steps := j.openAny(w, rnd)
			results[i] = slices.Concat(v.Curvature(), scores(v, steps))
			v.Take(steps[0])
			results[i] = append(results[i], w.Params()...)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Fatalf("one worker gives %v, and three %v", results[0], results[1])
		}
	})
}

func TestUnitsAndTheHeadCoverTheNetwork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		var got []int
		for _, u := range j.spec.Program.Units(j.spec.Solve) {
			got = append(got, u.Params...)
		}
		slices.Sort(got)
		if !slices.Equal(slices.Compact(got), j.spec.Searched()) {
			t.Fatalf("the units hold %v, want %v", got, j.spec.Searched())
		}
	})
}

func TestScoringAllocatesLittle(t *testing.T) {
	for _, solve := range []bool{false, true} {
		p := MLP(nn.MLP{Sizes: []int{20, 12, 3}, Hidden: nn.Tanh})
		j := job{spec: Spec{Program: p, Loss: Squared, L2: 0.01, Solve: solve}, rows: 2000, bound: 10}
		v, steps := j.openAny(j.start(false, 1))
		many := slices.Repeat(steps, 10)
		values := make([]float64, len(many))
		forFew := testing.AllocsPerRun(3, func() { v.Evaluate(steps, values) })
		forMany := testing.AllocsPerRun(3, func() { v.Evaluate(many, values) })
		if forMany > forFew {
			t.Errorf("solve %v: %v allocations for %d steps, and %v for %d", solve, forFew, len(steps), forMany, len(many))
		}
	}
}
