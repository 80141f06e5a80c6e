package objective

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

func TestGramMatchesWholeReferencePasses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(1, 5), 3, 5).Draw(t, "sizes")
		activation := rapid.SampledFrom([]nn.Activation{nn.Identity, nn.Sigmoid, nn.Tanh, nn.ReLU})
		s := Spec{
			Program: []Program{
				MLP(nn.MLP{Sizes: sizes, Hidden: activation.Draw(t, "hidden"), Output: activation.Draw(t, "output")}),
				RBF(rbf.Network{Inputs: sizes[0], Units: sizes[1], Outputs: sizes[2]}), TSK(fuzzy.System{Inputs: sizes[0], Rules: sizes[1], Outputs: sizes[2]}),
			}[max(0, rapid.IntRange(-2, 2).Draw(t, "kind"))],
			Loss: rapid.SampledFrom([]*Residual{Squared, CrossEntropy}).Draw(t, "loss"), L2: 0.02, Solve: rapid.Bool().Draw(t, "solve"),
		}
		if s.Loss == CrossEntropy {
			s.Classes = max(2, s.Program.Outputs)
		}
		rnd, dim := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), len(s.Searched())
		p := metaheur.Probes{X: normals(rnd, dim, 0.7), Coordinates: rnd.Perm(dim)[:min(dim, 12)], Points: [][]float64{normals(rnd, dim, 0.7)}, Team: team(2)}
		slices.Sort(p.Coordinates)
		p.Steps = normals(rnd, len(p.Coordinates), 0.5)
		n, rows := p.Len()+1, rapid.IntRange(1, 1200).Draw(t, "rows")
		got := make([]float64, n*n)
		s.NewProber(randomRows(&s, rows, 1, 1)).Gram(got, p)

		s.Float64 = true
		e, vectors := s.NewEvaluator(randomRows(&s, rows, 1, 1)), make([][]float64, n)
		for k := n - 1; k >= 0; k-- {
			if vectors[k] = e.Residuals(p.Point(k)); k < n-1 {
				floats.Sub(vectors[k], vectors[n-1])
			}
		}
		if sum := floats.Dot(vectors[n-1], vectors[n-1]); math.Abs(sum-e.Value(p.X)) > 1e-9*sum {
			t.Fatalf("the squares sum to %v, and the objective is %v", sum, e.Value(p.X))
		}
		for i := range n {
			for j := i; j < n; j++ {
				if want := floats.Dot(vectors[i], vectors[j]); math.Abs(got[i*n+j]-want) > 1e-5+1e-3*floats.Norm(vectors[i], 2)*floats.Norm(vectors[j], 2) {
					t.Fatalf("entry %d,%d is %v, want %v", i, j, got[i*n+j], want)
				}
			}
		}
	})
}

func TestCountedLossesMatchTheMetrics(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		classes, rnd := rapid.IntRange(2, 4).Draw(t, "classes"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		m := nn.MLP{Sizes: []int{2, 3, classes}, Hidden: nn.Step} // few distinct outputs, so there are ties
		if classes == 2 {
			m.Sizes[2] = 1
		}
		s := Spec{Program: MLP(m), Classes: classes, Logits: true, Loss: F1, Positive: rnd.IntN(2), Float64: rapid.Bool().Draw(t, "float64")}
		params := normals(rnd, m.NumParams(), 1)
		var truth, guesses []int
		var scores [][]float64
		rows := s.NewRows(70, func(i int, in, target []float64) float64 {
			copy(in, normals(rnd, 2, 1))
			clear(target)
			target[i%classes] = 1
			logits := make([]float64, classes)
			m.Forward(logits[classes-m.Sizes[2]:], in, params, make([]float64, 3))
			floats.AddConst(-floats.LogSumExp(logits), logits)
			truth, guesses, scores = append(truth, i%classes), append(guesses, floats.MaxIdx(logits)), append(scores, logits)
			return 1
		})
		f1 := metrics.MacroF1(truth, guesses)
		if classes == 2 {
			f1 = metrics.F1(truth, guesses, s.Positive)
		}
		wants := []float64{metrics.Accuracy(truth, guesses), f1, metrics.MacroAUC(truth, scores)}
		for i, loss := range []Loss{ErrorRate, F1, AUC} {
			s.Loss = loss
			if got := 1 - s.NewEvaluator(rows).Value(params); math.Abs(got-wants[i]) > 1e-12 {
				t.Fatalf("loss %d: got %v, want %v", i, got, wants[i])
			}
		}
	})
}

// A hookedTeam is one worker that calls hook after each range.
type hookedTeam struct{ hook func() }

func (hookedTeam) Size() int { return 1 }

func (c hookedTeam) Do(n, grain int, do func(worker, lo, hi int)) {
	for lo := 0; lo < n; lo += grain {
		do(0, lo, min(lo+grain, n))
		c.hook()
	}
}

func TestGramLeavesTheRowsWhenCancelled(t *testing.T) {
	m := nn.MLP{Sizes: []int{3, 4, 1}, Hidden: nn.Tanh}
	for _, solve := range []bool{false, true} {
		// The run is cancelled once the probes are prepared, or in the middle of that or of the rows.
		for _, ranges := range []int{1, 2} {
			s := Spec{Program: MLP(m), Loss: Squared, Solve: solve}
			rows := randomRows(&s, 8192, 1, 1)
			prober, dim := s.NewProber(rows), len(s.Searched())
			ctx, cancel := context.WithCancel(t.Context())
			p := metaheur.Problem{Lower: slices.Repeat([]float64{-1}, dim), Upper: slices.Repeat([]float64{1}, dim)}
			p.NewEvaluator = func() metaheur.Evaluator { return s.NewEvaluator(rows) }
			p.Gram = func(dst []float64, probes metaheur.Probes) {
				done := 0
				probes.Team = hookedTeam{func() {
					done++
					if done == ranges {
						cancel()
					}
				}}
				prober.Gram(dst, probes)
				if part, whole := dst[len(dst)-1], s.NewEvaluator(rows).Value(probes.X); part > whole/8 {
					t.Errorf("solve %v: summed %v of a loss of %v", solve, part, whole)
				}
			}
			if _, err := metaheur.Minimize(ctx, p, metaheur.DFGN{}, metaheur.Settings{}); !errors.Is(err, context.Canceled) {
				t.Errorf("solve %v: got %v", solve, err)
			}
			cancel()
		}
	}
}
