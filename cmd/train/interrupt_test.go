//go:build unix

package main

import (
	"os"
	"strings"
	"testing"
	"time"
)

func TestInterruptKeepsTheBestModel(t *testing.T) {
	dir := t.TempDir()
	// A signal that comes before the search has begun ends the process, so a slow machine gets longer.
	for delay := 300 * time.Millisecond; ; delay *= 2 {
		status, out := signalled(t, dir, delay, os.Interrupt, "-data", "iris", "-algo", "gwo", "-evals", "1e12", "-out", "m.json", "-json")
		if status == -1 && delay < 10*time.Second {
			continue
		}
		if status != 130 || !strings.Contains(out, `"stop": "interrupted"`) {
			t.Fatalf("exit status %d:\n%s", status, out)
		}
		break
	}
	if err := os.WriteFile(dir+"/row.csv", []byte("5.1,3.5,1.4,0.2\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if out := mustRun(t, dir, "predict", "-model", "m.json", "-data", "row.csv"); !strings.Contains(out, "\nsetosa,") {
		t.Errorf("the model predicts %s", out)
	}
}
