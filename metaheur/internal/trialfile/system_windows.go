package trialfile

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// appendFlag is not O_APPEND, which would forbid truncating. The offset is at the end anyway.
const appendFlag = 0

// lockedByte lies far beyond the end, since a lock on the rows would keep others from reading them.
func lockedByte() *windows.Overlapped { return &windows.Overlapped{OffsetHigh: math.MaxInt32} }

// lock returns errLocked if another open file has the lock. The system ends it with the process.
func lock(f *os.File) error {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(f.Fd()), flags, 0, 1, 0, lockedByte())
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return errLocked
	}
	return err
}

func unlock(f *os.File) { _ = windows.UnlockFileEx(windows.Handle(f.Fd()), 0, 1, 0, lockedByte()) }
