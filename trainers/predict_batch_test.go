package trainers_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// anyController returns an untrained network of five inputs.
func anyController(t testing.TB, c trainers.Config, outputs int) *trainers.Model {
	o := trainers.Objective{
		Inputs:  slices.Repeat([]trainers.Variable{{Min: -1, Max: 3}}, 5),
		Outputs: slices.Repeat([]trainers.Variable{{Min: 0, Max: 10}}, outputs),
		Cost:    func(*trainers.Model) float64 { return 0 },
	}
	c.Paper = true // large weights
	c.Bound = 2
	c.Search = metaheur.Settings{Evaluations: 1}
	m, err := trainers.Optimize(t.Context(), o, c)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func randomStates(n int) []float64 {
	rnd := rand.New(rand.NewPCG(1, 2))
	states := make([]float64, n)
	for i := range states {
		states[i] = 4*rnd.Float64() - 1
	}
	return states
}

func TestABatchAgreesWithTheReferencePass(t *testing.T) {
	const outputs = 2
	for _, c := range []trainers.Config{
		{Hidden: []int{0}},
		{Hidden: []int{16}, Activation: new(nn.Tanh)},
		{Hidden: []int{70, 33}, Activation: new(nn.Sigmoid)},
		{Hidden: []int{5, 5}, Activation: new(nn.ReLU)},
		{Net: trainers.RBF, Hidden: []int{7}},
		{Net: trainers.TSK, Hidden: []int{3}},
	} {
		m := anyController(t, c, outputs)
		states := randomStates(5 * 70)
		states[8] = math.NaN()
		all := make([]float64, outputs*70)
		if err := m.PredictBatch(all, states); err != nil {
			t.Fatal(err)
		}
		want := make([]float64, outputs)
		for i := range 70 {
			if _, err := m.PredictRow(want, states[5*i:][:5]); err != nil || !floats.EqualApprox(all[outputs*i:][:outputs], want, 1e-4) {
				t.Fatalf("%v, row %d: got %v, want %v (%v)", m.Network(), i, all[outputs*i:][:outputs], want, err)
			}
		}
		// A simulation's episode must not depend on which others are still running beside it.
		for _, rows := range []int{0, 1, 2, 5, 32, 33} {
			some := make([]float64, outputs*rows)
			if err := m.PredictBatch(some, states[:5*rows]); err != nil || !slices.Equal(some, all[:len(some)]) {
				t.Errorf("%v: %d rows give %v, and among more %v (%v)", m.Network(), rows, some, all[:len(some)], err)
			}
		}
	}
}

func TestABatchNamesWhatIsWrong(t *testing.T) {
	m := anyController(t, trainers.Config{}, 2)
	for _, sizes := range [][2]int{{2, 4}, {3, 5}, {2, 10}, {0, 5}} {
		if m.PredictBatch(make([]float64, sizes[0]), make([]float64, sizes[1])) == nil {
			t.Errorf("%d outputs were taken for %d inputs", sizes[0], sizes[1])
		}
	}
	states := randomStates(5 * 40)
	states[5*35+1] = math.Inf(1)
	err := m.PredictBatch(make([]float64, 2*40), states)
	if cell, ok := errors.AsType[*datasets.CellError](err); !ok || cell.Row != 36 || cell.Column != "column2" {
		t.Errorf("got %v", err)
	}
	if new(trainers.Model).PredictBatch(nil, nil) == nil {
		t.Error("the zero model predicts")
	}
}

func TestABatchOfClassesAgreesWithRows(t *testing.T) {
	d, err := datasets.Load("cancer", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m, err := trainers.Fit(t.Context(), d, trainers.Config{Search: metaheur.Settings{Evaluations: 500}})
	if err != nil {
		t.Fatal(err)
	}
	want, err := m.Predict(d)
	if err != nil {
		t.Fatal(err)
	}
	inputs := len(m.Encoder().Inputs)
	raw := make([]float64, d.Len()*inputs)
	for i := range d.Len() {
		d.Row(raw[i*inputs:][:inputs], i)
	}
	got := make([]float64, 2*d.Len())
	if err := m.PredictBatch(got, raw); err != nil || !floats.EqualApprox(got, want.Values.RawMatrix().Data, 1e-4) {
		t.Errorf("the scores differ (%v)", err)
	}
}
