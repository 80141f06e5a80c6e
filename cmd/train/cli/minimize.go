package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

const minimizeExamples = `
Minimise what another program computes, or what you measure by hand.

  train minimize -lower -5 -upper 5 -dim 3 -evals 1000 -- python3 objective.py
  train minimize -var rate=1e-5..1:log -var loss=l1/l2 -trials runs.csv -- python3 fit.py --rate {rate} --loss {loss}
  train minimize -var heat=20..90 -var hours=1..8:int -maximize -trials lab.csv -ask 4

With {NAME} in its arguments, the program is run once for each point, and its last line is the answer.
Without, it reads each point as a line, answers with a line that it flushes, and goes on until its input ends.
`

// commandSaveEvery is short, since the points of another program are slow and their checkpoint is small.
const commandSaveEvery = time.Second

// minimizeOptions are the flags of train minimize.
type minimizeOptions struct {
	box         boxOptions
	command     external.Command
	objectives  int
	episodes    int
	start       string
	ask         int
	report      string
	algo        string
	params      []string
	search      metaheur.Settings
	json, quiet bool

	commandLine string
	log         trialLog
	// warnings holds those so far, for the page.
	warnings []warning.Warning
}

// A minimizeResult comes from either kind of search. With several objectives it has a front, and no X or Value.
type minimizeResult struct {
	metaheur.Result
	front []metaheur.Solution
}

func (r minimizeResult) isEmpty() bool { return r.X == nil && len(r.front) == 0 }

func (p program) minimize(args []string) error {
	o := minimizeOptions{commandLine: escape.Command(append([]string{p.name, "minimize"}, args...))}
	if err := o.parse(args); err != nil {
		return err
	}
	problem, err := o.problem()
	if err != nil {
		return err
	}
	o.search.Start, err = o.startingPoint(problem)
	if err != nil {
		return err
	}
	if err := o.checkFiles(); err != nil {
		return err
	}
	switch {
	case o.ask > 0:
		return o.suggest(problem)
	case !o.hasProgram():
		return o.showFile(problem)
	}
	algorithm, err := optionalAlgorithm(p.own, o.algo, o.params)
	if err != nil {
		return err
	}
	return o.searchProgram(problem, algorithm)
}

func (o *minimizeOptions) searchProgram(problem metaheur.Problem, a metaheur.Algorithm) error {
	if _, err := o.readTrials(problem); err != nil { // the run repeats its warnings
		return err
	}
	o.log.keepsNew = o.report != ""
	if o.report != "" || o.command.Trials != "" || o.expectsFailures() {
		problem.OnTrial = o.log.add
	}
	resumed := resumedFrom(o.search.Checkpoint)
	res, runErr := o.run(problem, a)
	if o.report != "" {
		signal.Ignore(syscall.SIGPIPE) // a reader that has gone, as head does, must not cost the page
	}
	var printErr error
	// A run that failed or was interrupted still has its best point or front.
	if !res.isEmpty() {
		o.warnIfInfeasible(res)
		printErr = o.print(os.Stdout, res, resumed)
		runErr = o.withHowToGoOn(runErr, res.Stop)
	}
	return errors.Join(printErr, o.saveRunPage(problem, res, resumed), runErr)
}

func (o *minimizeOptions) readTrials(p metaheur.Problem) ([]warning.Warning, error) {
	if o.command.Trials == "" {
		return nil, nil
	}
	file, err := o.command.ReadTrials(p)
	o.log = newTrialLog(file)
	return file.Warnings, err
}

// withHowToGoOn adds to the error of a run that was cut short where its work is kept.
func (o *minimizeOptions) withHowToGoOn(err error, stop metaheur.Stop) error {
	isCutShort := stop == metaheur.Failed || errors.Is(err, context.Canceled)
	switch {
	case err == nil || !isCutShort:
		return err
	case o.command.Trials != "" && o.log.Failed < o.log.FromFile+o.log.New:
		return fmt.Errorf("%w; the same command goes on from the trials in %s", err, o.command.Trials)
	case o.search.Checkpoint.Path != "" && !errors.Is(err, checkpoint.ErrUnsaved):
		return fmt.Errorf("%w; the finished points are in the checkpoint, and the same command goes on from them", err)
	}
	return err
}

func (o *minimizeOptions) flags() *flagSet {
	f := newFlagSet(minimizeExamples)
	f.lesser = []string{"param", "checkpoint-every"}
	f.group("Problem")
	f.add("var", "`NAME=VALUES` a variable: 1..9, 1..9:int, 1e-5..1:log, a/b/c or 5; give one for each", variableList(&o.command.Variables))
	f.add("lower", "`X,X` in place of -var: the least value of all the coordinates, or of each", numbers(&o.box.lower))
	f.add("upper", "`X,X` the greatest", numbers(&o.box.upper))
	f.add("dim", "`D` the number of coordinates (default: that of the bounds)", count(&o.box.dim, 1))
	f.add("integer", "`1,3-5` the coordinates that take whole numbers, counted from 1; or all", words(&o.box.integer))
	f.add("objectives", "`M` values in an answer (default 1); with several, the result is their Pareto front", count(&o.objectives, 1))
	f.add("constraints", "`N` numbers that follow the values in an answer; each must be at most 0", count(&o.command.Constraints, 0))
	f.toggle("maximize", "seek the greatest value, of every objective", &o.command.Maximize)
	f.add("episodes", "`N` for a noisy program: average N runs of a point, each with a seed", count(&o.episodes, 1))
	f.add("timeout", "`T` the longest wait for one answer (default 10m)", duration(&o.command.Timeout))
	f.add("failures", "`N` failed trials in a row that end the run (default 1; 10 with -trials or {NAME})", count(&o.command.Failures, 1))
	f.group("Search")
	f.add("trials", "`FILE` a CSV file of trials: the search goes on from those in it, and adds its own", text(&o.command.Trials))
	f.add("ask", "`N` run no program, and print the next N points to try as CSV", count(&o.ask, 1))
	f.add("evals", "`N` budget of points, with those of -trials (default 25000; 100 with -trials or {NAME})",
		count(&o.search.Evaluations, 1))
	f.add("algo", "`NAME` the algorithm (default: surrogate for a small budget, else one that suits the problem)", text(&o.algo))
	f.add("param", "`K=V` a parameter of the algorithm", pairs(&o.params))
	f.add("start", "`X,X` a point to begin from; with -var, also NAME=X,NAME=X", text(&o.start))
	f.add("pop", "`N` population size; for surrogate, the points tried at once (default 1)", count(&o.search.Population, 1))
	f.timeAndSeedFlags(&o.search)
	f.add("workers", "`N` copies of the program (default: one per core)", count(&o.search.Workers, 0))
	f.group("Output")
	f.add("report", "`FILE` an HTML page with the progress, the best trials, and which variables matter", text(&o.report))
	f.add("checkpoint", "`FILE` save the run here as it goes; the same command resumes it", text(&o.search.Checkpoint.Path))
	o.search.Checkpoint.Every = commandSaveEvery
	f.add("checkpoint-every", "`T` time between checkpoints (default 1s)", duration(&o.search.Checkpoint.Every))
	f.toggle("json", "print the result as one JSON object", &o.json)
	f.toggle("quiet", "no progress bar, no warnings, and none of the program's standard error", &o.quiet)
	return f
}

func (o *minimizeOptions) parse(args []string) error {
	hasDashes := slices.Contains(args, "--")
	args, o.command.Args = cutAtDashes(args)
	f := o.flags()
	operands, err := f.parse(args, len(args))
	isManual := o.ask > 0 || o.command.Trials != "" && !hasDashes
	switch {
	case err != nil:
		return err
	case len(operands) > 0:
		return usagef("unexpected argument %q; the program to run goes after --", operands[0])
	case !o.hasProgram() && !isManual:
		return usagef("the program to run is missing; try train minimize -lower -5 -upper 5 -dim 3 -- python3 objective.py, " +
			"or -ask N for trials that you make by hand")
	case o.hasProgram() && o.ask > 0:
		return usagef("-ask prints points in place of running a program; leave out either it or what follows --")
	}
	err = o.checkFlags(f)
	o.warnings = f.ignored
	o.warn(o.variables().warnings()...)
	return err
}

func (o *minimizeOptions) checkFlags(f *flagSet) error {
	for _, name := range f.givenNames() {
		isOfBox := slices.Contains([]string{"lower", "upper", "dim", "integer"}, name)
		isEmpty := name == "start" && o.start == "" || name == "trials" && o.command.Trials == ""
		switch {
		case isOfBox && len(o.variables()) > 0:
			return usagef("-var and -%s do not go together; give each variable its own range, as in -var depth=1..9:int", name)
		case isEmpty:
			return usagef("-%s is empty", name)
		}
	}
	if !o.hasProgram() {
		return o.checkManualFlags(f)
	}
	f.checkCheckpointFlags(o.search.Checkpoint)
	return nil
}

func (o *minimizeOptions) hasProgram() bool { return len(o.command.Args) > 0 }

func (o *minimizeOptions) variables() variables { return o.command.Variables }

// problem returns one without an objective. With -var it has no bounds either, since the command has those.
func (o *minimizeOptions) problem() (p metaheur.Problem, err error) {
	if len(o.variables()) == 0 {
		p, err = o.box.problem()
	}
	p.Objectives = o.objectives
	p.Episodes = o.episodes
	return p, err
}

// startingPoint returns the point of -start, or nil if there is none.
func (o *minimizeOptions) startingPoint(p metaheur.Problem) (x []float64, err error) {
	switch {
	case o.start == "":
		return nil, nil
	case len(o.variables()) > 0:
		x, err = o.variables().parsePoint(o.start)
	default:
		err = numbers(&x)(o.start)
	}
	if err != nil {
		return nil, usagef("-start: %w", err)
	}
	if len(o.variables()) > 0 {
		return x, nil
	}
	return startWithin(p, x)
}

func (o *minimizeOptions) run(problem metaheur.Problem, a metaheur.Algorithm) (minimizeResult, error) {
	ctx, stop := interruptible()
	defer stop()
	bar := newProgress(o.quiet)
	defer bar.clear()
	report := func(warnings []warning.Warning) {
		if !o.quiet {
			warnAfter(bar.clear, warnings)
		}
	}
	search := o.search
	search.Observer = func(now metaheur.Progress) {
		report(now.Warnings)
		bar.show(now.Share, func() string { return describeBest(now) })
	}
	command := o.command
	if !o.quiet {
		command.Stderr = os.Stderr
	}
	find := findBest
	if o.objectives > 1 {
		find = findFront
	}
	res, err := find(ctx, command, problem, a, search)
	report(res.Warnings) // the last save of the checkpoint comes after the last step
	o.warnings = append(o.warnings, res.Warnings...)
	return res, err
}

func findBest(
	ctx context.Context, c external.Command, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings,
) (minimizeResult, error) {
	res, err := c.Minimize(ctx, p, a, s)
	return minimizeResult{Result: res}, err
}

func describeBest(now metaheur.Progress) string {
	if now.Front != nil {
		return fmt.Sprintf("front of %-4d", len(now.Front()))
	}
	return fmt.Sprintf("best %-9.4g", now.Value)
}
