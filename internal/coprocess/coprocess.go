// Package coprocess runs a program that answers each line of its input with one line, and leaves nothing of it running.
package coprocess

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
)

const (
	// grace is how long a program has to end by itself, and its pipes to drain.
	grace = 2 * time.Second
	// longestLine bounds the memory that a runaway program can take.
	longestLine = 1 << 20
)

// ErrTimeout reports a program that has not answered in time.
var ErrTimeout = errors.New("gave no answer in time")

// An ExtraLineError reports a line that nobody asked for.
type ExtraLineError struct{ Line string }

func (*ExtraLineError) Error() string { return "wrote more lines than it was sent points" }

// running holds each *Process that has not ended, as a key.
var running sync.Map

// KillAll ends every process, for a program that is about to exit without unwinding.
func KillAll() {
	for p := range running.Range {
		p.(*Process).kill()
	}
}

// A Process is one running copy of a program. It serves one goroutine at a time.
type Process struct {
	cmd   *exec.Cmd
	stdin io.WriteCloser
	// lines receives each whole line of the standard output, and is closed at its end.
	lines chan string
	// exited is closed once cmd has its ProcessState.
	exited chan struct{}

	stdout, stderr tail
}

// Start runs args without a shell. What the program writes to its standard error is copied to log.
func Start(args []string, log io.Writer) (*Process, error) {
	p := &Process{cmd: exec.Command(args[0], args[1:]...), lines: make(chan string), exited: make(chan struct{})}
	p.cmd.SysProcAttr = isolation()
	p.cmd.Stderr = io.MultiWriter(&p.stderr, log)
	p.cmd.WaitDelay = grace
	// StdoutPipe would be closed by Wait, with the last answer perhaps still in it.
	output, childEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childEnd.Close()
	p.cmd.Stdout = childEnd
	p.stdin, err = p.cmd.StdinPipe()
	if err == nil {
		started := make(chan error)
		go p.run(started, output)
		err = <-started
	}
	if err != nil {
		return nil, errors.Join(err, output.Close())
	}
	go p.read(output)
	return p, nil
}

// run starts the program, waits for its end, and then ends what it has started.
func (p *Process) run(started chan<- error, output *os.File) {
	// Linux signals the parent's death when the thread that forked ends, so that one is kept.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := p.cmd.Start(); err != nil {
		started <- err
		return
	}
	running.Store(p, nil)
	started <- nil
	_ = p.cmd.Wait() // ProcessState says how it ended
	p.kill()
	running.Delete(p)
	_ = output.SetReadDeadline(time.Now().Add(grace)) // in case a daemon of its own holds the pipe
	close(p.exited)
}

func (p *Process) read(output *os.File) {
	defer close(p.lines)
	defer output.Close()
	r := bufio.NewReaderSize(io.TeeReader(output, &p.stdout), longestLine)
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
	select {
	case extra, open := <-p.lines:
		if open {
			return "", &ExtraLineError{extra}
		}
	default:
	}
	// A program that does not read would block a long line. One that has ended shows in its output.
	go io.WriteString(p.stdin, line+"\n") //nolint:errcheck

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

// explainEnd says why the output has ended.
func (p *Process) explainEnd() error {
	select {
	case <-p.exited:
	case <-time.After(2 * grace):
		return errors.New("closed its output")
	}
	if p.cmd.ProcessState.Success() {
		return errors.New("ended without an answer, though it must go on reading points until its input ends")
	}
	return fmt.Errorf("crashed (%v)", p.cmd.ProcessState)
}

// Close ends the program's input, and kills it unless it then ends soon. It returns the first line that it still wrote.
func (p *Process) Close() (leftover string) {
	_ = p.stdin.Close() // it may have ended already
	defer time.AfterFunc(grace, p.kill).Stop()
	for line := range p.lines {
		leftover = cmp.Or(leftover, line)
	}
	<-p.exited
	return leftover
}

// Kill ends the program and all that it has started, and waits for that.
func (p *Process) Kill() {
	select {
	case <-p.exited:
	default:
		p.kill()
	}
	for range p.lines { //nolint:revive // the reader ends once it is rid of them
	}
	<-p.exited
}

// LastOutput returns the last lines of the program's standard output and error.
func (p *Process) LastOutput() (stdout, stderr string) { return p.stdout.last(), p.stderr.last() }
