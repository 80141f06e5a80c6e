package rbf_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/rbf"
)

func TestForwardByHand(t *testing.T) {
	n, out := rbf.Network{Inputs: 2, Units: 3, Outputs: 1}, []float64{0}
	params := []float64{0, 0, 5, 3, 3, -1, 3, 4, 0, 2, 4, 8, 1} // the last unit has no width, and sits on the input
	n.Forward(out, []float64{3, 4}, params, make([]float64, n.ScratchLen()))
	if want := 6*math.Exp(-0.5) + 8 + 1; n.NumParams() != len(params) || math.Abs(out[0]-want) > 1e-14 {
		t.Errorf("got %v, want %v", out[0], want)
	}
}

func TestStartFindsTheClusters(t *testing.T) {
	n := rbf.Network{Inputs: 1, Units: 3, Outputs: 1}
	params := n.Start([][]float64{{0}, {1}, {100}, {101}, {300}, {301}}, rand.New(rand.NewPCG(1, 1)))
	got := []float64{params[0], params[2], params[4]}
	if slices.Sort(got); !slices.Equal(got, []float64{0.5, 100.5, 300.5}) {
		t.Errorf("centres are %v", got)
	}
	if got := n.Start([][]float64{{7}, {7}}, rand.New(rand.NewPCG(1, 1))); !slices.Equal(got, []float64{7, 1, 7, 1, 7, 1, 0, 0, 0, 0}) {
		t.Errorf("duplicate rows give %v", got)
	}
}

func TestAdapterFollowsEquation15(t *testing.T) {
	params, out := []float64{0, 1, 0, 0}, []float64{0} // the unit answers 1 at the input 0
	a, err := rbf.Network{Inputs: 1, Units: 1, Outputs: 1}.NewAdapter(params)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []float64{0.15, 0.15 + 0.15*0.7 + 0.05*0.15} {
		if err := a.Update(out, []float64{0}, []float64{1}); err != nil || !floats.EqualApprox(params, []float64{0, 1, want, want}, 1e-15) {
			t.Fatalf("got %v (%v), want weights of %v", params, err, want)
		}
	}
	if a.Update(out, []float64{0}, []float64{math.NaN()}) == nil || floats.HasNaN(params) {
		t.Error("a NaN target was taken in")
	}
}

func TestAZeroAdapterGivesAnError(t *testing.T) {
	for _, a := range []*rbf.Adapter{nil, {}} {
		if a.Update(nil, nil, nil) == nil {
			t.Errorf("%v gave no error", a)
		}
	}
}
