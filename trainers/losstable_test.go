package trainers

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// The tests here take in each new entry of the table of losses.

func everyLoss(t *testing.T, test func(*testing.T, Loss, *plan.Loss)) {
	for l, entry := range losses {
		if Loss(l) != AutoLoss {
			t.Run(entry.Name, func(t *testing.T) { test(t, Loss(l), entry) })
		}
	}
}

// A lossCase is a loss on a table, at weights of all sizes.
type lossCase struct {
	table     string
	spec      *objective.Spec
	rows      *objective.Rows
	reference *objective.Evaluator // in float64
	x         []float64
}

// casesOf returns a case for each task that a loss suits. The classes have different weights.
func casesOf(t *testing.T, loss *plan.Loss) (cases []lossCase) {
	names := []string{"iris", "balloon"}
	if !loss.ClassesOnly {
		names = append(names, "sine")
	}
	for _, name := range names {
		d, err := datasets.Load(name, datasets.Options{})
		if err != nil {
			t.Fatal(err)
		}
		enc, err := datasets.NewEncoder(d, datasets.Standard)
		if err != nil {
			t.Fatal(err)
		}
		net := nn.MLP{Sizes: []int{enc.Width(), 3, output.Count(enc)}, Hidden: nn.Tanh}
		spec := objective.Spec{Program: objective.MLP(net), Loss: loss.Compute, Classes: len(enc.Classes), Logits: loss.Logits}
		reference := spec
		reference.Float64 = true
		c := lossCase{table: name, spec: &spec, rows: spec.NewRows(d.Len(), fillerOf(d, enc))}
		c.reference = reference.NewEvaluator(reference.NewRows(d.Len(), fillerOf(d, enc)))
		rnd := rand.New(rand.NewPCG(1, 1))
		for range net.NumParams() {
			c.x = append(c.x, rnd.NormFloat64())
		}
		cases = append(cases, c)
	}
	return cases
}

func fillerOf(d *datasets.Dataset, enc *datasets.Encoder) objective.Filler {
	raw := make([]float64, len(enc.Inputs))
	return func(i int, in, target []float64) (weight float64) {
		d.Row(raw, i)
		enc.Encode(in, raw)
		if len(enc.Classes) == 0 {
			target[0] = output.Scale(d.Target(i, 0), enc, raw, 0)
			return 1
		}
		clear(target)
		target[int(d.Target(i, 0))] = 1
		return 0.5 + d.Target(i, 0)/2
	}
}

func TestEveryLossAgreesWithItsReference(t *testing.T) {
	everyLoss(t, func(t *testing.T, _ Loss, entry *plan.Loss) {
		for _, c := range casesOf(t, entry) {
			got, want := c.spec.NewEvaluator(c.rows).Value(c.x), c.reference.Value(c.x)
			if !(math.Abs(got-want) <= 1e-5*want) {
				t.Errorf("%s: the kernel gives %v, and the reference %v", c.table, got, want)
			}
		}
	})
}

// oneWorker is a team without helpers.
type oneWorker struct{}

func (oneWorker) Size() int { return 1 }

func (oneWorker) Do(n, grain int, do func(worker, lo, hi int)) {
	for lo := 0; lo < n; lo += grain {
		do(0, lo, min(lo+grain, n))
	}
}

// The residuals' change along a probe, times the residuals, is half the change of their squares.
func TestProbesFindTheSlopeOfEveryResidualLoss(t *testing.T) {
	const step = 1e-3
	everyLoss(t, func(t *testing.T, _ Loss, entry *plan.Loss) {
		if !objective.HasResiduals(entry.Compute) {
			return
		}
		for _, c := range casesOf(t, entry) {
			for j := range c.x {
				gram := make([]float64, 4)
				probes := metaheur.Probes{X: c.x, Coordinates: []int{j}, Steps: []float64{step}, Team: oneWorker{}}
				c.spec.NewProber(c.rows).Gram(gram, probes)
				moved := slices.Clone(c.x)
				moved[j] += step
				got, want := 2*gram[1]/step, (c.reference.Value(moved)-c.reference.Value(c.x))/step
				if !(math.Abs(got-want) <= 0.02+0.02*math.Abs(want)) {
					t.Errorf("%s, weight %d: the probe finds a slope of %v, want %v", c.table, j, got, want)
				}
			}
		}
	})
}

func TestEveryLossHasADefaultAlgorithmThatCanMinimiseIt(t *testing.T) {
	d, err := datasets.Load("balloon", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	everyLoss(t, func(t *testing.T, l Loss, _ *plan.Loss) {
		m, err := Fit(t.Context(), d, Config{Loss: l, Search: metaheur.Settings{Evaluations: 100}})
		if err != nil || m.Training().Loss != l {
			t.Errorf("got %v", err)
		}
	})
}

func TestEveryLossIsNamedAndDocumented(t *testing.T) {
	guide, err := os.ReadFile("../docs/reference/training.md")
	if err != nil {
		t.Fatal(err)
	}
	everyLoss(t, func(t *testing.T, l Loss, entry *plan.Loss) {
		var parsed Loss
		if err := parsed.UnmarshalText([]byte(entry.Name)); err != nil || parsed != l {
			t.Errorf("its name reads as loss %d (%v), want %d", parsed, err, l)
		}
		if !strings.Contains(string(guide), "`"+entry.Name+"`") {
			t.Error("docs/reference/training.md does not list it")
		}
	})
}
