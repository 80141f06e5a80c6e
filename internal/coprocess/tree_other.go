//go:build !unix && !windows

package coprocess

import (
	"os"
	"os/exec"
	"time"
)

// A tree is the program alone, since there are no groups of processes.
type tree struct{ leader *os.Process }

func startTree(cmd *exec.Cmd) (tree, error) {
	err := cmd.Start()
	return tree{cmd.Process}, err
}

func (tree) terminate(time.Duration) {}

func (t tree) kill() { _ = t.leader.Kill() }

func wasInterrupted(*os.ProcessState) bool { return false }
