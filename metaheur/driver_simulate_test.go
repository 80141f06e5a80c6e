package metaheur_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestADeterministicSimulationIsSearchedAsAFuncIs(t *testing.T) {
	everySearchOfValues(t, func(t *testing.T, a metaheur.Algorithm) {
		w, s := newWitness(-5, 5), metaheur.Settings{Evaluations: 400}
		plain := w.problem()
		limit := func(x []float64) float64 { return 1 - x[0] }
		plain.Constraints = []func([]float64) float64{limit}
		simulated := metaheur.Problem{Lower: plain.Lower, Upper: plain.Upper, Deterministic: true}
		simulated.Simulate = func(_ context.Context, x []float64, _ uint64) (metaheur.Outcome, error) {
			return metaheur.Outcome{Value: w.value(x), Constraints: []float64{limit(x), -1}}, nil
		}
		if got, want := minimize(t, simulated, a, s), minimize(t, plain, a, s); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got.Value, want.Value)
		}
	})
}

func TestAFailureEndsTheRunWithTheBestPointSoFar(t *testing.T) {
	for _, calls := range []int{2, 17, 300} {
		c := &casino{breakAt: calls}
		p := c.problem(1)
		p.Deterministic = true
		res, err := metaheur.Minimize(t.Context(), p, metaheur.DE{}, metaheur.Settings{Workers: 1})
		if !errors.Is(err, errBroken) || res.Stop != metaheur.Failed || res.Evaluations != calls-1 || res.Value != slices.Min(c.values) {
			t.Errorf("got %v after %d evaluations (%v, %v), want %v", res.Value, res.Evaluations, res.Stop, err, slices.Min(c.values))
		}
	}
	res, err := metaheur.Minimize(t.Context(), (&casino{breakAt: 1}).problem(1), metaheur.DE{}, metaheur.Settings{})
	if !errors.Is(err, errBroken) || res.X != nil {
		t.Errorf("got %v at %v", err, res.X)
	}
}

func TestAFailureCancelsTheOtherEpisodes(t *testing.T) {
	var first sync.Once
	p := new(casino).problem(1)
	p.Simulate = func(ctx context.Context, _ []float64, _ uint64) (_ metaheur.Outcome, err error) {
		first.Do(func() { err = errBroken })
		if err == nil {
			<-ctx.Done()
			err = ctx.Err()
		}
		return metaheur.Outcome{}, err
	}
	if _, err := metaheur.Minimize(t.Context(), p, metaheur.DE{}, metaheur.Settings{Workers: 4}); !errors.Is(err, errBroken) {
		t.Error(err)
	}
}

func TestOneFreshEpisodeWithoutAValueDoesNotLoseTheResult(t *testing.T) {
	whole, s := new(casino), metaheur.Settings{Evaluations: 500, Workers: 1}
	want := minimize(t, whole.problem(1), metaheur.CMAES{}, s)
	p := new(casino).problem(1)
	noisy := p.Simulate
	p.Simulate = func(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
		if seed == whole.seeds[len(whole.seeds)-1] {
			return metaheur.Outcome{Value: math.NaN()}, nil
		}
		return noisy(ctx, x, seed)
	}
	got, err := metaheur.Minimize(t.Context(), p, metaheur.CMAES{}, s)
	if err == nil || !strings.Contains(err.Error(), "NaN") || !slices.Equal(got.X, want.X) || math.IsNaN(got.Value) {
		t.Errorf("got %v at %v (%v)", got.Value, got.X, err)
	}
}

func TestAFailedRunResumesWithoutRepeatingAnEpisode(t *testing.T) {
	everySearchOfValues(t, func(t *testing.T, a metaheur.Algorithm) {
		whole, s := new(casino), metaheur.Settings{Evaluations: 300, Population: 8, Workers: 3}
		want := minimize(t, whole.problem(2), a, s)
		s.Workers = 1
		s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		c := new(casino)
		for _, c.breakAt = range []int{1, 8, 333, len(whole.seeds) - 5} {
			// An episode that a run asks for twice is looked up twice, so it may need fewer calls.
			if _, err := metaheur.Minimize(t.Context(), c.problem(2), a, s); !errors.Is(err, errBroken) && c.breakAt < 400 {
				t.Fatal(err)
			}
		}
		c.breakAt = 0
		for range 2 {
			if got := minimize(t, c.problem(2), a, s); !reflect.DeepEqual(got, want) || len(c.seeds) > len(whole.seeds) {
				t.Fatalf("got %v after %d episodes, want %v after %d", got.Value, len(c.seeds), want.Value, len(whole.seeds))
			}
		}
	})
}

// A copy of the file, taken while an episode hangs, is what a SIGKILL would leave.
func TestACheckpointSoonHoldsEveryFinishedEpisode(t *testing.T) {
	const finished = 7
	whole, s := new(casino), metaheur.Settings{Evaluations: 100, Workers: 1}
	want := minimize(t, whole.problem(1), metaheur.CMAES{}, s)
	dir := t.TempDir()
	s.Checkpoint = metaheur.Checkpoint{Path: filepath.Join(dir, "run"), Every: 20 * time.Millisecond}
	// episodesLeft resumes from a copy of the file.
	episodesLeft := func() int {
		c, resumed := new(casino), s
		resumed.Checkpoint.Path = copyOfSample(t, s.Checkpoint.Path)
		if got := minimize(t, c.problem(1), metaheur.CMAES{}, resumed); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got.Value, want.Value)
		}
		return len(c.seeds)
	}
	c := &casino{breakAt: finished + 1}
	p := c.problem(1)
	p.Simulate = func(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
		for wait := 20 * time.Millisecond; len(c.seeds) == finished && episodesLeft() != len(whole.seeds)-finished; wait *= 2 {
			if wait > 20*time.Second {
				t.Fatal("the finished episodes are never saved")
			}
			time.Sleep(wait)
		}
		return c.simulate(ctx, x, seed)
	}
	if _, err := metaheur.Minimize(t.Context(), p, metaheur.CMAES{}, s); !errors.Is(err, errBroken) {
		t.Error(err)
	}
}

// The sample holds an incumbent, and the episode log of an unfinished step.
func TestAVersion1SimulationStillResumes(t *testing.T) {
	const sample, stored = "../testdata/checkpoints-v1/simulation", 450
	whole, s := new(casino), metaheur.Settings{Evaluations: 300, Workers: 1}
	want := minimize(t, whole.problem(2), metaheur.SepCMAES{}, s)
	if _, err := os.Stat(sample); err != nil && *update {
		writer := s
		writer.Checkpoint = metaheur.Checkpoint{Path: sample, Every: 1}
		writer.Observer = func(metaheur.Progress) { time.Sleep(time.Second) } // so that each step is saved
		_, _ = metaheur.Minimize(t.Context(), (&casino{breakAt: stored + 1}).problem(2), metaheur.SepCMAES{}, writer)
	}
	s.Checkpoint.Path = copyOfSample(t, sample)
	c := new(casino)
	got := minimize(t, c.problem(2), metaheur.SepCMAES{}, s)
	// Other CPUs round differently, and then ask for other points than the episode log has.
	repeated := len(c.seeds) - (len(whole.seeds) - stored)
	if repeated > 64 || runtime.GOARCH == "amd64" && (repeated != 0 || !reflect.DeepEqual(got, want)) {
		t.Errorf("got %v and repeated %d episodes, want %v", got.Value, repeated, want.Value)
	}
}

func TestMistakesInASimulationAreNamed(t *testing.T) {
	for want, change := range map[string]func(*metaheur.Problem){
		"Problem.Func":     func(p *metaheur.Problem) { p.Func = expectedAt },
		"Problem.Episodes": func(p *metaheur.Problem) { p.Deterministic = true },
		"Problem.Validate": func(p *metaheur.Problem) { p.Validate = expectedAt },
		"Problem.Resample": func(p *metaheur.Problem) { p.Resample = func(uint64) {} },
	} {
		p := new(casino).problem(2)
		change(&p)
		_, err := metaheur.Minimize(t.Context(), p, metaheur.DE{}, metaheur.Settings{})
		if bad, ok := errors.AsType[*metaheur.OptionError](err); !ok || bad.Option != want {
			t.Errorf("got %v, want an error of %s", err, want)
		}
	}
	p := new(casino).problem(4)
	p.Simulate = func(_ context.Context, _ []float64, seed uint64) (metaheur.Outcome, error) {
		return metaheur.Outcome{Constraints: make([]float64, seed%3)}, nil
	}
	if _, err := metaheur.Minimize(t.Context(), p, metaheur.DE{}, metaheur.Settings{}); err == nil || !strings.Contains(err.Error(), "constraints") {
		t.Errorf("got %v", err)
	}
}
