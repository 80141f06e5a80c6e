package coprocess

import (
	"bytes"
	"os"
	"strconv"
	"syscall"
)

// isolation gives the program a process group, and has the kernel kill it if this process is killed.
func isolation() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// hasOnlyZombies reports whether all of a process group has ended. In a container, init may be slow to reap it, or never do so.
func hasOnlyZombies(group int) bool {
	entries, err := os.ReadDir("/proc")
	if err != nil {
		return false
	}
	for _, entry := range entries {
		if isInGroup(entry.Name(), group) && !isZombie(entry.Name()) {
			return false
		}
	}
	return true
}

func isInGroup(name string, group int) bool {
	pid, err := strconv.Atoi(name)
	if err != nil {
		return false
	}
	own, err := syscall.Getpgid(pid)
	return err == nil && own == group
}

func isZombie(pid string) bool {
	status, _ := os.ReadFile("/proc/" + pid + "/status") // if it is gone, the next look will tell
	return bytes.Contains(status, []byte("\nState:\tZ"))
}
