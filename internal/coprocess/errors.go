package coprocess

import (
	"errors"
	"fmt"
	"os"
)

// Each error completes a sentence about the program.
var (
	// ErrTimeout reports a program that has not answered in time.
	ErrTimeout = errors.New("gave no answer in time")
	// ErrQuit reports a [Process] that has exited with status 0 in place of an answer.
	ErrQuit = errors.New("ended without an answer, though it must go on reading points until its input ends")
)

// An ExtraLineError reports a line that nobody asked for.
type ExtraLineError struct{ Line string }

func (*ExtraLineError) Error() string { return "wrote more lines than it was sent points" }

// A StartError reports a program that never ran.
type StartError struct{ Err error }

func (e *StartError) Error() string { return "cannot be started: " + e.Err.Error() }

func (e *StartError) Unwrap() error { return e.Err }

// A CrashError reports an exit with a status other than 0, or by a signal.
type CrashError struct{ state *os.ProcessState }

func (e *CrashError) Error() string { return fmt.Sprintf("crashed (%v)", e.state) }

// Interrupted reports whether the program seems to have been told to end, as by Ctrl-C or a job scheduler.
func (e *CrashError) Interrupted() bool { return wasInterrupted(e.state) }
