package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/coprocess"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/internal/episode"
)

// A program is a command as the objective of one run. It is safe for concurrent use.
type program struct {
	command   Command
	points    pointFormat
	arguments template
	answers   *answerReader
	log       *sharedLog
	failures  *failureCount
	// copies stays empty if the program is run once for each point.
	copies *pool
}

// newProgram starts nothing until the first trial. It reads only the Objectives, Episodes and, without c.Variables, Integer of p.
func newProgram(c Command, p metaheur.Problem) *program {
	r := &program{
		command:   c,
		points:    pointFormat{variables: c.Variables, integer: p.Integer, seeded: p.Episodes > 0},
		arguments: parseTemplate(c.Args, c.Variables),
		answers:   &answerReader{objectives: max(p.Objectives, 1), constraints: c.Constraints, maximize: c.Maximize},
		log:       &sharedLog{w: c.Stderr},
		failures:  newFailureCount(c.failureLimit()),
	}
	r.copies = &pool{program: r}
	return r
}

// runsOncePerPoint reports whether the arguments have placeholders.
func (c Command) runsOncePerPoint() bool { return parseTemplate(c.Args, c.Variables).hasPlaceholders() }

// validate reports a variable that cannot reach the program. It must pass before the first trial.
func (p *program) validate() error {
	switch {
	case p.command.Failures < 0:
		return option.Errorf("Command.Failures", "%d failures is a negative number", p.command.Failures)
	case p.arguments.mistake != nil:
		return p.arguments.mistake
	case p.arguments.hasPlaceholders():
		return p.arguments.validate(p.points.seeded)
	}
	return p.points.validateForLines()
}

// simulate is the problem's objective. x has a value for each variable, fixed ones too, in their own units.
// If the command maximises, the values are negated. A failure that is passed over has NaN for every number.
func (p *program) simulate(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
	retries := 0
	if episode.IsCheck(ctx) && p.failures.limit > 1 {
		retries = 4 // so that a program that crashes now and then does not cost the run its result
	}
	trial := p.failures.begin()
	for ; ; retries-- {
		a, failed := p.ask(ctx, p.points.words(x, seed))
		if failed == nil {
			p.answers.note(x, a)
			return p.answers.outcome(a.numbers), nil
		}
		if err := fatalError(ctx, failed); err != nil {
			return metaheur.Outcome{}, err
		}
		if retries == 0 {
			return p.passOver(trial, failed)
		}
		p.log.warn(failed.summary() + ", and is tried again with another seed")
		seed = rand.NewPCG(seed, 0).Uint64()
	}
}

func (p *program) ask(ctx context.Context, words []string) (answer, *failure) {
	ask := p.copies.ask
	if p.arguments.hasPlaceholders() {
		ask = p.runOnce
	}
	a, failed := ask(ctx, words)
	if failed != nil {
		failed.point = p.points.describe(words)
	}
	return a, failed
}

func (p *program) runOnce(ctx context.Context, words []string) (answer, *failure) {
	res, err := coprocess.Run(ctx, p.arguments.fill(words), p.log, p.command.Timeout)
	if err != nil {
		return answer{}, p.explain(err, res.Output)
	}
	a, failed := p.answers.parse(res.Answer)
	if failed == nil && a.label == octaveLabel && res.Lines > 1 {
		// A call such as fflush(stdout) prints "ans = 0" if it lacks its semicolon.
		failed = &failure{err: fmt.Errorf("ended with %.80q, which is an answer only if it prints nothing else", res.Answer)}
	}
	if failed != nil {
		failed.output = res.Output
	}
	return a, failed
}

// explain words an error of package coprocess.
func (p *program) explain(err error, output coprocess.Output) *failure {
	f := &failure{err: err, output: output}
	if errors.Is(err, coprocess.ErrTimeout) {
		f.err = fmt.Errorf("gave no answer in %v", p.command.Timeout)
		f.advice = ", which is the limit of Command.Timeout"
	}
	return f
}

// close ends all that still runs, once no worker is in a trial. It may be called again.
func (p *program) close() error { return p.copies.close() }

// outOfStep reports whether the program has given more answers than it was sent points.
func (p *program) outOfStep() bool { return p.copies.outOfStep.Load() }

// warnings sums up the trials, for the result.
func (p *program) warnings() []warning.Warning {
	list := p.failures.warnings()
	list = append(list, p.answers.warnings(p.points.seeded)...)
	if p.points.seeded && p.arguments.hasPlaceholders() && !p.arguments.usesSeed() {
		list = append(list, warning.New(warning.Checkpoint,
			"no argument has {seed}, so the episodes differ only if the command seeds itself, and then the run does not repeat"))
	}
	return list
}

// A sharedLog passes on the standard error of every copy. A log that cannot be written is no reason to stop them.
type sharedLog struct {
	mu        sync.Mutex
	w         io.Writer
	isMidLine bool
}

func (l *sharedLog) Write(data []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.writeLocked(data)
	return len(data), nil
}

// warn writes a line of its own.
func (l *sharedLog) warn(message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	line := "warning: " + message + "\n"
	if l.isMidLine {
		line = "\n" + line
	}
	l.writeLocked([]byte(line))
}

func (l *sharedLog) writeLocked(data []byte) {
	if l.w != nil && len(data) > 0 {
		_, _ = l.w.Write(data)
		l.isMidLine = data[len(data)-1] != '\n'
	}
}
