//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func (c *child) read(name string) string {
	data, _ := os.ReadFile(filepath.Join(c.Dir, name))
	return string(data)
}

func (c *child) hasEnded() bool {
	select {
	case <-c.ended:
		return true
	default:
		return false
	}
}

func TestOnlyALaterRepeatOfASignalEndsAFit(t *testing.T) {
	// The plot waits for ever for a reader of its pipe, so that only a signal ends the fit.
	c := start(t, t.TempDir(), "mkdir runs; mkfifo plot.svg; exec train -data xor -algo random "+
		"-evals 1e12 -checkpoint runs/run -out m.json -plot plot.svg")
	c.awaitFile("runs/run")
	c.send(syscall.SIGTERM)
	time.Sleep(20 * time.Millisecond) // or the two could arrive as one
	c.send(syscall.SIGTERM)
	c.awaitFile("m.json")
	time.Sleep(repeatWindow)
	if c.hasEnded() {
		t.Fatalf("the repeat ended it: %v", c.ProcessState)
	}
	c.send(syscall.SIGTERM)
	if status := c.finish(); status.Signal() != syscall.SIGTERM {
		t.Error(c.ProcessState)
	}
}

func TestARepeatedSignalLeavesNoTemporaryFile(t *testing.T) {
	for range 5 {
		c := startPredict(t, "")
		for !c.hasEnded() {
			c.send(syscall.SIGTERM)
		}
		c.finish()
	}
}

func TestAClosedPipeLosesNoOtherOutput(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	_ = r.Close()
	cmd := exec.Command("train", "-data", "iris", "-evals", "50", "-predictions", "rows.csv")
	cmd.Dir, cmd.Stdout = t.TempDir(), w
	status := exitStatus(cmd.Run())
	if _, err := os.Stat(filepath.Join(cmd.Dir, "rows.csv")); err != nil || status != exitFailed {
		t.Errorf("exit status %d, and %v", status, err)
	}
}

func TestAFailedCheckpointSaveIsOneWarning(t *testing.T) {
	const flags = " -evals 1e12 -checkpoint runs/run -checkpoint-every 1ms >out 2>err "
	for _, command := range []string{"-data xor -algo gwo" + flags, "minimize -lower 0 -upper 2" + flags + "-- bowl log"} {
		c := start(t, t.TempDir(), "mkdir runs; exec train "+command)
		c.awaitFile("runs/run")
		if err := os.Rename(filepath.Join(c.Dir, "runs"), filepath.Join(c.Dir, "moved")); err != nil {
			t.Fatal(err)
		}
		const warning = "warning: cannot write runs/run"
		c.await(func() bool { return strings.Contains(c.read("err"), warning) }) // while it runs
		c.send(syscall.SIGINT)
		status := c.finish().ExitStatus()
		out, stderr := c.read("out"), c.read("err")
		if status != exitInterrupted || !strings.Contains(out, "stop: interrupted") || strings.Count(stderr, warning) != 1 {
			t.Errorf("train %s: exit status %d\n%s%s", command, status, out, stderr)
		}
	}
}
