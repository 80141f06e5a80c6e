//go:build !unix

package coprocess

import "syscall"

func isolation() *syscall.SysProcAttr { return nil }

// kill ends the program alone, since there are no process groups to signal.
func (p *Process) kill() { _ = p.cmd.Process.Kill() }
