package surrogate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// plannerOn returns one for the unit interval, with trials that are given as a place and a value.
func plannerOn(t *testing.T, trials ...[2]float64) *Planner {
	p := NewPlanner([]Range{{Low: 0, High: 1}}, func([]float64) {}, 1, 1)
	for _, trial := range trials {
		if err := p.Add(Trial{X: []float64{trial[0]}, Values: []float64{trial[1]}}); err != nil {
			t.Fatal(err)
		}
	}
	return p
}

func TestOnlyValuesFarAboveAllOthersArePenalties(t *testing.T) {
	for name, c := range map[string]struct {
		trials [][2]float64
		want   int
	}{
		"penalties":            {[][2]float64{{0.1, 3}, {0.9, 1e10}, {0.4, 1}, {0.8, 2e10}, {0.6, 2}}, 2},
		"a steep function":     {[][2]float64{{0.1, 1}, {0.3, 1e2}, {0.5, 1e4}, {0.7, 1e6}, {0.9, 1e8}}, 0},
		"a converged cluster":  {[][2]float64{{0.1, 3}, {0.5, 1e-12}, {0.501, 2e-12}, {0.502, 3e-12}, {0.9, 2}}, 0},
		"rounding in the best": {[][2]float64{{0.1, 0.1}, {0.5, 0.1 + 1e-16}, {0.7, 0.1 + 2e-16}, {0.9, 0.11}}, 0},
	} {
		if got := len(plannerOn(t, c.trials...).penalised()); got != c.want {
			t.Errorf("%s: %d penalties, want %d", name, got, c.want)
		}
	}
}

func TestLocalStepsPauseOnAPlateau(t *testing.T) {
	design, tie := [][2]float64{{0.5, 1}, {0.1, 2}}, [2]float64{0.55, 1}
	if !plannerOn(t, design[0], design[1], tie).region.isFlat {
		t.Error("a local step that ties does not pause them")
	}
	if plannerOn(t, design[0], design[1], tie, [2]float64{0.9, 0}).region.isFlat {
		t.Error("a better point does not resume them")
	}
}

// globalBatch returns one whose next steps are global.
func globalBatch(p *Planner) *batch {
	b := &batch{Planner: p, memory: new(Memory), rnd: rand.New(rand.NewPCG(1, 2))}
	p.refitIfDue(b.memory)
	return b
}

func TestAGlobalStepStopsAtAConstraint(t *testing.T) {
	p := plannerOn(t)
	for _, x := range []float64{0, 0.2, 0.4, 0.7, 0.9, 1} {
		if err := p.Add(Trial{X: []float64{x}, Values: []float64{-x}, Constraints: []float64{x - 0.55}}); err != nil {
			t.Fatal(err)
		}
	}
	if x := globalBatch(p).globalStep()[0]; x < 0.45 || x > 0.57 {
		t.Errorf("got %v, where the best feasible point is 0.55", x)
	}
}

func TestAGlobalStepKeepsAwayFromPendingPoints(t *testing.T) {
	b := globalBatch(plannerOn(t, [2]float64{0, 1}, [2]float64{0.25, 0}, [2]float64{0.5, 1}, [2]float64{0.75, 0.2}, [2]float64{1, 1}))
	first := b.globalStep()
	b.pending = append(b.pending, first)
	if second := b.globalStep(); math.Abs(first[0]-second[0]) < 0.02 {
		t.Errorf("got %v, and then %v", first, second)
	}
}

func TestTheBestUnderNoiseIsNotTheLuckiestTrial(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	var trials [][2]float64
	for i := range 60 {
		x := float64(i) / 59
		trials = append(trials, [2]float64{x, 10*(x-0.7)*(x-0.7) + 0.3*rnd.NormFloat64()})
	}
	lucky := [2]float64{0.4, -1}
	trials = slices.Insert(trials, 0, lucky)
	p := plannerOn(t, trials...)
	best, _ := p.Best(globalBatch(p).memory)
	if x := trials[best][0]; math.Abs(x-0.7) > 0.1 {
		t.Errorf("got %v, where the least mean is at 0.7", x)
	}
}
