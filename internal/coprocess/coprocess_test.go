//go:build unix

package coprocess

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"
)

func TestALineLongerThanThePipeArrivesWhole(t *testing.T) {
	p, err := Start([]string{"cat"}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	defer p.Kill()
	for _, line := range []string{"short", strings.Repeat("0123456789", 30_000), "short again"} {
		if answer, err := p.Ask(t.Context(), line, time.Minute); answer != line || err != nil {
			t.Fatalf("sent %d bytes, and got %d (%v)", len(line), len(answer), err)
		}
	}
}

func TestAProgramThatDoesNotReadCannotOutlastTheTimeout(t *testing.T) {
	p, err := Start([]string{"sleep", "600"}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	defer p.Kill()
	for range 2 {
		if _, err := p.Ask(t.Context(), strings.Repeat("0", 300_000), 10*time.Millisecond); !errors.Is(err, ErrTimeout) {
			t.Fatal(err)
		}
	}
}
