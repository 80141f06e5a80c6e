package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/coprocess"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// firstAnswerDue is when a program that has never answered is suspected of keeping its answer in a buffer.
const firstAnswerDue = 10 * time.Second

const bufferingHint = "it does not read one line at a time, and flush each answer with its newline"

// A pool holds the running copies of a command. It starts one whenever none is idle, and so has at most one for each worker.
type pool struct {
	command    Command
	objectives int
	integer    []bool
	seeded     bool

	answered atomic.Bool // by any copy
	reminder sync.Once
	// outOfStep is set once a copy has given more answers than it was sent points.
	outOfStep atomic.Bool

	mu   sync.Mutex
	idle []*coprocess.Process

	logMu sync.Mutex
}

// simulate is the problem's objective.
func (p *pool) simulate(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
	process, err := p.take()
	if err != nil {
		return metaheur.Outcome{}, fmt.Errorf("the command cannot be started: %w", err)
	}
	if !p.answered.Load() {
		defer time.AfterFunc(firstAnswerDue, p.remindToFlush).Stop()
	}
	line := p.formatLine(x, seed)
	outcome, err := p.ask(ctx, process, line)
	if err != nil {
		process.Kill()
		return metaheur.Outcome{}, fmt.Errorf("the command %w; it was sent %q%s", err, line, lastOutput(process))
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, process)
	return outcome, nil
}

func (p *pool) take() (*coprocess.Process, error) {
	p.mu.Lock()
	if n := len(p.idle); n > 0 {
		defer p.mu.Unlock()
		process := p.idle[n-1]
		p.idle = p.idle[:n-1]
		return process, nil
	}
	p.mu.Unlock()
	return coprocess.Start(p.command.Args, p)
}

func (p *pool) ask(ctx context.Context, process *coprocess.Process, line string) (metaheur.Outcome, error) {
	answer, err := process.Ask(ctx, line, p.command.Timeout)
	if extra, ok := errors.AsType[*coprocess.ExtraLineError](err); ok && p.isAnswer(extra.Line) {
		p.outOfStep.Store(true)
	}
	switch {
	case errors.Is(err, coprocess.ErrTimeout) && !p.answered.Load():
		return metaheur.Outcome{}, option.Messagef("gave no answer in %v: either Command.Timeout is too short, or %s",
			p.command.Timeout, bufferingHint)
	case errors.Is(err, coprocess.ErrTimeout):
		return metaheur.Outcome{}, option.Messagef("gave no answer in %v, which is the limit of Command.Timeout", p.command.Timeout)
	case err != nil:
		return metaheur.Outcome{}, err
	}
	p.answered.Store(true)
	return p.parseAnswer(answer)
}

func (p *pool) remindToFlush() {
	p.reminder.Do(func() {
		if !p.answered.Load() {
			fmt.Fprintf(p, "warning: the command has not answered in %v; perhaps %s\n", firstAnswerDue, bufferingHint)
		}
	})
}

// Write passes on the standard error of every copy. A log that cannot be written is no reason to stop them.
func (p *pool) Write(data []byte) (int, error) {
	p.logMu.Lock()
	defer p.logMu.Unlock()
	if p.command.Stderr != nil {
		_, _ = p.command.Stderr.Write(data)
	}
	return len(data), nil
}

// close ends all the copies, once no worker is using one. Their last words are an error only if they could be an answer.
func (p *pool) close() error {
	errs := make([]error, len(p.idle))
	var closing sync.WaitGroup
	for i, process := range p.idle {
		closing.Go(func() {
			if leftover := process.Close(); p.isAnswer(leftover) {
				p.outOfStep.Store(true)
				errs[i] = fmt.Errorf("the command %w%s", &coprocess.ExtraLineError{Line: leftover}, lastOutput(process))
			}
		})
	}
	closing.Wait()
	p.idle = nil
	return cmp.Or(errs...)
}

// lastOutput words what a copy wrote last, as the end of an error.
func lastOutput(process *coprocess.Process) string {
	stdout, stderr := process.LastOutput()
	var b strings.Builder
	if stdout != "" {
		fmt.Fprintf(&b, "; its last output was %q", stdout)
	}
	if stderr != "" {
		fmt.Fprintf(&b, "; its standard error ended with %q", stderr)
	}
	return cmp.Or(b.String(), "; it wrote nothing")
}
