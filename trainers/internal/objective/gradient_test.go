package objective

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

// drawDifferentiable draws a float64 objective of any shape, activations, loss and penalty, and a point.
func drawDifferentiable(t *rapid.T, widest int) (Spec, []float64) {
	activation := rapid.SampledFrom([]nn.Activation{nn.Identity, nn.Sigmoid, nn.Tanh, nn.ReLU})
	m := nn.MLP{
		Sizes:  rapid.SliceOfN(rapid.IntRange(1, widest), 2, 5).Draw(t, "sizes"),
		Hidden: activation.Draw(t, "hidden"),
		Output: activation.Draw(t, "output"),
	}
	s := Spec{
		Program: MLP(m),
		Loss:    rapid.SampledFrom([]*Residual{Squared, Absolute, CrossEntropy}).Draw(t, "loss"),
		L2:      rapid.SampledFrom([]float64{0, 0.01}).Draw(t, "l2"),
		Prior:   rapid.SampledFrom([]float64{0, 0.02}).Draw(t, "prior"),
		Float64: true,
	}
	if s.Loss == CrossEntropy || rapid.Bool().Draw(t, "classes") {
		s.Classes = max(2, s.Program.Outputs)
	}
	rnd := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	return s, normals(rnd, m.NumParams(), 1/math.Sqrt(float64(widest)))
}

func gradientAt(s Spec, rows *Rows, params []float64, chosen []int) []float64 {
	b := s.NewBackpropagator(rows)
	dst := make([]float64, len(params))
	b.Gradient(dst, slices.Repeat([]float64{0.1}, len(params)), nil) // what this leaves behind must not matter
	b.Gradient(dst, params, chosen)
	return dst
}

func isNear(got, want []float64, tolerance float64) bool {
	return floats.Distance(got, want, 2) <= tolerance*(0.01+floats.Norm(want, 2))
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, params := drawDifferentiable(t, 5)
		rows := randomRows(&s, rapid.IntRange(1, 12).Draw(t, "rows"), rapid.Uint64().Draw(t, "row seed"), 1)
		want := fd.Gradient(nil, s.NewEvaluator(rows).Value, params, &fd.Settings{Formula: fd.Central, Step: 1e-6})
		if got := gradientAt(s, rows, params, nil); !isNear(got, want, 1e-6) {
			t.Fatalf("the gradient is %v, and the differences give %v", got, want)
		}
	})
}

func TestKernelGradientMatchesTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, params := drawDifferentiable(t, 14)
		n, seed := rapid.IntRange(1, 600).Draw(t, "rows"), rapid.Uint64().Draw(t, "row seed")
		var chosen []int
		if rapid.Bool().Draw(t, "mini-batch") {
			chosen = rand.New(rand.NewPCG(seed, 1)).Perm(n)[:rapid.IntRange(1, n).Draw(t, "chosen")]
		}
		want := gradientAt(s, randomRows(&s, n, seed, 1), params, chosen)
		s.Float64 = false
		if got := gradientAt(s, randomRows(&s, n, seed, 1), params, chosen); !isNear(got, want, 1e-4) {
			t.Fatalf("the kernel gives %v, and the reference %v", got, want)
		}
	})
}

func TestMiniBatchesAverageToTheGradient(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, params := drawDifferentiable(t, 5)
		rows := randomRows(&s, 6, 1, 1)
		mean := make([]float64, len(params))
		floats.AddScaled(mean, 2.0/6, gradientAt(s, rows, params, []int{4, 1}))
		floats.AddScaled(mean, 4.0/6, gradientAt(s, rows, params, []int{5, 0, 2, 3}))
		if want := gradientAt(s, rows, params, nil); !isNear(mean, want, 1e-12) {
			t.Fatalf("the mini-batches give %v, and all the rows %v", mean, want)
		}
	})
}

func TestWhatHasAGradient(t *testing.T) {
	smooth := MLP(nn.MLP{Sizes: []int{2, 3, 1}, Hidden: nn.Tanh})
	for name, c := range map[string]struct {
		spec Spec
		want bool
	}{
		"an MLP":                 {Spec{Program: smooth, Loss: Absolute}, true},
		"no layer of step units": {Spec{Program: MLP(nn.MLP{Sizes: []int{2, 1}, Hidden: nn.Step}), Loss: Squared}, true},
		"step units":             {Spec{Program: MLP(nn.MLP{Sizes: []int{2, 3, 1}, Hidden: nn.Step}), Loss: Squared}, false},
		"a counted loss":         {Spec{Program: smooth, Loss: ErrorRate}, false},
		"a loss without slopes":  {Spec{Program: smooth, Loss: &Residual{kind: differences{}}}, false},
		"a solved head":          {Spec{Program: smooth, Loss: Squared, Solve: true}, false},
		"an RBF network":         {Spec{Program: RBF(rbf.Network{Inputs: 2, Units: 3, Outputs: 1}), Loss: Squared}, false},
	} {
		if got := c.spec.HasGradient(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
