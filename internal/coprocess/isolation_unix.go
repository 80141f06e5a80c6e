//go:build unix && !linux

package coprocess

import "syscall"

// isolation gives the program a process group.
func isolation() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// hasOnlyZombies is false, since init reaps them at once.
func hasOnlyZombies(int) bool { return false }
