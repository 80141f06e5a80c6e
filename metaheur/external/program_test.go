//go:build unix

package external

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// acts are what actingProgram can be told to do.
var acts = []string{"answer", "crash", "hang", "babble", "quit", "overflow", "interrupt", "display"}

const actScript = `case $act in
answer) echo 1 -2;; crash) printf half >&2; exit 3;; hang) sleep 60;; babble) echo no idea;; quit) echo 4 0; exit;;
overflow) echo '**** 0';; interrupt) echo bye >&2; kill -TERM $$;; display) echo 5 0; echo ans = 0 0;; esac`

// actingProgram returns a program with one constraint, and a function that has it do one of the acts.
func actingProgram(t *testing.T, c Command, once bool) (*program, func(ctx context.Context, act string) (metaheur.Outcome, error)) {
	c.Args = []string{"sh", "-c", "while read act; do " + actScript + "; done"}
	if once {
		c.Args = []string{"sh", "-c", "act=$0; " + actScript, "{act}"}
	}
	c.Variables = []Variable{{Name: "act", Choices: acts}}
	c.Constraints = 1
	p := newProgram(c, metaheur.Problem{})
	t.Cleanup(func() { _ = p.close() })
	return p, func(ctx context.Context, act string) (metaheur.Outcome, error) {
		p.command.Timeout = time.Minute
		if act == "hang" {
			p.command.Timeout = 20 * time.Millisecond
		}
		return p.simulate(ctx, []float64{float64(slices.Index(acts, act))}, 0)
	}
}

func TestFailuresArePassedOverUntilTooManyComeInARow(t *testing.T) {
	for _, once := range []bool{false, true} {
		var log strings.Builder
		p, do := actingProgram(t, Command{Failures: 3, Stderr: &log}, once)
		var got []string
		for _, act := range strings.Fields("crash hang answer babble crash quit answer overflow babble babble") {
			o, err := do(t.Context(), act)
			got = append(got, fmt.Sprint(o.Value, o.Constraints, err))
		}
		const none, some = "NaN [NaN] <nil>", "1 [-2] <nil>"
		if want := []string{none, none, some, none, none, "4 [0] <nil>", some, "NaN [0] <nil>", none, none}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
		_, err := do(t.Context(), "crash")
		wantTexts(t, err, "3 trials in a row", "Command.Failures", "exit status 3", `"act=crash"`)
		wantTexts(t, p.warnings(), "6 trials failed", `ended with "half"`, "1 answer had asterisks")
		if strings.Count(log.String(), "\nwarning: the command ") != 6 {
			t.Errorf("the log has not one line for each failure: %s", &log)
		}
	}
}

func wantTexts[T any](t *testing.T, message T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(fmt.Sprint(message), text) {
			t.Errorf("%v lacks %s", message, text)
		}
	}
}

func TestOnlyAProgramThatReadsLinesEndsTheRunAtItsFirstFailure(t *testing.T) {
	_, do := actingProgram(t, Command{}, false)
	_, err := do(t.Context(), "crash")
	wantTexts(t, err, "raise Command.Failures")
	p, do := actingProgram(t, Command{}, true)
	if o, err := do(t.Context(), "display"); !math.IsNaN(o.Value) || err != nil {
		t.Errorf("got %v, %v", o, err)
	}
	wantTexts(t, p.warnings(), "only if it prints nothing else")
}

// A lateCancel cancels soon after something is written to it.
type lateCancel context.CancelFunc

func (cancel lateCancel) Write(data []byte) (int, error) {
	time.AfterFunc(100*time.Millisecond, cancel)
	return len(data), nil
}

func TestASignalThatReachesTheProgramFirstIsNoFailure(t *testing.T) {
	for _, once := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		p, do := actingProgram(t, Command{Failures: 5, Stderr: lateCancel(cancel)}, once)
		if _, err := do(ctx, "interrupt"); !errors.Is(err, context.Canceled) || p.warnings() != nil {
			t.Errorf("got %v, and the warnings %v", err, p.warnings())
		}
	}
}

func TestAProgramThatCannotBeStartedIsNoFailure(t *testing.T) {
	for _, arg := range []string{"lines", "{rate}"} {
		p := newProgram(Command{Args: []string{t.TempDir(), arg}, Variables: someVariables(), Failures: 5}, metaheur.Problem{})
		_, err := p.simulate(t.Context(), make([]float64, 3), 0)
		wantTexts(t, err, "cannot be started")
	}
}

func TestFailuresAreInARowByTheirStarts(t *testing.T) {
	count := newFailureCount(4)
	for _, trial := range []int{1, 7, 5, 9, 3, 8, 2} {
		if err := count.add(trial, &failure{}); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
	}
	if count.add(6, &failure{}) == nil {
		t.Error("trials 5 to 9 have failed")
	}
}

func TestResumingWithAHigherLimitPassesThePointThatCrashed(t *testing.T) {
	const script = `while read x; do case $x in -*) exit 1;; esac; echo $x; done`
	c := Command{Args: []string{"sh", "-c", script}}
	p := metaheur.Problem{Lower: []float64{-1}, Upper: []float64{4}}
	s := metaheur.Settings{Evaluations: 30, Workers: 1, Checkpoint: metaheur.Checkpoint{Path: filepath.Join(t.TempDir(), "run")}}
	_, err := c.Minimize(t.Context(), p, metaheur.GWO{}, s)
	wantTexts(t, err, "crashed")
	c.Failures = 30
	resumed, err := c.Minimize(t.Context(), p, metaheur.GWO{}, s)
	unbroken, _ := c.Minimize(t.Context(), p, metaheur.GWO{}, metaheur.Settings{Evaluations: 30, Workers: 2})
	if err != nil || resumed.Evaluations != 30 || resumed.Value != unbroken.Value {
		t.Errorf("got %+v (%v), want %v", resumed, err, unbroken.Value)
	}
}

func TestTiesAreSoughtAmongTheGreatestValuesOfAMaximisation(t *testing.T) {
	const script = `while read x; do printf '1.0000%02d\n' $((x / 200)); done`
	c := Command{Args: []string{"sh", "-c", script}, Maximize: true}
	p := metaheur.Problem{Lower: []float64{0}, Upper: []float64{1999}, Integer: []bool{true}}
	res, _ := c.Minimize(t.Context(), p, metaheur.Random{}, metaheur.Settings{Evaluations: 200, Workers: 1})
	wantTexts(t, res.Warnings, "tie for the best value, 1.000009")
}

func TestACrashOnSomeSeedsDoesNotCostANoisyRunItsResult(t *testing.T) {
	c := Command{
		Args:      []string{"sh", "-c", "[ $(($1 % 8)) != 0 ] && echo $0", "{x}", "{seed}"},
		Variables: []Variable{{Name: "x", Low: 0, High: 1}},
	}
	res, err := c.Minimize(t.Context(), metaheur.Problem{Episodes: 1}, nil, metaheur.Settings{Evaluations: 20})
	if err != nil || res.Value > 0.01 || len(res.Warnings) == 0 {
		t.Errorf("got %v at %v (%v, %v)", res.Value, res.X, err, res.Warnings)
	}
}
