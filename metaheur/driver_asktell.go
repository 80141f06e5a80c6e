package metaheur

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// A Stepper runs an algorithm for a caller who evaluates the points itself.
// Given the same values, it visits the same points as [Minimize].
type Stepper struct {
	next    func() (Batch, bool)
	stop    func()
	pending *Batch
	result  Result
	err     error
}

var errNoStepper = errors.New("the stepper is nil, or was not made by NewStepper")

// NewStepper starts a on p, whose objective is not used and may be missing, except
// that [DFGN] calls Residuals for its probes, and [Adam] and [LBFGS] call Gradient. Call Close when done.
func NewStepper(p Problem, a Algorithm, s Settings) (*Stepper, error) {
	p.Func = func([]float64) float64 { return math.NaN() } // never called
	p.VectorFunc = nil
	p.NewEvaluator = nil
	p.Simulate = nil
	if s.Checkpoint.Path != "" {
		return nil, option.Errorf("Settings.Checkpoint", "a Stepper can be closed inside a step, and so cannot keep a checkpoint")
	}
	if err := p.checkOneObjective(); err != nil {
		return nil, err
	}
	r, search, err := begin(p, a, s)
	if err != nil {
		return nil, err
	}
	st := &Stepper{}
	st.next, st.stop = iter.Pull(func(yield func(Batch) bool) {
		r.scorer = askingScorer{r, yield}
		st.result, st.err = r.drive(context.Background(), search)
	})
	return st, nil
}

// An askingScorer hands the points to the caller of a Stepper. Ask reports whether that told their values.
type askingScorer struct {
	run *Run
	ask func(Batch) bool
}

func (s askingScorer) score(n int) bool {
	r := s.run
	r.prepare(r.worker(0), 0, n)
	return s.ask(Batch{X: r.batch.population.X[:n], Values: r.batch.values})
}

// Ask returns the points to evaluate next, or nil when the run is over. They
// must not be changed, and are valid until the first Ask after a Tell.
func (s *Stepper) Ask() [][]float64 {
	if s == nil || s.next == nil {
		return nil // and Close says why
	}
	if s.pending == nil {
		b, ok := s.next()
		if !ok {
			return nil
		}
		s.pending = &b
	}
	return s.pending.X
}

// Tell gives the objective's value at each point of the last Ask.
func (s *Stepper) Tell(values []float64) error {
	if s == nil || s.next == nil {
		return errNoStepper
	}
	if s.pending == nil {
		return errors.New("no points are waiting for values: call Ask first")
	}
	if len(values) != len(s.pending.X) {
		return fmt.Errorf("%d values told for %d points", len(values), len(s.pending.X))
	}
	copy(s.pending.Values, values)
	s.pending = nil
	return nil
}

// Close ends the run, if it is not over, and returns the best of all that was told.
func (s *Stepper) Close() (Result, error) {
	if s == nil || s.next == nil {
		return Result{}, errNoStepper
	}
	s.Ask() // takes in the last values
	s.stop()
	s.pending = nil
	return s.result, s.err
}
