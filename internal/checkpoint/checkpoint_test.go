package checkpoint_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// minimize makes a short run with a checkpoint at path, if that is not empty. It calls afterStep unless that is nil.
func minimize(ctx context.Context, path string, afterStep func()) (metaheur.Result, error) {
	p := metaheur.Problem{Lower: []float64{-1}, Upper: []float64{2}, Func: func(x []float64) float64 { return x[0] * x[0] }}
	s := metaheur.Settings{Evaluations: 200, Seed: 1, Checkpoint: metaheur.Checkpoint{Path: path}}
	if afterStep != nil {
		s.Observer = func(metaheur.Progress) { afterStep() }
	}
	return metaheur.Minimize(ctx, p, metaheur.DE{}, s)
}

// interrupted returns the checkpoint of a run that was cancelled after one step.
func interrupted(t *testing.T) (path string) {
	path = filepath.Join(t.TempDir(), "run")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := minimize(ctx, path, cancel); !errors.Is(err, context.Canceled) {
		t.Fatalf("the run ended with %v", err)
	}
	return path
}

// setInHeader changes one key of a checkpoint's first line, and returns the new contents.
func setInHeader(t *testing.T, path, key string, value any) []byte {
	data, err := os.ReadFile(path)
	check(t, err)
	line, body, _ := bytes.Cut(data, []byte("\n"))
	var header map[string]any
	check(t, json.Unmarshal(line, &header))
	header[key] = value
	line, err = json.Marshal(header)
	check(t, err)
	data = slices.Concat(line, []byte("\n"), body)
	check(t, os.WriteFile(path, data, 0o644))
	return data
}

// checkEndsWithAWarning checks that a run has the result of one without a checkpoint, and one warning that holds part.
func checkEndsWithAWarning(t *testing.T, got metaheur.Result, part string) {
	t.Helper()
	want, err := minimize(t.Context(), "", nil)
	check(t, err)
	if got.Stop != metaheur.BudgetSpent || got.Value != want.Value {
		t.Errorf("the run ended as %v with %v, want %v", got.Stop, got.Value, want.Value)
	}
	if len(got.Warnings) != 1 || got.Warnings[0].Kind != warning.Checkpoint || !strings.Contains(got.Warnings[0].String(), part) {
		t.Errorf("got the warnings %v, want one with %q", got.Warnings, part)
	}
}

func TestResumingOnTheSameKernelDoesNotWarn(t *testing.T) {
	res, err := minimize(t.Context(), interrupted(t), nil)
	if err != nil || len(res.Warnings) > 0 {
		t.Errorf("got %v and the warnings %v", err, res.Warnings)
	}
}

func TestResumingOnAnotherKernelWarns(t *testing.T) {
	path := interrupted(t)
	setInHeader(t, path, "kernels", []string{"abacus"})
	for range 2 { // the finished file still names both
		res, err := minimize(t.Context(), path, nil)
		check(t, err)
		checkEndsWithAWarning(t, res, "kernels abacus and ")
	}
}

func TestALaterFailedSaveIsAWarning(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "folder")
	check(t, os.Mkdir(dir, 0o755))
	res, err := minimize(t.Context(), filepath.Join(dir, "run"), func() { check(t, os.RemoveAll(dir)) })
	check(t, err)
	checkEndsWithAWarning(t, res, "does not end the run")
}

func TestAnUnfinishedRunThatIsNotSavedIsAnError(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "folder")
	check(t, os.Mkdir(dir, 0o755))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	res, err := minimize(ctx, filepath.Join(dir, "run"), func() {
		check(t, os.RemoveAll(dir))
		cancel()
	})
	if res.X == nil || !errors.Is(err, context.Canceled) || !errors.Is(err, checkpoint.ErrUnsaved) {
		t.Errorf("got the point %v and the error %v", res.X, err)
	}
}

func TestAFailedFirstSaveEndsTheRun(t *testing.T) {
	res, err := minimize(t.Context(), filepath.Join(t.TempDir(), "absent", "run"), nil)
	if err == nil || res.Stop != metaheur.Failed || res.Evaluations > 0 {
		t.Errorf("got %v, as %v after %d evaluations", err, res.Stop, res.Evaluations)
	}
}

func TestNewerDefaultsAreRefusedAndKept(t *testing.T) {
	path := interrupted(t)
	future := map[string]string{}
	versions.Choices{Version: versions.Latest + 1}.Note(future)
	want := setInHeader(t, path, "settings", future)
	if _, err := minimize(t.Context(), path, nil); err == nil || !strings.Contains(err.Error(), "needs a newer Wolfnet") {
		t.Errorf("got the error %v", err)
	}
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the file was changed (%v)", err)
	}
}
