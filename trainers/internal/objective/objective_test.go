package objective

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// A team hands the ranges of a job to so many goroutines, in turn.
type team int

func (size team) Size() int { return int(size) }

func (size team) Do(n, grain int, do func(worker, lo, hi int)) {
	var group sync.WaitGroup
	for worker := range int(size) {
		group.Go(func() {
			for lo := worker * grain; lo < n; lo += int(size) * grain {
				do(worker, lo, min(lo+grain, n))
			}
		})
	}
	group.Wait()
}

func normals(rnd *rand.Rand, n int, scale float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = scale * rnd.NormFloat64()
	}
	return x
}

// randomRows gives the same rows, exact in float32, for either precision.
func randomRows(s *Spec, n int, seed uint64, scale float64) *Rows {
	rnd := rand.New(rand.NewPCG(seed, 0))
	return s.NewRows(n, func(_ int, in, target []float64) float64 {
		for j := range in {
			in[j] = float64(float32(scale * rnd.NormFloat64()))
		}
		copy(target, normals(rnd, len(target), 1))
		if s.Classes > 0 {
			clear(target)
			target[rnd.IntN(s.Classes)] = 1
		}
		return 0.5 + rnd.Float64()
	})
}

// checkKernel holds the kernel to the reference, on a random loss and number of rows.
func checkKernel(t *rapid.T, p Program, params []float64, inputScale, tolerance float64) {
	s := Spec{Program: p, Loss: rapid.SampledFrom([]*Residual{Squared, Absolute, CrossEntropy}).Draw(t, "loss"), L2: 1e-6}
	if s.Loss == CrossEntropy || rapid.Bool().Draw(t, "classes") {
		s.Classes = max(2, p.Outputs)
	}
	rows, seed := rapid.IntRange(1, 300).Draw(t, "rows"), rapid.Uint64().Draw(t, "row seed")
	got := s.NewEvaluator(randomRows(&s, rows, seed, inputScale)).Value(params)
	s.Float64 = true
	want := s.NewEvaluator(randomRows(&s, rows, seed, inputScale)).Value(params)
	if !(math.Abs(got-want) <= tolerance*(1+want)) {
		t.Fatalf("the kernel gives %v, and the reference %v", got, want)
	}
}

func TestMLPMatchesTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		activation := rapid.SampledFrom([]nn.Activation{nn.Identity, nn.Sigmoid, nn.Tanh, nn.ReLU, nn.Step})
		m := nn.MLP{
			Sizes:  rapid.SliceOfN(rapid.IntRange(1, 23), 2, 5).Draw(t, "sizes"),
			Hidden: activation.Draw(t, "hidden"), Output: activation.Draw(t, "output"),
		}
		rnd := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		saturation := rapid.SampledFrom([]float64{1, 30, 1e4}).Draw(t, "input scale")
		checkKernel(t, MLP(m), normals(rnd, m.NumParams(), 0.7), saturation, 1e-4)
	})
}

func TestReferenceLossesByHand(t *testing.T) {
	// One input, copied to the output: logits of log 3 and −log 3, both rows of the second class.
	for loss, want := range map[*Residual]float64{
		Squared:      (3*math.Pow(math.Log(3)-1, 2) + math.Pow(math.Log(3)+1, 2)) / 2,
		Absolute:     (3*(math.Log(3)-1) + math.Log(3) + 1) / 2,
		CrossEntropy: -(3*math.Log(0.75) + math.Log(0.25)) / 2,
	} {
		s := Spec{Program: MLP(nn.MLP{Sizes: []int{1, 1}}), Loss: loss, Classes: 2, Float64: true, L2: 0.25}
		rows := s.NewRows(2, func(i int, in, target []float64) float64 {
			in[0], target[0], target[1] = math.Log(3)*float64(1-2*i), 0, 1
			return float64(3 - 2*i)
		})
		if got := s.NewEvaluator(rows).Value([]float64{1, 0}); math.Abs(got-want-0.25) > 1e-12 {
			t.Errorf("the loss is %v, want %v", got, want+0.25)
		}
	}
}

func TestGroupsTeamsAndLimitsKeepTheBits(t *testing.T) {
	m := nn.MLP{Sizes: []int{3, 4, 2}, Hidden: nn.Tanh}
	s := Spec{Program: MLP(m), Loss: Squared, L2: 1e-3}
	e, rnd := s.NewEvaluator(randomRows(&s, 9001, 1, 1)), rand.New(rand.NewPCG(1, 1))
	b := metaheur.Batch{Values: make([]float64, 11)}
	var want []float64
	for range b.Values {
		x := normals(rnd, m.NumParams(), 1)
		b.X, want = append(b.X, x), append(want, e.Value(x))
	}
	b.Limits = want
	for _, b.Team = range []metaheur.Team{team(3), nil} {
		if e.Evaluate(b); !slices.Equal(b.Values, want) {
			t.Errorf("with team %v: got %v, want %v", b.Team, b.Values, want)
		}
	}
	if allocs := testing.AllocsPerRun(3, func() { e.Evaluate(b) }); allocs > 0 {
		t.Errorf("%v allocations for a batch", allocs)
	}
	b.Limits = slices.Repeat([]float64{slices.Min(want) / 2}, len(want))
	e.Evaluate(b)
	for i, v := range b.Values {
		if v <= b.Limits[i] || v >= want[i] {
			t.Errorf("a point worth %v with limit %v was given %v", want[i], b.Limits[i], v)
		}
	}
}

func TestRBFAndTSKMatchTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inputs := rapid.SampledFrom([]int{1, 2, 3, 7, 20, 200}).Draw(t, "inputs")
		units, outputs := rapid.IntRange(1, 15).Draw(t, "units"), rapid.IntRange(1, 4).Draw(t, "outputs")
		rnd := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		far := rapid.SampledFrom([]float64{1, 1, 30}).Draw(t, "input scale")
		for _, p := range []Program{RBF(rbf.Network{Inputs: inputs, Units: units, Outputs: outputs}), TSK(fuzzy.System{Inputs: inputs, Rules: units, Outputs: outputs})} {
			// Some widths are near zero, and some negative.
			checkKernel(t, p, normals(rnd, p.Reference.NumParams(), math.Sqrt(float64(inputs))), far, 1e-3)
		}
	})
}

// At the least-squares solution, no small change of the head lowers the objective.
func TestSolvedHeadIsOptimal(t *testing.T) {
	rnd := rand.New(rand.NewPCG(5, 6))
	for _, p := range []Program{
		MLP(nn.MLP{Sizes: []int{3, 4, 5, 2}, Hidden: nn.Tanh}), RBF(rbf.Network{Inputs: 3, Units: 6, Outputs: 2}), TSK(fuzzy.System{Inputs: 3, Rules: 4, Outputs: 2}),
	} {
		for _, precise := range []bool{false, true} {
			s := Spec{Program: p, Loss: Squared, L2: 1e-3, Solve: true, Float64: precise}
			e, x := s.NewEvaluator(randomRows(&s, 700, 1, 1)), normals(rnd, len(s.Searched()), 1)
			params := slices.Clone(e.Params(x))
			whole := Spec{Program: p, Loss: Squared, L2: 1e-3, Float64: true}
			reference := whole.NewEvaluator(randomRows(&whole, 700, 1, 1))
			least := reference.Value(params)
			if got := e.Value(x); math.Abs(got-least) > 1e-5 {
				t.Errorf("%v: the value is %v, and that of its parameters %v", p.Reference, got, least)
			}
			for _, i := range slices.DeleteFunc(slices.Clone(p.Head), func(i int) bool { return i == absent }) {
				for _, step := range []float64{1e-3, -1e-3} {
					moved := slices.Clone(params)
					if moved[i] += step; reference.Value(moved) < least {
						t.Errorf("%v: moving parameter %d by %v is better", p.Reference, i, step)
					}
				}
			}
			if allocs := testing.AllocsPerRun(3, func() { e.Params(x) }); allocs > 0 {
				t.Errorf("%v: %v allocations", p.Reference, allocs)
			}
		}
	}
}
