//go:build unix

package cli

import (
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A child is a running command whose standard input stays open.
type child struct {
	*exec.Cmd
	t     *testing.T
	stdin io.WriteCloser
	ended chan struct{}
}

func start(t *testing.T, dir, script string) *child {
	t.Helper()
	// A child would inherit the signals that the test was started to ignore, but not those that it handles.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, os.Interrupt, syscall.SIGHUP)
	defer signal.Stop(handled)

	c := &child{Cmd: exec.CommandContext(t.Context(), "sh", "-c", script), t: t, ended: make(chan struct{})}
	c.Dir = dir
	var err error
	c.stdin, err = c.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = c.Wait() // the status is in ProcessState
		close(c.ended)
	}()
	t.Cleanup(func() { <-c.ended })
	return c
}

// await returns once the condition holds or the child has ended.
func (c *child) await(condition func() bool) {
	c.t.Helper()
	hung := time.After(time.Minute)
	for !condition() {
		select {
		case <-c.ended:
			return
		case <-hung:
			c.t.Fatal("the command hangs")
		case <-time.After(200 * time.Microsecond):
		}
	}
}

func (c *child) files(pattern string) []string {
	names, _ := filepath.Glob(filepath.Join(c.Dir, pattern))
	return names
}

func (c *child) awaitFile(pattern string) {
	c.await(func() bool { return len(c.files(pattern)) > 0 })
}

func (c *child) send(sig syscall.Signal) { _ = c.Process.Signal(sig) } // it may have ended

// finish waits for the end, and wants no temporary file left.
func (c *child) finish() syscall.WaitStatus {
	c.t.Helper()
	c.await(func() bool { return false })
	if left := c.files(".tmp-*"); len(left) > 0 {
		c.t.Errorf("%v leaves %v", c.ProcessState, left)
	}
	return c.ProcessState.Sys().(syscall.WaitStatus)
}

// startPredict returns a predict that has written a part of p.csv, and waits for more rows.
func startPredict(t *testing.T, prelude string) *child {
	t.Helper()
	dir := t.TempDir()
	mustRun(t, dir, "-data", "iris", "-evals", "50", "-out", "m.json")
	c := start(t, dir, prelude+"echo old >p.csv; exec train predict -model m.json -data - -out p.csv")
	if _, err := io.WriteString(c.stdin, strings.Repeat("5.1,3.5,1.4,0.2\n", 20_000)); err != nil {
		t.Fatal(err)
	}
	c.awaitFile(".tmp-*")
	return c
}

func (c *child) predictions() string { return c.read("p.csv") }

func TestSignalEndsAWaitingPredictCleanly(t *testing.T) {
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		c := startPredict(t, "")
		c.send(sig)
		if status := c.finish(); status.Signal() != sig || c.predictions() != "old\n" {
			t.Errorf("after %v: %v, and p.csv holds %.20q", sig, c.ProcessState, c.predictions())
		}
	}
}

func TestIgnoredHangupStaysIgnored(t *testing.T) {
	c := startPredict(t, "trap '' HUP; ")
	c.send(syscall.SIGHUP)
	if err := c.stdin.Close(); err != nil {
		t.Fatal(err)
	}
	if status := c.finish(); status.ExitStatus() != 0 || !strings.HasPrefix(c.predictions(), "species,") {
		t.Errorf("%v, and p.csv holds %.20q", c.ProcessState, c.predictions())
	}
}

func TestSecondSignalEndsAFitCleanly(t *testing.T) {
	// The model is large, so that its temporary file is there for a while. The plot then
	// waits for ever for a reader of its pipe, so that only the second signal ends the fit.
	c := start(t, t.TempDir(), "mkdir runs; mkfifo plot.svg; exec train -data xor -hidden 300,300 -algo random "+
		"-pop 2 -evals 1e12 -checkpoint runs/run -checkpoint-every 1ms -out m.json -plot plot.svg")
	c.awaitFile("runs/run")
	c.send(syscall.SIGINT)
	c.await(func() bool { return len(c.files(".tmp-*"))+len(c.files("m.json")) > 0 })
	c.send(syscall.SIGTERM)
	if status := c.finish(); status.Signal() != syscall.SIGTERM {
		t.Error(c.ProcessState)
	}
}
