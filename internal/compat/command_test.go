//go:build compat

package compat

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A command is one build of train.
type command struct {
	name string
	path string
}

var (
	released = command{name: "released", path: os.Getenv("WOLFNET_RELEASED")}
	current  = command{name: "current", path: os.Getenv("WOLFNET_CURRENT")}
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == objectiveWord {
		serveObjective()
		return
	}
	for _, c := range []command{released, current} {
		if _, err := os.Stat(c.path); err != nil {
			fmt.Fprintf(os.Stderr, "the %s command is missing (%v); run these tests with .ci/compat\n", c.name, err)
			os.Exit(1)
		}
	}
	os.Exit(m.Run())
}

// prepare returns the process for a command line, which is split at spaces, in the folder dir.
func (c command) prepare(t *testing.T, dir, line string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), c.path, strings.Fields(line)...)
	cmd.Dir = dir
	return cmd
}

// try runs a command line and returns its standard output. The error is that of an exit status other than 0.
func (c command) try(t *testing.T, dir, line string) (string, error) {
	t.Helper()
	out, err := c.prepare(t, dir, line).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return string(out), fmt.Errorf("%s train %s: %w: %s", c.name, line, err, bytes.TrimSpace(exit.Stderr))
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(out), nil
}

// run is try for a command line that must succeed.
func (c command) run(t *testing.T, dir, line string) string {
	t.Helper()
	out, err := c.try(t, dir, line)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// hasFlag reports whether a fit takes the flag. The earlier releases lack some.
func (c command) hasFlag(t *testing.T, name string) bool {
	return strings.Contains(c.run(t, "", "-help"), "\n  "+name+" ")
}

// A fit is the report and the model file of one training run.
type fit struct {
	report, model object
}

// fit trains, and leaves the model in dir as released.json or current.json.
func (c command) fit(t *testing.T, dir, line string) fit {
	t.Helper()
	model := c.name + ".json"
	report := c.run(t, dir, line+" -json -out "+model)
	return fit{report: parseJSON(t, report), model: parseJSON(t, readFile(t, dir, model))}
}

// inParallel runs a subtest beside the others, in a folder of its own that holds the sample tables.
func inParallel(t *testing.T, name string, test func(t *testing.T, dir string)) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		dir := t.TempDir()
		for file, text := range sampleTables() {
			writeFile(t, dir, file, text)
		}
		test(t, dir)
	})
}

func readFile(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeFile(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func removeFile(t *testing.T, dir, name string) {
	t.Helper()
	if err := os.Remove(filepath.Join(dir, name)); err != nil {
		t.Fatal(err)
	}
}
