package trainers_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// guessing asks for the square of a random state, seen through noise. One lucky episode costs next to nothing.
func guessing() trainers.Objective {
	return trainers.Objective{
		Inputs:   []trainers.Variable{{Name: "seen", Min: -1, Max: 1}},
		Outputs:  []trainers.Variable{{Name: "square", Min: 0, Max: 1}},
		Episodes: 8,
		Simulate: func(_ context.Context, m *trainers.Model, seed uint64) (float64, error) {
			rnd := rand.New(rand.NewPCG(seed, 0))
			state := 2*rnd.Float64() - 1
			answer := []float64{0}
			err := m.PredictBatch(answer, []float64{state + 0.1*rnd.NormFloat64()})
			return math.Abs(answer[0] - state*state), err
		},
	}
}

func TestANoisyObjectiveIsReportedOnFreshEpisodes(t *testing.T) {
	o := guessing()
	c := trainers.Config{Hidden: []int{3}, Algorithm: metaheur.SepCMAES{}, Search: metaheur.Settings{Evaluations: 6000}}
	m, err := trainers.Optimize(t.Context(), o, c)
	if err != nil {
		t.Fatal(err)
	}
	var fresh float64
	for seed := range uint64(5000) {
		cost, _ := o.Simulate(t.Context(), m, seed)
		fresh += cost / 5000
	}
	// The best constant costs 0.25, and the noise alone about 0.07.
	if record := m.Training(); fresh > 0.12 || math.Abs(record.Best-fresh) > 0.1*fresh {
		t.Errorf("%s reported %v, and scored %v", record.Algorithm, record.Best, fresh)
	}
}

func TestAFailedSimulationLeavesAModelAndResumes(t *testing.T) {
	c := trainers.Config{Hidden: []int{3}, Search: metaheur.Settings{Evaluations: 400}}
	want, err := trainers.Optimize(t.Context(), guessing(), c)
	if err != nil {
		t.Fatal(err)
	}
	if name := want.Training().Algorithm; name != "crfmnes" {
		t.Errorf("the default under noise is %s", name)
	}
	dir := t.TempDir()
	c.Search.Checkpoint.Path = filepath.Join(dir, "run")
	broken := errors.New("broken")
	var calls atomic.Int64
	failing := guessing()
	failing.Simulate = func(ctx context.Context, m *trainers.Model, seed uint64) (float64, error) {
		if calls.Add(1) > 1000 {
			return 0, broken
		}
		return guessing().Simulate(ctx, m, seed)
	}
	m, err := trainers.Optimize(t.Context(), failing, c)
	if !errors.Is(err, broken) || m == nil {
		t.Fatalf("got %v, %v", m, err)
	}
	if err := m.Save(filepath.Join(dir, "model.json")); err != nil {
		t.Fatal(err)
	}
	if loaded, err := trainers.Load(filepath.Join(dir, "model.json")); err != nil || loaded.Training().Stop != metaheur.Failed {
		t.Fatalf("got %v, %v", loaded, err)
	}
	if got, err := trainers.Optimize(t.Context(), guessing(), c); err != nil || !slices.Equal(got.Params(), want.Params()) {
		t.Errorf("the resumed model differs (%v)", err)
	}
	if m, err := trainers.Optimize(t.Context(), failing, trainers.Config{}); m != nil || !errors.Is(err, broken) {
		t.Errorf("a simulation that never works gives %v, %v", m, err)
	}
}

func TestADeterministicSimulationTrainsAsACostDoes(t *testing.T) {
	simulated := guessing()
	simulated.Episodes, simulated.Deterministic = 0, true
	costed := trainers.Objective{Inputs: simulated.Inputs, Outputs: simulated.Outputs, Cost: func(m *trainers.Model) float64 {
		cost, _ := simulated.Simulate(t.Context(), m, 0)
		return cost
	}}
	c := trainers.Config{L2: new(0.01), Search: metaheur.Settings{Evaluations: 500}}
	got, err := trainers.Optimize(t.Context(), simulated, c)
	want, err2 := trainers.Optimize(t.Context(), costed, c)
	if err := errors.Join(err, err2); err != nil || !slices.Equal(got.Params(), want.Params()) {
		t.Errorf("the models differ (%v)", err)
	}

	simulated.Episodes = 2
	costed.Simulate = simulated.Simulate
	for field, o := range map[string]trainers.Objective{"Objective.Episodes": simulated, "Objective.Cost": costed} {
		_, err := trainers.Optimize(t.Context(), o, c)
		if bad, ok := errors.AsType[*trainers.OptionError](err); !ok || bad.Option != field {
			t.Errorf("got %v, want an error of %s", err, field)
		}
	}
}
