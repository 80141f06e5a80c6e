package metaheur_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// resumable has validation too, so that its state is saved as well.
func resumable(w *witness) metaheur.Problem {
	p := w.problem()
	p.Validate = func(x []float64) float64 { return math.Abs(x[0] + 2.7) }
	return p
}

// interrupt runs until the witness has made at least the given number of calls, cancelling from inside a batch.
func interrupt(t *testing.T, w *witness, a metaheur.Algorithm, s metaheur.Settings, calls int) (metaheur.Result, error) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w.spoil = func([]float64) bool {
		if w.calls >= calls {
			cancel()
		}
		return false
	}
	res, err := metaheur.Minimize(ctx, resumable(w), a, s)
	res.Elapsed = 0
	return res, err
}

func TestResumedRunEndsWithTheSameBits(t *testing.T) {
	everyAlgorithm(t, func(t *testing.T, a metaheur.Algorithm) {
		s := metaheur.Settings{Evaluations: 2500, Population: 8, Seed: 5}
		want := minimize(t, resumable(newWitness(-5, 5)), a, s)
		s.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		w := newWitness(-5, 5)
		for _, calls := range []int{1, 30, 700, 1251, 1800} {
			if _, err := interrupt(t, w, a, s, calls); !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
		}
		for range 2 { // a finished run gives its result again
			if got, err := interrupt(t, w, a, s, 1e6); err != nil || !reflect.DeepEqual(got, want) || w.calls != s.Evaluations {
				t.Fatalf("after %d calls got %v (%v), want %v", w.calls, got.Value, err, want.Value)
			}
		}
	})
}

func TestForeignCheckpointsAreRefusedAndKept(t *testing.T) {
	s := metaheur.Settings{Evaluations: 100, Checkpoint: metaheur.Checkpoint{Path: filepath.Join(t.TempDir(), "run")}}
	minimize(t, newWitness(-5, 5).problem(), metaheur.GWO{}, s)
	good, err := os.ReadFile(s.Checkpoint.Path)
	if err != nil {
		t.Fatal(err)
	}
	for want, data := range map[string][]byte{
		"algorithm was gwo and is now de": good,
		"damaged or cut off":              good[:len(good)-1],
		"needs a newer Wolfnet":           bytes.Replace(good, []byte(`"version":1`), []byte(`"version":3`), 1),
		"not a wolfnet-checkpoint":        []byte("a,b\n1,2\n"),
	} {
		if err := os.WriteFile(s.Checkpoint.Path, data, 0o644); err != nil {
			t.Fatal(err)
		}
		_, err := metaheur.Minimize(t.Context(), newWitness(-5, 5).problem(), metaheur.DE{}, s)
		if after, _ := os.ReadFile(s.Checkpoint.Path); err == nil || !strings.Contains(err.Error(), want) || !bytes.Equal(after, data) {
			t.Errorf("got %v, want %q and the file unchanged", err, want)
		}
	}
}

func TestACheckpointIsForOneRunOnly(t *testing.T) {
	type run struct {
		metaheur.Problem
		metaheur.Settings
	}
	path := filepath.Join(t.TempDir(), "run")
	original := func() run {
		return run{newWitness(-5, 5).problem(), metaheur.Settings{Evaluations: 100, Checkpoint: metaheur.Checkpoint{Path: path}}}
	}
	minimize(t, original().Problem, metaheur.GWO{}, original().Settings)
	for want, change := range map[string]func(*run){
		"the seed was 0 and is now 1":                 func(r *run) { r.Seed = 1 },
		"Settings.Evaluations was 100 and is now 101": func(r *run) { r.Evaluations++ },
		"Settings.Population":                         func(r *run) { r.Population = 9 },
		"Patience":                                    func(r *run) { r.Patience = 9 },
		"Tolerance":                                   func(r *run) { r.Tolerance = 0.1 },
		"Target":                                      func(r *run) { r.Target = new(0.0) },
		"model was the default and is now b":          func(r *run) { r.Checkpoint.Labels = map[string]string{"model": "b"} },
		"Problem.Lower have changed":                  func(r *run) { r.Lower[2] = -6 },
		"Problem.Upper have changed":                  func(r *run) { r.Upper[4] = 4.999 },
		"Problem.Integer":                             func(r *run) { r.Integer = []bool{true, false, false, false, false} },
		"Problem.Genes":                               func(r *run) { r.Genes = []int{2, 3} },
		"constraints was 0 and is now 1":              func(r *run) { r.Constraints = append(r.Constraints, r.Func) },
		"Problem.Validate":                            func(r *run) { r.Validate = r.Func },
		"Problem.Resample":                            func(r *run) { r.Resample = func(uint64) {} },
	} {
		r := original()
		change(&r)
		_, err := metaheur.Minimize(t.Context(), r.Problem, metaheur.GWO{}, r.Settings)
		if bad, ok := errors.AsType[*metaheur.OptionError](err); !ok || !strings.Contains(bad.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// copyOfSample returns the path of a copy of a version 1 checkpoint.
func copyOfSample(t *testing.T, sample string) string {
	data, err := os.ReadFile(sample)
	path := filepath.Join(t.TempDir(), "run")
	if err := errors.Join(err, os.WriteFile(path, data, 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestACheckpointWithoutItsBoundsStaysInsideThem(t *testing.T) {
	s := metaheur.Settings{Evaluations: 300, Population: 8}
	s.Checkpoint.Path = copyOfSample(t, "../testdata/checkpoints-v1/gwo")
	res, err := metaheur.Minimize(t.Context(), resumable(newWitness(10, 20)), metaheur.GWO{}, s)
	if err == nil || !strings.Contains(err.Error(), "do not fit the problem's bounds") {
		t.Errorf("got %v at %v", err, res.X)
	}
}

// Gob ignores a field that it does not know, so a renamed one would lose its state
// in silence. Each sample must therefore go on exactly as a new run does.
func TestVersion1CheckpointsStillResume(t *testing.T) {
	everyAlgorithm(t, func(t *testing.T, a metaheur.Algorithm) {
		sample := "../testdata/checkpoints-v1/" + strings.NewReplacer(":", "-", "=", "-").Replace(metaheur.Name(a))
		s := metaheur.Settings{Evaluations: 300, Population: 8, Workers: 1}
		want := minimize(t, resumable(newWitness(-5, 5)), a, s)
		if _, err := os.Stat(sample); err != nil && *update {
			s.Checkpoint.Path = sample
			_, _ = interrupt(t, newWitness(-5, 5), a, s, 200) // the read below finds a failure
		}
		s.Checkpoint.Path = copyOfSample(t, sample)
		w := newWitness(-5, 5)
		got := minimize(t, resumable(w), a, s)
		// The samples are from amd64. Other CPUs round differently, which soon leads elsewhere.
		last := func(r metaheur.Result) float64 { return r.History[len(r.History)-1].Value }
		if w.calls > 100 || w.calls == 0 || got.Evaluations != 300 || runtime.GOARCH == "amd64" && math.Abs(last(got)-last(want)) > 1e-6*last(want)+1e-20 {
			t.Errorf("after %d more calls got %v, want %v", w.calls, last(got), last(want))
		}
	})
}
