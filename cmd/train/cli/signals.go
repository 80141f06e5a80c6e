package cli

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/coprocess"
)

// stopWork cancels the work that can end gracefully. It is nil if there is none, or once a signal has used it.
var stopWork atomic.Pointer[context.CancelFunc]

// signals receives the signals that end the command.
var signals = make(chan os.Signal, 2)

// repeatWindow is how long a repeat of a signal counts as the same request.
// The timeout of coreutils sends its signal twice: to its child, and to its process group.
const repeatWindow = time.Second

// handleSignals makes SIGINT, SIGTERM and SIGHUP end the child processes and remove the temporary files before they end the process.
func handleSignals() {
	notifyOfEnd(signals)
	go func() {
		var handled os.Signal
		var handledAt time.Time
		for sig := range signals {
			if sig == handled && time.Since(handledAt) < repeatWindow {
				continue
			}
			cancel := stopWork.Swap(nil)
			if cancel == nil || sig == syscall.SIGHUP {
				die(sig)
			}
			handled, handledAt = sig, time.Now()
			(*cancel)()
		}
	}()
}

// notifyOfEnd sends c the signals that end the command. Those that it was told to ignore, as by nohup, stay ignored.
func notifyOfEnd(c chan<- os.Signal) {
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) {
			signal.Notify(c, sig)
		}
	}
}

// interruptible returns a context that the first SIGINT or SIGTERM cancels. A later one ends the process.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.Background())
	stopWork.Store(&cancel)
	// A script starts its background jobs with SIGINT ignored, and may still want to interrupt a fit.
	signal.Notify(signals, os.Interrupt)
	return ctx, func() {
		stopWork.Store(nil)
		cancel()
	}
}

// watchForEnd returns a function that does not return if a signal has come in between.
//
// Ctrl-C also ends the program that feeds a pipe. Without this, the end of the input
// could outrun the signal, and a part of the output would replace a whole file.
func watchForEnd() (dieIfSignalled func()) {
	arrived := make(chan os.Signal, 1)
	notifyOfEnd(arrived)
	return func() {
		signal.Stop(arrived) // this waits for the signals that are on their way
		if len(arrived) > 0 {
			die(<-arrived)
		}
	}
}

// die ends the process as the signal would have, which is how a shell knows to stop its script too.
func die(sig os.Signal) {
	time.AfterFunc(repeatWindow, func() { signal.Reset() }) // if cleaning up hangs, a later signal ends that
	coprocess.KillAll()
	atomicfile.Abandon()
	signal.Reset()
	self, err := os.FindProcess(os.Getpid())
	if err == nil && self.Signal(sig) == nil {
		time.Sleep(time.Second) // another thread may be the one to take it
	}
	// Windows cannot send the signal, and a process that started with it ignored survives it.
	os.Exit(exitInterrupted)
}
