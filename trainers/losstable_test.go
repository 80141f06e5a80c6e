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
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// The tests here take in each new entry of the table of losses.

func everyLoss(t *testing.T, test func(*testing.T, Loss, lossEntry)) {
	for l, entry := range losses {
		if Loss(l) != AutoLoss {
			t.Run(entry.name, func(t *testing.T) { test(t, Loss(l), entry) })
		}
	}
}

// onTables runs test on each task that a loss suits, with a network that has weights of all sizes.
func onTables(t *testing.T, l Loss, test func(*datasets.Dataset, *plan, *objective.Rows, []float64)) {
	names := []string{"iris", "balloon"}
	if !losses[l].classesOnly {
		names = append(names, "sine")
	}
	for _, name := range names {
		d, err := datasets.Load(name, datasets.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := Config{Loss: l, Hidden: []int{3}, BalanceClasses: len(d.Classes()) > 0, L2: new(0.0), Validation: new(0.0)}
		task, err := newTableTask(c, d)
		if err != nil {
			t.Fatal(err)
		}
		p, err := planFit(c, task)
		if err != nil {
			t.Fatal(err)
		}
		rnd := rand.New(rand.NewPCG(1, 1))
		x := make([]float64, len(p.box.Lower))
		for j := range x {
			x[j] = rnd.NormFloat64()
		}
		test(d, p, layOut(p.spec, task, p.goal, d), x)
	}
}

// reference returns the plan's loss in float64.
func reference(p *plan, d *datasets.Dataset) *objective.Evaluator {
	spec := *p.spec
	spec.Float64 = true
	return spec.NewEvaluator(layOut(&spec, p.task, p.goal, d))
}

func TestEveryLossAgreesWithItsReference(t *testing.T) {
	everyLoss(t, func(t *testing.T, l Loss, _ lossEntry) {
		onTables(t, l, func(d *datasets.Dataset, p *plan, rows *objective.Rows, x []float64) {
			got, want := p.spec.NewEvaluator(rows).Value(x), reference(p, d).Value(x)
			if !(math.Abs(got-want) <= 1e-5*want) {
				t.Errorf("%s: the kernel gives %v, and the reference %v", d.Name(), got, want)
			}
		})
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
	everyLoss(t, func(t *testing.T, l Loss, entry lossEntry) {
		if !objective.HasResiduals(entry.compute) {
			if _, ok := defaultAlgorithm(Config{}, &task{}, goal{compute: entry.compute}, nil).(metaheur.DFGN); ok {
				t.Error("it has no residuals, but its default is dfgn")
			}
			return
		}
		onTables(t, l, func(d *datasets.Dataset, p *plan, rows *objective.Rows, x []float64) {
			loss := reference(p, d)
			for j := range x {
				gram := make([]float64, 4)
				p.spec.NewProber(rows).Gram(gram, metaheur.Probes{X: x, Coordinates: []int{j}, Steps: []float64{step}, Team: oneWorker{}})
				moved := slices.Clone(x)
				moved[j] += step
				got, want := 2*gram[1]/step, (loss.Value(moved)-loss.Value(x))/step
				if !(math.Abs(got-want) <= 0.02+0.02*math.Abs(want)) {
					t.Errorf("%s, weight %d: the probe finds a slope of %v, want %v", d.Name(), j, got, want)
				}
			}
		})
	})
}

func TestEveryLossIsNamedAndDocumented(t *testing.T) {
	guide, err := os.ReadFile("../docs/training.md")
	if err != nil {
		t.Fatal(err)
	}
	everyLoss(t, func(t *testing.T, l Loss, entry lossEntry) {
		var parsed Loss
		if err := parsed.UnmarshalText([]byte(entry.name)); err != nil || parsed != l {
			t.Errorf("its name reads as loss %d (%v), want %d", parsed, err, l)
		}
		if !strings.Contains(string(guide), "`"+entry.name+"`") {
			t.Error("docs/training.md does not list it")
		}
	})
}
