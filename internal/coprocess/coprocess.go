// Package coprocess runs a program that answers each line of its input with one line, or that is run once for one answer.
// It leaves nothing of the program running.
package coprocess

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"strings"
	"time"
)

// longestLine bounds the memory that a runaway program can take.
const longestLine = 1 << 20

// An Output holds the last few lines of a program's streams.
type Output struct{ Stdout, Stderr string }

// A Process is one running copy of a program. It serves one goroutine at a time.
type Process struct {
	*child
	stdin io.WriteCloser
	// hasBlocked says that a write has had to wait. It may still hold the pipe's lock.
	hasBlocked bool
	// lines receives each whole line of the standard output, and is closed at its end.
	lines chan string
}

// Start runs args without a shell. What the program writes to its standard error is copied to log. An error is a *StartError.
func Start(args []string, log io.Writer) (*Process, error) {
	p := &Process{child: newChild(args), lines: make(chan string)}
	var err error
	p.stdin, err = p.cmd.StdinPipe()
	if err == nil {
		err = p.start(p.read, log)
	}
	if err != nil {
		return nil, &StartError{err}
	}
	return p, nil
}

func (p *Process) read(output io.Reader) {
	defer close(p.lines)
	r := bufio.NewReaderSize(output, longestLine)
	for {
		line, err := r.ReadSlice('\n')
		// A last line without its end may be half a number. One that fills the buffer is plainly none.
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return
		}
		p.lines <- strings.TrimRight(string(line), "\r\n")
	}
}

// Ask sends a line and returns the answer. After an error the process is of no more use, and must be killed.
func (p *Process) Ask(ctx context.Context, line string, timeout time.Duration) (string, error) {
	defer blockIfExiting()
	select {
	case extra, open := <-p.lines:
		if open {
			return "", &ExtraLineError{extra}
		}
	default:
	}
	p.send(line + "\n")

	timer := time.NewTimer(timeout)
	defer timer.Stop()
	select {
	case answer, open := <-p.lines:
		if !open {
			return "", p.explainEnd()
		}
		return answer, nil
	case <-timer.C:
		return "", ErrTimeout
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// send does not wait for a program that is not reading. It ignores errors, since a program that has ended shows in its output.
func (p *Process) send(text string) {
	rest := []byte(text)
	if !p.hasBlocked {
		rest = writeNow(p.stdin, rest) // waking a goroutine would take longer
	}
	if len(rest) > 0 {
		p.hasBlocked = true
		go p.stdin.Write(rest) //nolint:errcheck
	}
}

// explainEnd says why the output has ended.
func (p *Process) explainEnd() error {
	select {
	case <-p.exited:
		return cmp.Or(p.crash(), ErrQuit)
	case <-time.After(2 * grace):
		return errors.New("closed its output")
	}
}

// Close ends the program's input, and kills it unless it then ends soon. It returns the first line that it still wrote.
func (p *Process) Close() (leftover string) {
	_ = p.stdin.Close() // it may have ended already
	defer time.AfterFunc(grace, p.stop).Stop()
	for line := range p.lines {
		leftover = cmp.Or(leftover, line)
	}
	<-p.done
	return leftover
}

// Kill ends the program and all that it has started, and waits for that.
func (p *Process) Kill() {
	go p.stop()
	for range p.lines { //nolint:revive // the reader ends once it is rid of them
	}
	<-p.done
}

// LastOutput returns the last lines of the program's standard output and error.
func (p *Process) LastOutput() Output { return p.lastOutput() }
