//go:build unix && !linux

package coprocess

import "syscall"

// isolation gives the program a process group.
func isolation() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
