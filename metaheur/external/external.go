// Package external minimises an objective that is another program, written in any language.
//
// The program reads a point as one line of numbers, separated by spaces, and answers with one line: the
// value of each objective, and then any constraints. It goes on so until its input ends. Each worker has a copy of its own.
package external

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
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

// Minimize is [metaheur.Minimize] with c as the objective, in place of any that p has. A nil a is the default algorithm.
//
// If p.Episodes is set, the program is noisy: each line then ends with the seed of an episode, a whole number below 2³¹.
// A program that crashes, hangs or answers nonsense ends the run, with the best point so far. No copy outlives the call.
// If it gives more answers than it was sent points, there is no result, and ".suspect" is added to the checkpoint's name.
func (c Command) Minimize(ctx context.Context, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings) (metaheur.Result, error) {
	if a == nil {
		a = defaultAlgorithm(p)
	}
	s.Population = cmp.Or(s.Population, defaultPopulation(p, a))
	res, err := search(c, p, s, func(p metaheur.Problem, s metaheur.Settings) (metaheur.Result, error) {
		return metaheur.Minimize(ctx, p, a, s)
	})
	if c.Maximize {
		negateResult(&res)
	}
	return res, err
}

// search calls minimize on a problem that copies of c score. If c maximises, the values of the result are still negated.
func search[R metaheur.Result | metaheur.FrontResult](
	c Command, p metaheur.Problem, s metaheur.Settings, minimize func(metaheur.Problem, metaheur.Settings) (R, error),
) (R, error) {
	var none R
	if err := c.validate(); err != nil {
		return none, err
	}
	c.Timeout = cmp.Or(c.Timeout, defaultTimeout)
	objective := newProgram(c, p)
	if err := objective.validate(); err != nil {
		return none, err
	}
	defer objective.close() //nolint:errcheck // for a panic; the call below has the error

	p.Func, p.VectorFunc, p.NewEvaluator = nil, nil, nil
	p.Simulate = objective.simulate
	p.Deterministic = p.Episodes <= 0
	s.Checkpoint.Labels = c.labels(s.Checkpoint.Labels)
	if c.Maximize {
		s = negateSettings(s)
	}
	res, err := minimize(p, s)
	closeErr := objective.close()
	if objective.outOfStep() {
		return none, distrust(cmp.Or(closeErr, err), s.Checkpoint.Path)
	}
	return res, cmp.Or(err, closeErr)
}

// distrust completes the error of a run whose values may belong to other points, and keeps its checkpoint from being resumed.
func distrust(err error, checkpoint string) error {
	err = fmt.Errorf("%w; so its answers may belong to other points, and there is no result", err)
	if checkpoint == "" || atomicfile.IsStream(checkpoint) {
		return err
	}
	aside := checkpoint + ".suspect"
	if moveErr := os.Rename(checkpoint, aside); moveErr != nil {
		return fmt.Errorf("%w; do not resume from the checkpoint: %w", err, moveErr)
	}
	return fmt.Errorf("%w; the checkpoint is now %s", err, aside)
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
	maps.Copy(m, own)
	return m
}

// negateSettings returns s for a search of the negated values.
func negateSettings(s metaheur.Settings) metaheur.Settings {
	if s.Target != nil {
		s.Target = new(-*s.Target)
	}
	if observe := s.Observer; observe != nil {
		s.Observer = func(p metaheur.Progress) {
			observe(negateProgress(p))
		}
	}
	return s
}

func negateProgress(p metaheur.Progress) metaheur.Progress {
	p.Value = -p.Value
	if searched := p.Front; searched != nil {
		p.Front = func() []metaheur.Solution {
			front := searched()
			negateFront(front)
			return front
		}
	}
	return p
}

func negateResult(res *metaheur.Result) {
	res.Value = -res.Value
	for i := range res.History {
		res.History[i].Value = -res.History[i].Value
	}
}
