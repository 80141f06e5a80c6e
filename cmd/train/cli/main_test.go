package cli

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"train": func() { Main(nil) },
		"bowl":  bowl,
		// Two versions of a user's program.
		"mine":   func() { Main(metaheur.Catalog{"Jitter": jitter{Radius: 1}}) },
		"edited": func() { Main(metaheur.Catalog{"Jitter": jitter{Radius: 2}}) },
		"lone":   func() { Main(metaheur.Catalog{"lone": lone{}}) },
	})
}

// bowl is an objective for train minimize. Given a file, it takes a moment for each point, and adds a byte to the file.
func bowl() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var sum float64
		for _, word := range strings.Fields(lines.Text()) {
			v, _ := strconv.ParseFloat(word, 64)
			sum += (v - 1) * (v - 1)
		}
		if len(os.Args) > 1 {
			time.Sleep(3 * time.Millisecond)
			log, _ := os.OpenFile(os.Args[1], os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
			_, _ = log.WriteString(".")
			_ = log.Close()
		}
		fmt.Println(sum)
	}
}

// A jitter is a user's own algorithm, with no String method.
type jitter struct {
	Radius float64 `help:"how far to look"`
}

type jitterSearch struct {
	Members metaheur.Pack
	radius  float64
}

func (a jitter) Start(r *metaheur.Run) (metaheur.Search, error) {
	n, err := r.PackSize(10, 1)
	return &jitterSearch{Members: r.NewPack(n), radius: a.Radius}, err
}

// lone is jitter without a population.
type lone struct{}

func (lone) Start(r *metaheur.Run) (metaheur.Search, error) {
	return &jitterSearch{Members: r.NewPack(1), radius: 1}, nil
}

func (s *jitterSearch) Step(r *metaheur.Run) {
	if r.Populate(&s.Members) {
		return
	}
	if s.radius < 0 {
		panic("a negative radius")
	}
	best := r.Leader(0)
	r.Propose(s.Members, func(_ int, x []float64, rnd *metaheur.Rand) {
		for j := range x {
			x[j] = best[j] + s.radius*rnd.NormFloat64()
		}
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			iris, err := os.ReadFile("../../../testdata/iris.csv")
			return errors.Join(err, os.WriteFile(filepath.Join(env.WorkDir, "iris.csv"), iris, 0o644))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs train, and wants the exit status given first.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if got := exitStatus(ts.Exec("train", args[1:]...)); strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -2
	}
	return 0
}

// signalled runs train in dir, sends it a signal after a delay, and returns its exit status and output.
func signalled(t *testing.T, dir string, delay time.Duration, signal os.Signal, args ...string) (int, string) {
	t.Helper()
	var out strings.Builder
	cmd := exec.Command("train", args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &out
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(delay, func() { _ = cmd.Process.Signal(signal) }).Stop()
	return exitStatus(cmd.Wait()), out.String()
}

// mustRun runs train in dir and returns its standard output.
func mustRun(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command("train", args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("train %v: %v\n%s", args, err, &stderr)
	}
	return string(out)
}
