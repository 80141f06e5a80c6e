//go:build unix

package coprocess

import "syscall"

// kill ends the program's whole process group. Having its own also keeps Ctrl-C from it, which would look like a crash.
func (p *Process) kill() {
	_ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGKILL) // the group may be gone
	_ = p.cmd.Process.Kill()                              // or the program may have left it
}
