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
)

// firstAnswerDue is when a program that has never answered is suspected of keeping its answer in a buffer.
const firstAnswerDue = 10 * time.Second

const bufferingHint = "it does not read one line at a time, and flush each answer with its newline"

// A pool holds the running copies of a program that reads lines.
// It starts one whenever none is idle, and so has at most one for each worker.
type pool struct {
	program *program

	answered atomic.Bool // by any copy
	reminder sync.Once
	// outOfStep is set once a copy has given more answers than it was sent points.
	outOfStep atomic.Bool

	mu   sync.Mutex
	idle []*coprocess.Process
}

// ask has a copy answer one point. A copy that fails is killed.
func (p *pool) ask(ctx context.Context, words []string) (answer, *failure) {
	line := strings.Join(words, " ")
	if process := p.takeIdle(); process != nil {
		a, failed := p.askCopy(ctx, process, line)
		// A copy that quits after some answers may never have read this point, which must not be passed over for that.
		mayBeUnread := failed != nil && errors.Is(failed.err, coprocess.ErrQuit)
		if !mayBeUnread || p.program.failures.limit == 1 {
			return a, failed
		}
	}
	process, err := coprocess.Start(p.program.arguments.fill(nil), p.program.log)
	if err != nil {
		return answer{}, &failure{err: err}
	}
	return p.askCopy(ctx, process, line)
}

// takeIdle returns nil if no copy is idle.
func (p *pool) takeIdle() *coprocess.Process {
	p.mu.Lock()
	defer p.mu.Unlock()
	n := len(p.idle)
	if n == 0 {
		return nil
	}
	process := p.idle[n-1]
	p.idle = p.idle[:n-1]
	return process
}

func (p *pool) askCopy(ctx context.Context, process *coprocess.Process, line string) (answer, *failure) {
	a, failed := p.exchange(ctx, process, line)
	if failed != nil {
		process.Kill()
		failed.output = process.LastOutput()
		return answer{}, failed
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, process)
	return a, nil
}

func (p *pool) exchange(ctx context.Context, process *coprocess.Process, line string) (answer, *failure) {
	if !p.answered.Load() {
		defer time.AfterFunc(firstAnswerDue, p.remindToFlush).Stop()
	}
	text, err := process.Ask(ctx, line, p.program.command.Timeout)
	if err == nil {
		p.answered.Store(true)
		return p.program.answers.parse(text)
	}
	if extra, ok := errors.AsType[*coprocess.ExtraLineError](err); ok && p.program.answers.isAnswer(extra.Line) {
		p.outOfStep.Store(true)
	}
	failed := p.program.explain(err, coprocess.Output{})
	if errors.Is(err, coprocess.ErrTimeout) && !p.answered.Load() {
		failed.advice = ": either Command.Timeout is too short, or " + bufferingHint
	}
	return answer{}, failed
}

func (p *pool) remindToFlush() {
	p.reminder.Do(func() {
		if !p.answered.Load() {
			p.program.log.warn(fmt.Sprintf("the command has not answered in %v; perhaps %s", firstAnswerDue, bufferingHint))
		}
	})
}

// close ends all the copies, once no worker is using one. Their last words are an error only if they could be an answer.
func (p *pool) close() error {
	errs := make([]error, len(p.idle))
	var closing sync.WaitGroup
	for i, process := range p.idle {
		closing.Go(func() {
			leftover := process.Close()
			if p.program.answers.isAnswer(leftover) {
				p.outOfStep.Store(true)
				errs[i] = fmt.Errorf("the command %w%s", &coprocess.ExtraLineError{Line: leftover}, describeOutput(process.LastOutput()))
			}
		})
	}
	closing.Wait()
	p.idle = nil
	return cmp.Or(errs...)
}
