package external

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A run is one search of a command.
type run struct {
	// These are for the driver, and so in its coordinates and with its sign.
	problem   metaheur.Problem
	algorithm metaheur.Algorithm // nil is the default for a large budget
	settings  metaheur.Settings

	space    *space
	program  *program
	recorder *recorder // nil without a file of trials
	warnings []warning.Warning
}

// newRun checks the arguments, opens the file of trials and fills in the defaults. It starts no program.
func (c Command) newRun(p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings) (*run, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	space, err := c.newSpace(p)
	if err != nil {
		return nil, err
	}
	c.Timeout = cmp.Or(c.Timeout, defaultTimeout)
	r := &run{algorithm: a, space: space, program: newProgram(c, p)}
	if err := r.program.validate(); err != nil {
		return nil, err
	}
	begunWith, err := storedAlgorithm(s.Checkpoint)
	if err != nil {
		return nil, err
	}

	p.Simulate = r.program.simulate
	p.Deterministic = p.Episodes <= 0
	if c.Trials != "" {
		r.recorder, err = c.openRecorder(space, &p, s.Checkpoint.Path, begunWith != "")
		if err != nil {
			return nil, err
		}
	}
	s.Checkpoint.Labels = c.labels(s.Checkpoint.Labels)
	s.Observer = r.withWarnings(s.Observer)
	r.problem, r.settings = space.problem(p), space.settings(s)
	r.fillInDefaults(c, space.countAllowed(p.Trials), begunWith)
	return r, nil
}

// storedAlgorithm returns the name of the one that a checkpoint holds, or "" if it holds no run.
func storedAlgorithm(c metaheur.Checkpoint) (string, error) {
	if c.Path == "" {
		return "", nil
	}
	store, err := checkpoint.OpenStore(c.Path, c.Slot)
	if err != nil || store.Load() == nil {
		return "", err
	}
	return store.Load().Settings["-algo"], nil
}

// withWarnings returns an observer that also gets those of this package.
func (r *run) withWarnings(observe func(metaheur.Progress)) func(metaheur.Progress) {
	if observe == nil {
		return nil
	}
	return func(p metaheur.Progress) {
		p.Warnings = slices.Concat(r.warnings, r.recorder.warnings(), p.Warnings)
		observe(p)
	}
}

// finalWarnings adds those of this package to the driver's, for a run that has finished.
func (r *run) finalWarnings(own []warning.Warning, evaluations int, stop metaheur.Stop) []warning.Warning {
	return slices.Concat(r.warnings, r.recorder.warnings(), own, r.program.warnings(), r.recorder.summary(evaluations, stop))
}

// close ends the program, and closes the file of trials. It may be called again.
func (r *run) close() error {
	return errors.Join(r.program.close(), r.recorder.close())
}

// finish closes the run, given the error of its search. It reports whether the result can be trusted.
func (r *run) finish(searchErr error) (isTrusted bool, err error) {
	programErr := r.program.close()
	isTrusted = !r.program.outOfStep()
	err = cmp.Or(searchErr, programErr)
	if !isTrusted {
		err = r.distrust(cmp.Or(programErr, searchErr))
	} else {
		r.recorder.withdrawIfBroken(r.program.failures.reachedLimit())
	}
	if closeErr := r.recorder.close(); closeErr != nil {
		err = errors.Join(err, closeErr)
	}
	return isTrusted, err
}

// distrust completes the error of a run whose values may belong to other points, and keeps later runs from going on from them.
func (r *run) distrust(err error) error {
	err = fmt.Errorf("%w; so its answers may belong to other points, and there is no result", err)
	if r.recorder != nil {
		err = fmt.Errorf("%w; %s", err, r.recorder.file.Withdraw())
	}
	path := r.settings.Checkpoint.Path
	if path == "" || atomicfile.IsStream(path) {
		return err
	}
	aside := path + ".suspect"
	if moveErr := os.Rename(path, aside); moveErr != nil {
		return fmt.Errorf("%w; do not resume from the checkpoint: %w", err, moveErr)
	}
	return fmt.Errorf("%w; the checkpoint is now %s", err, aside)
}
