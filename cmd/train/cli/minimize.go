package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

const minimizeExamples = `
Minimise what another program computes. It reads a point as one line of numbers, and answers with one line.

  train minimize -lower -5 -upper 5 -dim 3 -evals 1000 -- python3 objective.py
  train minimize -lower 0,1 -upper 0.5,20 -integer 2 -constraints 1 -maximize -checkpoint run.ckpt -- ./simulator
  train minimize -lower 0 -upper 1 -dim 5 -objectives 2 -evals 2000 -- python3 objectives.py

Each worker has one copy of the program, which must flush each answer and go on until its input ends.
`

// commandSaveEvery is short, since the points of another program are slow and their checkpoint is small.
const commandSaveEvery = time.Second

// minimizeOptions are the flags of train minimize.
type minimizeOptions struct {
	box         boxOptions
	command     external.Command
	objectives  int
	episodes    int
	algo        string
	params      []string
	search      metaheur.Settings
	json, quiet bool
}

// A minimizeResult comes from either kind of search. With several objectives it has a front, and no X or Value.
type minimizeResult struct {
	metaheur.Result
	front []metaheur.Solution
}

func (p program) minimize(args []string) error {
	var o minimizeOptions
	if err := o.parse(args); err != nil {
		return err
	}
	problem, err := o.box.problem()
	if err != nil {
		return err
	}
	problem.Objectives = o.objectives
	problem.Episodes = o.episodes
	o.search.Start, err = startWithin(problem, o.search.Start)
	if err != nil {
		return err
	}
	algorithm, err := optionalAlgorithm(p.own, o.algo, o.params)
	if err != nil {
		return err
	}
	if path := o.search.Checkpoint.Path; path != "" {
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	resumed := resumedFrom(o.search.Checkpoint)
	res, runErr := o.run(problem, algorithm)
	if res.X == nil && len(res.front) == 0 {
		return runErr
	}
	// A run that failed or was interrupted still has its best point or front.
	printErr := o.print(os.Stdout, res, resumed)
	if res.Stop == metaheur.Failed && o.search.Checkpoint.Path != "" && !errors.Is(runErr, checkpoint.ErrUnsaved) {
		runErr = fmt.Errorf("%w; the finished points are in the checkpoint, and the same command goes on from them", runErr)
	}
	return errors.Join(printErr, runErr)
}

func (o *minimizeOptions) flags() *flagSet {
	f := newFlagSet(minimizeExamples)
	f.group("Problem")
	f.add("lower", "`X,X` the least value of all the coordinates, or of each", numbers(&o.box.lower))
	f.add("upper", "`X,X` the greatest", numbers(&o.box.upper))
	f.add("dim", "`D` the number of coordinates (default: that of the bounds)", count(&o.box.dim, 1))
	f.add("integer", "`1,3-5` the coordinates that take whole numbers, counted from 1; or all", words(&o.box.integer))
	f.add("objectives", "`M` values in an answer (default 1); with several, the result is their Pareto front", count(&o.objectives, 1))
	f.add("constraints", "`N` numbers that follow the values in an answer; each must be at most 0", count(&o.command.Constraints, 0))
	f.toggle("maximize", "seek the greatest value, of every objective", &o.command.Maximize)
	f.add("episodes", "`N` for a noisy program: average N runs of a point, whose line then ends with a seed", count(&o.episodes, 1))
	f.add("timeout", "`T` the longest wait for one answer (default 10m)", duration(&o.command.Timeout))
	f.group("Search")
	f.add("algo", "`NAME` the algorithm (default: cmaes; fsgwo with -integer; crfmnes past 100 coordinates; moea with -objectives)",
		text(&o.algo))
	f.add("param", "`K=V` a parameter of the algorithm", pairs(&o.params))
	f.add("start", "`X,X` a point to begin from", numbers(&o.search.Start))
	f.add("pop", "`N` population size; with -objectives, also the most points in the front", count(&o.search.Population, 1))
	f.add("evals", "`N` exact budget of points (default 25000)", count(&o.search.Evaluations, 1))
	f.timeAndSeedFlags(&o.search)
	f.add("workers", "`N` copies of the program (default: one per core)", count(&o.search.Workers, 0))
	f.group("Output")
	f.add("checkpoint", "`FILE` save the run here as it goes; the same command resumes it", text(&o.search.Checkpoint.Path))
	o.search.Checkpoint.Every = commandSaveEvery
	f.add("checkpoint-every", "`T` time between checkpoints (default 1s)", duration(&o.search.Checkpoint.Every))
	f.toggle("json", "print the result as one JSON object", &o.json)
	f.toggle("quiet", "no progress bar, no warnings, and none of the program's standard error", &o.quiet)
	return f
}

func (o *minimizeOptions) parse(args []string) error {
	args, o.command.Args = cutAtDashes(args)
	f := o.flags()
	operands, err := f.parse(args, len(args))
	switch {
	case err != nil:
		return err
	case len(operands) > 0:
		return usagef("unexpected argument %q; the program to run goes after --", operands[0])
	case len(o.command.Args) == 0:
		return usagef("the program to run is missing; try train minimize -lower -5 -upper 5 -dim 3 -- python3 objective.py")
	}
	f.checkCheckpointFlags(o.search.Checkpoint)
	return nil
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
