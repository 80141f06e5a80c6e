package coprocess

import "syscall"

// isolation gives the program a process group, and has the kernel kill it if this process is killed.
func isolation() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
