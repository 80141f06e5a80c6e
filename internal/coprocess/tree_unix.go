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
	const poll = 5 * time.Millisecond
	deadline := time.Now().Add(patience)
	err := t.signal(syscall.SIGTERM)
	for err == nil && time.Now().Before(deadline) {
		time.Sleep(poll)
		err = t.signal(0)
	}
}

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
