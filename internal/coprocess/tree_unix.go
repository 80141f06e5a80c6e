//go:build unix

package coprocess

import (
	"os"
	"os/exec"
	"syscall"
	"time"
)

// A tree is a program's process group. Having its own also keeps Ctrl-C from it, which would look like a crash.
type tree struct{ leader *os.Process }

func startTree(cmd *exec.Cmd) (tree, error) {
	cmd.SysProcAttr = isolation()
	err := cmd.Start()
	return tree{cmd.Process}, err
}

// terminate asks the processes to end, and waits up to patience until all have.
func (t tree) terminate(patience time.Duration) {
	const longestPoll = 100 * time.Millisecond
	deadline := time.Now().Add(patience)
	_ = t.signal(syscall.SIGTERM) // the group may be gone
	for poll := time.Millisecond; t.isAlive() && time.Now().Before(deadline); poll = min(2*poll, longestPoll) {
		time.Sleep(poll)
	}
}

func (t tree) isAlive() bool { return t.signal(0) == nil && !hasOnlyZombies(t.leader.Pid) }

func (t tree) kill() {
	_ = t.signal(syscall.SIGKILL) // the group may be gone
	_ = t.leader.Kill()           // or the program may have left it
}

func (t tree) signal(s syscall.Signal) error { return syscall.Kill(-t.leader.Pid, s) }

func wasInterrupted(state *os.ProcessState) bool {
	status := state.Sys().(syscall.WaitStatus)
	signal := status.Signal()
	if status.Exited() {
		signal = syscall.Signal(status.ExitStatus() - 128) // as a shell reports it
	}
	return signal == syscall.SIGINT || signal == syscall.SIGTERM || signal == syscall.SIGHUP
}
