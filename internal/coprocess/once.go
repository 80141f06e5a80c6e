package coprocess

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"
)

// A Result is what one run of a program wrote.
type Result struct {
	// Answer is the last line of its standard output that is not blank, and Lines is the number of such lines.
	Answer string
	Lines  int
	Output
}

// Run runs args to their end, without a shell and with an empty input. The standard error is copied to log.
// With an error, the result has only its Output.
func Run(ctx context.Context, args []string, log io.Writer, timeout time.Duration) (Result, error) {
	defer blockIfExiting()
	var last lastLine
	c := newChild(args)
	if err := c.start(last.readFrom, log); err != nil {
		return Result{}, &StartError{err}
	}
	err := c.wait(ctx, timeout)
	<-c.done
	res := Result{Output: c.lastOutput()}
	switch {
	case err != nil:
		return res, err
	case last.count == 0:
		return res, errors.New("ended without an answer")
	case len(last.line) >= longestLine:
		return res, errors.New("ended with a line that is too long to be an answer")
	}
	res.Answer = string(bytes.TrimSpace(last.line))
	res.Lines = last.count
	return res, nil
}

// wait returns once the program has exited, or has been stopped.
func (c *child) wait(ctx context.Context, timeout time.Duration) error {
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	select {
	case <-c.exited:
		return c.crash()
	case <-timer.C:
		c.stop()
		return ErrTimeout
	case <-ctx.Done():
		c.stop()
		return ctx.Err()
	}
}

// A lastLine keeps up to longestLine bytes of the last line that is not blank. A carriage return ends a line too, as in a progress bar.
type lastLine struct {
	line, unfinished []byte
	count            int
}

func (l *lastLine) readFrom(r io.Reader) {
	_, _ = io.Copy(l, r) // the pipe is closed under it if a daemon holds the other end
	l.endLine()
}

func (l *lastLine) Write(data []byte) (int, error) {
	for _, b := range data {
		switch {
		case b == '\n' || b == '\r':
			l.endLine()
		case len(l.unfinished) < longestLine:
			l.unfinished = append(l.unfinished, b)
		}
	}
	return len(data), nil
}

func (l *lastLine) endLine() {
	isCut := len(l.unfinished) == longestLine
	if isCut || len(bytes.TrimSpace(l.unfinished)) > 0 {
		l.line, l.unfinished = l.unfinished, l.line
		l.count++
	}
	l.unfinished = l.unfinished[:0]
}
