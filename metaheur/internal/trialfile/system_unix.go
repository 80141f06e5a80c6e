//go:build unix && !aix

package trialfile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

const appendFlag = os.O_APPEND

// lock returns errLocked if another open file has the lock. The system ends it with the process.
func lock(f *os.File) error {
	err := unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		return errLocked
	}
	return err
}

// unlock does not wait for the closing of a copy of the descriptor, which a child has for a moment as it starts.
func unlock(f *os.File) { _ = unix.Flock(int(f.Fd()), unix.LOCK_UN) }
