package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/coprocess"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// failureLimit returns Failures, or its default.
func (c Command) failureLimit() int {
	if c.isExpensive() {
		return cmp.Or(c.Failures, 10)
	}
	return cmp.Or(c.Failures, 1)
}

// A failure is a trial without an answer.
type failure struct {
	// err completes a sentence that begins "the command", and advice goes on from there. Only advice may name options.
	err    error
	advice option.Phrase
	point  string
	output coprocess.Output
}

// summary is one line, and names no option.
func (f *failure) summary() string {
	return fmt.Sprintf("the command %v; it was sent %q", f.err, f.point)
}

func (f *failure) asError() error {
	return option.Messagef("the command %w%s; it was sent %q%s", f.err, f.advice, f.point, describeOutput(f.output))
}

// describeOutput words what a program wrote last, as the end of an error.
func describeOutput(o coprocess.Output) string {
	var b strings.Builder
	if o.Stdout != "" {
		fmt.Fprintf(&b, "; its last output was %q", o.Stdout)
	}
	if o.Stderr != "" {
		fmt.Fprintf(&b, "; its standard error ended with %q", o.Stderr)
	}
	return cmp.Or(b.String(), "; it wrote nothing")
}

// fatalError returns nil if a failure is of the kind that can be passed over.
func fatalError(ctx context.Context, f *failure) error {
	awaitCancellation(ctx, f.err)
	_, neverRan := errors.AsType[*coprocess.StartError](f.err)
	_, wroteTooMuch := errors.AsType[*coprocess.ExtraLineError](f.err)
	switch {
	case neverRan:
		return fmt.Errorf("the command %w", f.err)
	case wroteTooMuch:
		return f.asError()
	}
	return ctx.Err()
}

// passOver gives a failed trial no value, or returns an error if too many have failed.
func (p *program) passOver(trial int, f *failure) (metaheur.Outcome, error) {
	if err := p.failures.add(trial, f); err != nil {
		return metaheur.Outcome{}, err
	}
	p.log.warn(f.summary() + ", which gets no value")
	return p.answers.outcome(p.answers.noValue()), nil
}

// awaitCancellation waits a moment after a crash. A signal to a whole job may end the program before it has cancelled the run.
func awaitCancellation(ctx context.Context, err error) {
	crash, ok := errors.AsType[*coprocess.CrashError](err)
	if !ok {
		return
	}
	wait := 20 * time.Millisecond
	if crash.Interrupted() {
		wait = time.Second
	}
	select {
	case <-ctx.Done():
	case <-time.After(wait):
	}
}

// A failureCount counts failures in the order in which the trials began.
// In the order of their ends, the quick crashes of many workers would all come in a row.
type failureCount struct {
	limit int

	mu             sync.Mutex
	trials, passed int
	// streaks has the length of each unbroken run of failures, under its first and its last trial.
	streaks map[int]int
	first   *failure
	isOver  bool
}

func newFailureCount(limit int) *failureCount {
	return &failureCount{limit: limit, streaks: map[int]int{}}
}

// begin returns the number of a new trial.
func (c *failureCount) begin() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.trials++
	return c.trials
}

// add counts a failure, and returns an error once the limit has been reached.
func (c *failureCount) add(trial int, f *failure) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	before, after := c.streaks[trial-1], c.streaks[trial+1]
	length := before + 1 + after
	c.streaks[trial-before] = length
	c.streaks[trial+after] = length
	c.isOver = c.isOver || length >= c.limit
	switch {
	case c.limit == 1:
		return option.Messagef("%w; to pass over such points, raise Command.Failures", f.asError())
	case c.isOver:
		return option.Messagef("%d trials in a row have failed, which is the limit of Command.Failures; in the last, %w",
			c.limit, f.asError())
	}
	c.passed++
	c.first = cmp.Or(c.first, f)
	return nil
}

func (c *failureCount) reachedLimit() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.isOver
}

func (c *failureCount) warnings() []warning.Warning {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.passed == 0 {
		return nil
	}
	return []warning.Warning{warning.New(warning.Missing, "%s failed and got no value; in the first, %v",
		plural.Count(c.passed, "trial"), c.first.asError())}
}
