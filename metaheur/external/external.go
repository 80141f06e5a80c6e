// Package external minimises an objective that is another program, written in any language.
//
// The program reads a point as one line of numbers, separated by spaces, and answers with one line: the
// value of each objective, and then any constraints. It goes on so until its input ends. Each worker has a copy of its own.
package external

import (
	"cmp"
	"context"
	"io"
	"maps"
	"os/exec"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

const defaultTimeout = 10 * time.Minute

// A Command is a program that scores points.
type Command struct {
	// Args holds the program and its arguments. No shell reads them.
	Args []string
	// Constraints is how many numbers follow the values in an answer. Each is met where it is at most 0.
	Constraints int
	// Maximize seeks the greatest value of every objective. Targets, progress and results keep the program's own sign.
	Maximize bool
	// Timeout limits the wait for one answer. The default is 10 minutes.
	Timeout time.Duration
	// Stderr receives what the copies write to their standard error. If it is nil, only the error of a failure shows any.
	Stderr io.Writer
	// Variables names the coordinates, and replaces the problem's Lower, Upper and Integer.
	// Points, from the start to the result, are in the variables' own units. A choice is its index.
	Variables []Variable
	// Trials names a CSV file. The trials in it are the problem's earlier ones, and each new trial is appended as it ends.
	Trials string
	// Failures is how many trials in a row may crash, hang or answer nonsense before the run ends. Until then they have no value.
	// The default is 10 with Trials or for a program that is run once for each point, and otherwise 1.
	Failures int
}

// Minimize is [metaheur.Minimize] with c as the objective, in place of any that p has.
//
// A nil a is [metaheur.Surrogate] if at most 1,000 evaluations are left, for at most 50 coordinates. Otherwise it is CMAES, or
// FSGWO for whole numbers and choices, or CRFMNES past 100 coordinates. With c.Trials, or a program that is run once for each
// point, the default budget is 100.
//
// If p.Episodes is set, the program is noisy: each line then ends with the seed of an episode, a whole number below 2³¹.
// A program that crashes, hangs or answers nonsense ends the run, with the best point so far. No copy outlives the call.
// If it gives more answers than it was sent points, there is no result, and ".suspect" is added to the checkpoint's name.
// The trials of that run are then moved to a file with that ending too.
func (c Command) Minimize(ctx context.Context, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings) (metaheur.Result, error) {
	r, err := c.newRun(p, a, s)
	if err != nil {
		return metaheur.Result{}, err
	}
	defer r.close() //nolint:errcheck // for a panic; finish has the error
	if r.algorithm == nil {
		r.algorithm = r.defaultAlgorithm()
	}
	r.settings.Population = cmp.Or(r.settings.Population, defaultPopulation(r.problem, r.algorithm))
	res, err := metaheur.Minimize(ctx, r.problem, r.algorithm, r.settings)
	isTrusted, err := r.finish(err)
	if !isTrusted {
		return metaheur.Result{}, err
	}
	res = r.space.result(res)
	res.Warnings = r.finalWarnings(res.Warnings, res.Evaluations, res.Stop)
	return res, err
}

func (c Command) validate() error {
	switch {
	case len(c.Args) == 0:
		return option.Errorf("Command.Args", "there is no program to run")
	case c.Constraints < 0:
		return option.Errorf("Command.Constraints", "%d constraints is a negative number", c.Constraints)
	case c.Timeout < 0:
		return option.Errorf("Command.Timeout", "the time limit %v is negative", c.Timeout)
	}
	if _, err := exec.LookPath(c.Args[0]); err != nil {
		return option.Errorf("Command.Args", "%w; Command.Args must begin with a program, as in python3 objective.py or ./simulator, "+
			"and no shell reads its words", err)
	}
	return nil
}

// labels adds to the caller's own what makes a checkpoint refuse another objective.
func (c Command) labels(own map[string]string) map[string]string {
	m := map[string]string{"the command": escape.Command(c.Args)}
	settings.Note(m, "-constraints", c.Constraints)
	settings.Note(m, "-maximize", c.Maximize)
	var variables []string
	for _, v := range c.Variables {
		variables = append(variables, v.spec().String())
	}
	settings.Note(m, "-var", escape.Command(variables))
	maps.Copy(m, own)
	return m
}
