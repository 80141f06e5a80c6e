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

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// The test binary is also a model to tune, and a search of it that can be killed.
func init() {
	switch {
	case len(os.Args) == 3 && os.Args[1] == "model":
		serveModel(os.Args[2])
	case len(os.Args) == 4 && os.Args[1] == "tune":
		tuneUntilKilled(os.Args[2], os.Args[3])
	default:
		return
	}
	os.Exit(0)
}

// loss is least at rate=0.001, units=8 and kind=tanh.
func loss(rate, units float64, kind string) float64 {
	return math.Pow(math.Log10(rate)+3, 2) + math.Abs(units-8)/8 + map[string]float64{"relu": 1, "-O2": 2}[kind]
}

func serveModel(manner string) {
	lines := bufio.NewScanner(os.Stdin)
	for n := 0; lines.Scan(); n++ {
		var rate, units, seed float64
		var kind string
		_, _ = fmt.Sscan(lines.Text(), &rate, &units, &kind, &seed)
		value := loss(rate, units, kind) + seed/(1<<31)
		switch {
		case manner == "broken", manner == "late" && n < 3:
			fmt.Println("nan")
		case manner == "twice" && n == 3:
			fmt.Printf("%v\n%v\n", value, value)
		case manner == "front":
			fmt.Println(value, rate, units-20)
		default:
			fmt.Println(value)
		}
	}
}

func variables(texts ...string) (list []external.Variable) {
	for _, text := range texts {
		v, err := external.ParseVariable(text)
		if err != nil {
			panic(err)
		}
		list = append(list, v)
	}
	return list
}

func model(manner, dir string) external.Command {
	return external.Command{
		Args:      []string{os.Args[0], "model", manner},
		Variables: variables("rate=1e-5..0.3:log", "units=1..64:int:log", "kind=relu/tanh/-O2"),
		Trials:    filepath.Join(dir, "trials.csv"),
	}
}

func budget(n int) metaheur.Settings { return metaheur.Settings{Evaluations: n, Workers: 1} }

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func contents(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func finished(t *testing.T, c external.Command, p metaheur.Problem) []metaheur.Trial {
	t.Helper()
	log, err := c.ReadTrials(p)
	if err != nil {
		t.Fatal(err)
	}
	return log.Finished
}

func warns(warnings []metaheur.Warning, text string) bool {
	return strings.Contains(strings.Join(warning.Texts(warnings), "\n"), text)
}

func repeats(trials []metaheur.Trial) bool {
	seen := map[uint64]bool{}
	for _, trial := range trials {
		seen[numeric.HashRow(append(trial.X, trial.Value))] = true
	}
	return len(seen) < len(trials)
}

func TestTheCallerSeesOnlyItsOwnUnitsAndSign(t *testing.T) {
	for _, maximize := range []bool{false, true} {
		c := model("plain", t.TempDir())
		c.Maximize = maximize
		var told []metaheur.Trial
		var seen metaheur.Progress
		p := metaheur.Problem{
			OnTrial:     func(trial metaheur.Trial) error { told = append(told, trial); return nil },
			Constraints: []func([]float64) float64{func(x []float64) float64 { return 2 - x[1] }},
		}
		s := budget(100)
		s.Start = []float64{0.012345678901234567, 3, 1}
		s.Observer = func(now metaheur.Progress) { seen = now }
		res, err := c.Minimize(t.Context(), p, metaheur.DE{}, s)
		if err != nil || !slices.Equal(told[0].X, s.Start) || !slices.Equal(seen.X, res.X) || seen.Value != res.Value {
			t.Fatalf("got %v (%v) after %v, and saw %v", res, err, told[0], seen)
		}
		if got := finished(t, c, p); len(got) != 100 || !reflect.DeepEqual(got, told) || repeats(got) {
			t.Fatalf("the file has %d trials, which are not the %d of OnTrial, or repeat", len(got), len(told))
		}
		for _, trial := range told {
			x := trial.X
			isBetter := x[1] >= 2 && trial.Value != res.Value && trial.Value > res.Value == maximize
			if x[0] < 1e-5 || x[0] > 0.3 || trial.Value != loss(x[0], x[1], c.Variables[2].Format(x[2])) || isBetter {
				t.Fatalf("the trial %v is wrong, or beats the result %v", trial, res.Value)
			}
		}
		if res.X[1] < 2 {
			t.Errorf("the result %v breaks the constraint", res.X)
		}
	}
}

func TestALinearRangeIsSearchedAsItsBoundsAre(t *testing.T) {
	c, _ := objective(t, "sphere")
	want, _ := c.Minimize(t.Context(), box(), nil, budget(1001))
	c.Variables = variables("a=-5..5", "b=0..1e3")
	got, err := c.Minimize(t.Context(), metaheur.Problem{}, nil, budget(1001))
	if err != nil || !slices.Equal(got.X, want.X) || got.Algorithm != "cmaes" {
		t.Errorf("got %v by %s (%v), want %v", got.X, got.Algorithm, err, want.X)
	}
}

func TestBadVariablesAreRefused(t *testing.T) {
	for want, list := range map[string][]external.Variable{
		"given twice":    variables("a=1..2", "a=3..4"),
		"for a result":   variables("value=1..2"),
		`"constraint_2"`: variables("constraint_2=1..2"),
		"no name":        {{High: 1}},
		"reversed":       {{Name: "a", Low: 1}},
		"finite":         {{Name: "a", High: math.NaN()}},
		"above 0":        {{Name: "a", High: 1, Log: true}},
		"list of choice": {{Name: "a", Choices: []string{}}},
		"combined":       {{Name: "a", High: 1, Choices: []string{"b"}}},
		"control":        {{Name: "a", Choices: []string{"b\nc"}}},
	} {
		_, err := external.Command{Variables: list}.ReadTrials(metaheur.Problem{})
		bad, ok := errors.AsType[*metaheur.OptionError](err)
		if !ok || bad.Option != "Command.Variables" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := model("plain", t.TempDir()).Minimize(t.Context(), box(), nil, budget(1)); err == nil {
		t.Error("variables were taken beside bounds")
	}
}

func TestAFileGoesOnToALargerBudget(t *testing.T) {
	c := model("plain", t.TempDir())
	const earlier = "kind;note;value;units;rate\r\ntanh;by hand;-1;8;0,0010000000000000007\r\n" +
		"elu;;-5;8;0,1\r\ntanh;;-7;8;2\r\nrelu;;;3;0,01"
	write(t, c.Trials, earlier)
	for _, n := range []int{1, 6, 9, 9} {
		before := contents(c.Trials)
		res, err := c.Minimize(t.Context(), metaheur.Problem{}, nil, budget(n))
		after := contents(c.Trials)
		if err != nil || res.Value != -1 || !slices.Equal(res.X, []float64{0.0010000000000000007, 8, 1}) || res.Algorithm != "surrogate" {
			t.Fatalf("got %+v, %v", res, err)
		}
		if got := finished(t, c, metaheur.Problem{}); len(got) != n+1 || repeats(got) || !strings.HasPrefix(after, before) {
			t.Fatalf("a budget of %d left\n%s", n, after)
		}
		if warns(res.Warnings, "a larger Settings.Evaluations goes on") != (after == before) {
			t.Errorf("a budget of %d gave the warnings %v", n, res.Warnings)
		}
		for _, want := range []string{`"elu" in line 3`, "1 earlier trial outside", "1 row without a value"} {
			if !warns(res.Warnings, want) {
				t.Errorf("%v lacks %q", res.Warnings, want)
			}
		}
	}
}

func TestAFrontGoesOnFromItsFile(t *testing.T) {
	c := model("front", t.TempDir())
	c.Constraints, c.Maximize = 1, true
	p := metaheur.Problem{Objectives: 2}
	want, err := c.MinimizeFront(t.Context(), p, nil, budget(12))
	const header = "rate,units,kind,constraint_1,value_1,value_2\n"
	if err != nil || want.Algorithm != "surrogate" || !strings.HasPrefix(contents(c.Trials), header) {
		t.Fatalf("got %+v, %v and\n%s", want, err, contents(c.Trials))
	}
	got, err := c.MinimizeFront(t.Context(), p, nil, budget(12))
	if err != nil || !reflect.DeepEqual(got.Front, want.Front) || len(finished(t, c, p)) != 12 {
		t.Errorf("got %v (%v), want %v", got.Front, err, want.Front)
	}
	for _, point := range got.Front {
		if point.Values[1] != point.X[0] || point.X[1] > 20 {
			t.Errorf("%v is not the program's answer, or breaks the constraint", point)
		}
	}
}

func TestTheFailuresOfABrokenCommandAreTakenBack(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		manner               string
		budget, rows, failed int
	}{{"broken", 4, 0, 0}, {"late", 5, 5, 3}, {"broken", 7, 7, 5}} {
		c := model(step.manner, dir)
		_, _ = c.Minimize(t.Context(), metaheur.Problem{}, nil, budget(step.budget))
		_, err := os.Stat(c.Trials)
		text := contents(c.Trials)
		rows := len(finished(t, c, metaheur.Problem{}))
		if rows != step.rows || strings.Count(text, "NaN") != step.failed || (err == nil) != (step.rows > 0) {
			t.Fatalf("%v left\n%s", step, text)
		}
	}
}

func TestARunThatIsOutOfStepTakesItsRowsBack(t *testing.T) {
	c := model("twice", t.TempDir())
	const earlier = "rate,units,kind,value\n0.1,2,relu,5\n"
	write(t, c.Trials, earlier)
	res, err := c.Minimize(t.Context(), metaheur.Problem{}, metaheur.GWO{}, budget(9))
	isMoved := contents(c.Trials) == earlier && len(contents(c.Trials+".suspect")) > len(earlier)
	if err == nil || !strings.Contains(err.Error(), ".suspect") || res.X != nil || !isMoved {
		t.Errorf("got %v and\n%s", err, contents(c.Trials))
	}
}

func TestTheDefaultFollowsWhatIsLeftButNotInACheckpoint(t *testing.T) {
	dir := t.TempDir()
	c := model("plain", dir)
	s := budget(1010)
	s.Checkpoint.Path = filepath.Join(dir, "run")
	search := func(s metaheur.Settings) (metaheur.Result, error) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		trials := 0
		return c.Minimize(ctx, metaheur.Problem{OnTrial: func(metaheur.Trial) error {
			if trials++; trials == 10 {
				cancel()
			}
			return nil
		}}, nil, s)
	}
	parallel := metaheur.Settings{Evaluations: 1010, Workers: 2}
	for i, step := range []struct {
		metaheur.Settings
		want string
	}{{s, "fsgwo"}, {s, "fsgwo"}, {parallel, "surrogate"}} {
		res, err := search(step.Settings)
		if !errors.Is(err, context.Canceled) || res.Algorithm != step.want || warns(res.Warnings, "Settings.Population") != (i == 2) {
			t.Fatalf("run %d: got %+v, %v", i, res, err)
		}
	}
	c.Variables[2].Choices = []string{"tanh", "relu", "-O2"}
	if _, err := search(s); err == nil || !strings.Contains(err.Error(), "kind=tanh/relu/-O2") {
		t.Errorf("got %v for other variables", err)
	}
	res, err := model("plain", t.TempDir()).Minimize(t.Context(), metaheur.Problem{}, metaheur.GWO{}, budget(0))
	if err != nil || res.Evaluations != 100 {
		t.Errorf("the default budget is %d (%v)", res.Evaluations, err)
	}
}

const killedBudget = 400

// tuneUntilKilled prints a line for each trial that has ended.
func tuneUntilKilled(dir, manner string) {
	p := metaheur.Problem{OnTrial: func(metaheur.Trial) error { fmt.Println(); return nil }}
	s := metaheur.Settings{Evaluations: killedBudget, Workers: 2}
	if manner != "alone" {
		s.Checkpoint = metaheur.Checkpoint{Path: filepath.Join(dir, "run"), Every: time.Millisecond}
	}
	if manner == "noisy" {
		p.Episodes = 2
	}
	res, err := model("plain", dir).Minimize(context.Background(), p, metaheur.DE{}, s)
	if err != nil || len(res.Warnings) > 0 {
		fmt.Fprintln(os.Stderr, err, res.Warnings)
	}
}

// killAfter kills a search once it has told of n trials, and returns how many it had told of by its end.
func killAfter(t *testing.T, n int, dir, manner string) (told int) {
	search := exec.Command(os.Args[0], "tune", dir, manner)
	var complaints strings.Builder
	search.Stderr = &complaints
	out, _ := search.StdoutPipe()
	if err := search.Start(); err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if told++; told == n {
			_ = search.Process.Kill()
		}
	}
	_ = search.Wait()
	if strings.Contains(complaints.String(), "[") {
		t.Error(complaints.String())
	}
	return told
}

func TestAKilledRunLosesNoTrialAndGoesOn(t *testing.T) {
	for _, manner := range []string{"alone", "checkpoint", "noisy"} {
		dir := t.TempDir()
		c := model("plain", dir)
		var trials []metaheur.Trial
		for _, n := range []int{1, 17, 90, -1} {
			before, had := contents(c.Trials), len(trials)
			told := killAfter(t, n, dir, manner)
			trials = finished(t, c, metaheur.Problem{})
			if manner == "noisy" {
				had = 0 // it tells again of those that it repeats
			}
			if after := contents(c.Trials); len(trials) < had+told || !strings.HasPrefix(after, before) {
				t.Fatalf("%s: %d trials and %d more left %d", manner, had, told, len(trials))
			}
		}
		if len(trials) != killedBudget || manner != "noisy" && repeats(trials) {
			t.Errorf("%s: the file has %d trials, or repeats one", manner, len(trials))
		}
		if manner == "noisy" { // a point may come up twice, but the run must be the unbroken one
			unbroken := model("plain", t.TempDir())
			killAfter(t, -1, filepath.Dir(unbroken.Trials), manner)
			sortedLines := func(path string) []string { return slices.Sorted(strings.Lines(contents(path))) }
			if !slices.Equal(sortedLines(c.Trials), sortedLines(unbroken.Trials)) {
				t.Error("the file differs from that of an unbroken run")
			}
		}
	}
}

func TestAskingAndTellingByHand(t *testing.T) {
	c := model("plain", t.TempDir())
	c.Args = nil
	var p metaheur.Problem
	var told strings.Builder
	best := math.Inf(1)
	for round := range 8 {
		log, points, err := c.Ask(p, 3, metaheur.Settings{})
		if err != nil || len(points) != 3 || len(log.Finished) != 2*round || len(log.Pending) != round {
			t.Fatalf("round %d: got %+v, %v, %v", round, log, points, err)
		}
		if contents(c.Trials) != told.String() {
			t.Fatal("the file was changed")
		}
		var printed strings.Builder
		if err := c.WritePoints(&printed, p, points); err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(printed.String(), "\n")
		for i, x := range points[:2] { // the third stays pending
			value := loss(x[0], x[1], c.Variables[2].Format(x[2]))
			lines[i+1] += strconv.FormatFloat(value, 'g', -1, 64)
			best = min(best, value)
			if x[0] != numeric.Significant(x[0], 3) {
				t.Errorf("%v has too many digits", x[0])
			}
		}
		told.WriteString(strings.Join(lines, "\n"))
		write(t, c.Trials, told.String())
	}
	if best > 1 || repeats(finished(t, c, p)) {
		t.Errorf("the best is %v in\n%s", best, &told)
	}
}

func TestAskOffersOnlyWhatIsLeft(t *testing.T) {
	c := external.Command{Trials: filepath.Join(t.TempDir(), "trials.csv")}
	write(t, c.Trials, "value\tnote\tx1\r\n5\t\t1\r\n\t\t2\r\nfailed\t\t4\r\n1\t\t9\r\n")
	p := metaheur.Problem{Lower: []float64{1}, Upper: []float64{4}, Integer: []bool{true}}
	log, points, err := c.Ask(p, 3, metaheur.Settings{})
	var printed strings.Builder
	err = errors.Join(err, c.WritePoints(&printed, p, points))
	if err != nil || printed.String() != "value\tnote\tx1\r\n\t\t3\r\n" || !warns(log.Warnings, "1 earlier trial outside") {
		t.Errorf("got %q, %v and %v", &printed, log.Warnings, err)
	}
	if err := c.WritePoints(&printed, p, [][]float64{{7}}); err == nil {
		t.Error("a point outside the box was written")
	}
}

func TestTheStoredSampleIsReadAsItWasWritten(t *testing.T) {
	c := model("front", "../../testdata/trials-v1")
	c.Constraints = 1
	log, err := c.ReadTrials(metaheur.Problem{Objectives: 2})
	if err != nil || len(log.Finished) != 8 || len(log.Pending) != 1 || log.Warnings != nil || !math.IsNaN(log.Finished[7].Value) {
		t.Fatalf("got %+v, %v", log, err)
	}
	for _, trial := range log.Finished[:7] {
		x := trial.X
		want := loss(x[0], x[1], c.Variables[2].Format(x[2]))
		if math.Abs(trial.Values[0]-want) > 1e-12 || trial.Values[1] != x[0] || trial.Constraints[0] != x[1]-20 {
			t.Errorf("got %v, want the value %v", trial, want)
		}
	}
}
