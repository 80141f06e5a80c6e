package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// loans has about 5% defaults. With a slope of 1 the best AUC is about 0.75, and with 0 the inputs are noise.
func loans(t *testing.T, slope float64, seed uint64) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(seed, 1))
	x, y := make([][]float64, 3000), make([]float64, 3000)
	for i := range x {
		x[i] = []float64{rnd.NormFloat64(), rnd.NormFloat64()}
		if rnd.Float64() < 1/(1+math.Exp(3.3-slope*x[i][0])) {
			y[i] = 1
		}
	}
	d, err := datasets.FromRows(x, y, datasets.Classify)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// adviceOn returns the warnings about a linear model of d.
func adviceOn(t *testing.T, d *datasets.Dataset, c trainers.Config) string {
	c.Hidden = []int{0}
	r := &fitReport{data: d}
	var err error
	if r.train, r.test, err = d.Split(0.5, 1); err != nil {
		t.Fatal(err)
	}
	if r.Findings, err = study.Run(t.Context(), study.Plan{Train: r.train, Test: r.test, Config: c}); err != nil {
		t.Fatal(err)
	}
	if err := r.summarise(false); err != nil {
		t.Fatal(err)
	}
	warnings, err := r.advice(c)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(warnings)
}

func TestARareClassIsToldFromNoise(t *testing.T) {
	cutShort := trainers.Config{Algorithm: metaheur.Random{}, Search: metaheur.Settings{Evaluations: 2, Population: 2}}
	for seed := range uint64(4) {
		for _, test := range []struct {
			slope           float64
			config          trainers.Config
			want, forbidden string
		}{
			{1, trainers.Config{}, "-costs balanced or, for example, -costs 1=", "say little"},
			{1, trainers.Config{BalanceCosts: true}, "[]", "cost"},
			{1, trainers.Config{Costs: map[string]float64{"0": 50}}, "test cost of", "say little"},
			{1, trainers.Config{BalanceClasses: true}, `not calibrated probabilities: the mean score of "1" is 0.`, "no better"},
			{1, cutShort, "-evals may be too small", "-time"},
			{0, trainers.Config{}, "say little", "-costs"},
			{0, trainers.Config{BalanceCosts: true}, "say little", "-costs"},
		} {
			got := adviceOn(t, loans(t, test.slope, seed), test.config)
			if !strings.Contains(got, test.want) || strings.Contains(got, test.forbidden) {
				t.Errorf("seed %d, slope %v, want %q and not %q: got %s", seed, test.slope, test.want, test.forbidden, got)
			}
		}
	}
}

func TestTheDeviationOfAnAUCIsThatOfSimulatedNoise(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	for _, counts := range [][]int{{95, 5}, {30, 30}, {30, 20, 10}} {
		var x [][]float64
		var y []float64
		var truth []int
		for class, n := range counts {
			for range n {
				x, y, truth = append(x, []float64{rnd.Float64()}), append(y, float64(class)), append(truth, class)
			}
		}
		aucs := make([]float64, 1000)
		for k := range aucs {
			scores := make([][]float64, len(truth))
			for i := range scores {
				scores[i] = simplexPoint(rnd, len(counts))
			}
			aucs[k] = metrics.MacroAUC(truth, scores)
		}
		d, err := datasets.FromRows(x, y, datasets.Classify)
		if got, want := sizesOf(d).aucDeviation(), stat.StdDev(aucs, nil); err != nil || !(math.Abs(got/want-1) < 0.1) {
			t.Errorf("%v: got %v, want %v (%v)", counts, got, want, err)
		}
	}
}

// simplexPoint draws n probabilities.
func simplexPoint(rnd *rand.Rand, n int) []float64 {
	p := make([]float64, n)
	for k := range p {
		p[k] = rnd.ExpFloat64()
	}
	floats.Scale(1/floats.Sum(p), p)
	return p
}
