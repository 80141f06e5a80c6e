//go:build unix

package coprocess

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// As srun does under a wrapper script, the inner shell needs a moment to clean up, and holds none of the pipes.
func TestAGrandchildMayCleanUpBeforeItIsKilled(t *testing.T) {
	t.Parallel()
	const inner = `trap 'sleep 0.7; : >"$0"; exit' TERM; echo ready >&2; exec 2>&-; while :; do sleep 0.1; done`
	cleaned := filepath.Join(t.TempDir(), "cleaned")
	ctx, cancel := context.WithCancel(t.Context())
	_, _ = Run(ctx, []string{"sh", "-c", `sh -c "$0" "$1" >/dev/null; :`, inner, cleaned}, onWrite(cancel), time.Minute)
	if _, err := os.Stat(cleaned); err != nil {
		t.Error(err)
	}
}

func TestAProgramThatIgnoresTheRequestToEndIsKilled(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	began := time.Now()
	_, err := Run(ctx, []string{"sh", "-c", `trap '' TERM; echo ready >&2; sleep 60`}, onWrite(cancel), time.Minute)
	if !errors.Is(err, context.Canceled) || time.Since(began) > 50*time.Second {
		t.Errorf("got %v after %v", err, time.Since(began))
	}
}

func TestAnAnswerMayPassThroughAFilterThatOutlivesTheProgram(t *testing.T) {
	res, err := Run(t.Context(), []string{"sh", "-c", `echo 1; (sleep 0.02; echo 2) &`}, io.Discard, time.Minute)
	if res.Answer != "2" || err != nil {
		t.Errorf("got %q, %v", res.Answer, err)
	}
}
