//go:build unix

package external_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// The test binary is its own objective, when its first argument says so.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "objective" {
		serve(os.Args[2], os.Args[3])
		return
	}
	os.Exit(m.Run())
}

func sphere(x []float64) (sum float64) {
	for _, v := range x {
		sum += (v - 1.25) * (v - 1.25)
	}
	return sum
}

// noValues are answers of a program that has one constraint.
var noValues = []string{"nan", "-nan", "NaN 0", "1e999 -1"}

// serve answers points in the given manner. It leaves a file in dir for each process that it is or starts.
func serve(manner, dir string) {
	register := func(pid int) { _ = os.WriteFile(filepath.Join(dir, strconv.Itoa(pid)), nil, 0o644) }
	register(os.Getpid())
	if helper := exec.Command("sleep", "600"); helper.Start() == nil {
		register(helper.Process.Pid)
	}
	lines := bufio.NewScanner(os.Stdin)
	for n := 1; lines.Scan(); n++ {
		words := strings.Fields(lines.Text())
		x := make([]float64, len(words))
		for j, word := range words {
			x[j], _ = strconv.ParseFloat(word, 64)
		}
		switch {
		case manner == "design":
			_, notWhole := strconv.Atoi(words[0])
			fmt.Println(-sphere(x), 2-x[1], map[bool]int{true: 1}[notWhole != nil])
		case manner == "two" || (manner == "two, then crash" && n <= 30):
			fmt.Println(answerWithTwoValues(x))
		case manner == "two, then crash":
			misbehave("crash")
		case manner == "noisy":
			fmt.Println(sphere(x[:2]) + x[2]/(1<<31))
		case n < 5 && slices.Contains(noValues, manner):
			fmt.Println(sphere(x), 0)
		case n < 5 || manner == "sphere":
			fmt.Printf(" %v\r\n", sphere(x))
		default:
			misbehave(manner)
		}
	}
	fmt.Println("goodbye")
}

func misbehave(manner string) {
	switch manner {
	case "crash":
		fmt.Fprintln(os.Stderr, "Traceback\nZeroDivisionError")
		os.Exit(3)
	case "quit":
		os.Exit(0)
	case "cut off":
		fmt.Print("-12")
		os.Exit(1)
	case "hang":
		fmt.Fprintln(os.Stderr, "meshing")
		time.Sleep(time.Hour)
	case "flood":
		for {
			fmt.Print(strings.Repeat("z", 4096))
		}
	default:
		fmt.Println(manner)
	}
}

// objective returns a command, and a function that counts its copies and fails if any of their processes is left.
func objective(t *testing.T, manner string) (external.Command, func() int) {
	dir := t.TempDir()
	return external.Command{Args: []string{os.Args[0], "objective", manner, dir}}, func() int {
		t.Helper()
		files, _ := os.ReadDir(dir)
		for _, f := range files {
			for wait := time.Millisecond; isRunning(f.Name()); wait *= 2 {
				if wait > 10*time.Second {
					t.Fatalf("process %s is left", f.Name())
				}
				time.Sleep(wait)
			}
		}
		return len(files) / 2
	}
}

// isRunning is false for a zombie too, which only waits for init to notice it.
func isRunning(pid string) bool {
	if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil {
		return !strings.Contains(string(stat), ") Z ")
	}
	return exec.Command("kill", "-0", pid).Run() == nil
}

func box() metaheur.Problem {
	return metaheur.Problem{Lower: []float64{-5, 0}, Upper: []float64{5, 1e3}}
}

func TestACommandIsSearchedAsTheSameFunctionInGo(t *testing.T) {
	p, s := box(), metaheur.Settings{Evaluations: 300, Seed: 4}
	p.Func = sphere
	want, err := metaheur.Minimize(t.Context(), p, metaheur.GWO{}, s)
	if err != nil {
		t.Fatal(err)
	}
	for _, s.Workers = range []int{1, 3} {
		command, copies := objective(t, "sphere")
		got, err := command.Minimize(t.Context(), box(), metaheur.GWO{}, s)
		got.Elapsed = want.Elapsed
		if n := copies(); err != nil || !reflect.DeepEqual(got, want) || n != s.Workers {
			t.Errorf("%d workers had %d copies and got %v (%v), want %v", s.Workers, n, got.Value, err, want.Value)
		}
	}
}

func TestMaximisingWithIntegersAndConstraints(t *testing.T) {
	command, copies := objective(t, "design")
	command.Maximize, command.Constraints = true, 2
	p := box()
	p.Integer = []bool{true, false}
	p.Lower[0], p.Upper[0] = -1e7, 1e7 // where %g would have an exponent
	const best = -(0.25*0.25 + 0.75*0.75)
	var seen float64
	s := metaheur.Settings{Target: new(best - 1e-6), Observer: func(p metaheur.Progress) { seen = p.Value }}
	res, err := command.Minimize(t.Context(), p, nil, s)
	copies()
	if err != nil || !res.Feasible || res.Stop != metaheur.TargetReached || res.X[0] != 1 || math.Abs(res.Value-best) > 1e-6 {
		t.Fatalf("got %+v, %v", res, err)
	}
	if last := res.History[len(res.History)-1]; last.Value != res.Value || seen != res.Value {
		t.Errorf("the history ends at %v and the progress at %v, and the result is %v", last.Value, seen, res.Value)
	}
}

func TestANoisyCommandIsGivenSeeds(t *testing.T) {
	command, _ := objective(t, "noisy")
	p := box()
	p.Episodes = 2
	res, err := command.Minimize(t.Context(), p, nil, metaheur.Settings{Evaluations: 1500})
	// Seeds that are uniform below 2³¹ add a half on average.
	if err != nil || sphere(res.X) > 0.1 || res.StdErr == 0 || math.Abs(res.Value-sphere(res.X)-0.5) > 4*res.StdErr {
		t.Errorf("got %v ± %v at %v (%v)", res.Value, res.StdErr, res.X, err)
	}
}

func TestAMisbehavingCommandEndsTheRunWithAllThatIsKnown(t *testing.T) {
	for manner, wants := range map[string][]string{
		"crash":   {"crashed (exit status 3)", `standard error ended with "Traceback\nZeroDivisionError"`},
		"quit":    {"must go on reading"},
		"cut off": {"crashed", `\n-12"`},
		"hang":    {"no answer in 1s", "Command.Timeout", "meshing"},
		"flood":   {"is not a number"},
		"ok":      {`answered "ok"`},
		"1,5":     {`"1,5" is not a number`},
		"":        {"answered 0 numbers and not 1"},
		"1 2":     {"answered 2 numbers and not 1", "Command.Constraints"},
	} {
		t.Run(manner, func(t *testing.T) {
			t.Parallel()
			var asked [][]float64
			p := box()
			p.Func = func(x []float64) float64 {
				asked = append(asked, slices.Clone(x))
				return sphere(x)
			}
			s := metaheur.Settings{Evaluations: 5, Workers: 1}
			_, _ = metaheur.Minimize(t.Context(), p, metaheur.GWO{}, s)
			command, copies := objective(t, manner)
			if manner == "hang" {
				command.Timeout = time.Second
			}
			res, err := command.Minimize(t.Context(), box(), metaheur.GWO{}, s)
			copies()
			best := min(sphere(asked[0]), sphere(asked[1]), sphere(asked[2]), sphere(asked[3]))
			if err == nil || res.Stop != metaheur.Failed || res.Value != best || len(err.Error()) > 1500 {
				t.Fatalf("got %v (%v, %.1500v), want %v", res.Value, res.Stop, err, best)
			}
			for _, want := range append(wants, fmt.Sprintf(`sent "%v %v"`, asked[4][0], asked[4][1]), "its last output was") {
				if !strings.Contains(err.Error(), want) {
					t.Errorf("%q lacks %q", err, want)
				}
			}
		})
	}
}

func TestExtraAnswersSpoilTheResultAndTheCheckpoint(t *testing.T) {
	for _, evaluations := range []int{5, 6, 200} {
		command, copies := objective(t, "1\n2")
		path := filepath.Join(t.TempDir(), "run")
		s := metaheur.Settings{Evaluations: evaluations, Workers: 1, Checkpoint: metaheur.Checkpoint{Path: path}}
		res, err := command.Minimize(t.Context(), box(), nil, s)
		copies()
		kept, _ := filepath.Glob(path + "*")
		if err == nil || !strings.Contains(err.Error(), "more lines") || res.X != nil || !slices.Equal(kept, []string{path + ".suspect"}) {
			t.Errorf("%d evaluations: got %v (%v), and the files %v", evaluations, res.X, err, kept)
		}
	}
}

func TestThereAreManyWaysToSayNoValue(t *testing.T) {
	for _, answer := range noValues {
		command, _ := objective(t, answer)
		command.Constraints = 1
		if res, err := command.Minimize(t.Context(), box(), nil, metaheur.Settings{Evaluations: 9, Workers: 1}); err != nil || res.Evaluations != 9 {
			t.Errorf("%q: %v", answer, err)
		}
	}
}

func TestTheDefaultSolvesSmallProblemsOfWholeNumbers(t *testing.T) {
	command, _ := objective(t, "sphere")
	p := metaheur.Problem{Lower: make([]float64, 8), Upper: slices.Repeat([]float64{1}, 8), Integer: slices.Repeat([]bool{true}, 8)}
	for seed := range uint64(5) {
		res, err := command.Minimize(t.Context(), p, nil, metaheur.Settings{Evaluations: 1001, Seed: seed, Workers: 1})
		if err != nil || !slices.Equal(res.X, p.Upper) {
			t.Errorf("seed %d: got %v (%v)", seed, res.X, err)
		}
	}
}

// A cancelWriter cancels at the first thing written to it.
type cancelWriter context.CancelFunc

func (cancel cancelWriter) Write(data []byte) (int, error) {
	cancel()
	return len(data), nil
}

func TestCancellingKillsACommandThatHangs(t *testing.T) {
	command, copies := objective(t, "hang")
	ctx, cancel := context.WithCancel(t.Context())
	command.Stderr = cancelWriter(cancel)
	s := metaheur.Settings{Workers: 2, Checkpoint: metaheur.Checkpoint{Path: filepath.Join(t.TempDir(), "run")}}
	res, err := command.Minimize(ctx, box(), metaheur.GWO{}, s)
	if copies(); !errors.Is(err, context.Canceled) || res.Stop != metaheur.Interrupted || res.X == nil {
		t.Errorf("got %+v, %v", res, err)
	}
	command.Maximize = true
	if _, err := command.Minimize(ctx, box(), metaheur.GWO{}, s); err == nil || !strings.Contains(err.Error(), "Command.Maximize") {
		t.Errorf("got %v for the checkpoint of another objective", err)
	}
}

func TestNoShellReadsTheCommand(t *testing.T) {
	for _, args := range [][]string{nil, {"echo 1"}, {"$SHELL"}} {
		_, err := external.Command{Args: args}.Minimize(t.Context(), box(), nil, metaheur.Settings{})
		if bad, ok := errors.AsType[*metaheur.OptionError](err); !ok || bad.Option != "Command.Args" {
			t.Errorf("%q: got %v", args, err)
		}
	}
}
