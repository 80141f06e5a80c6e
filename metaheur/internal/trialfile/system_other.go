//go:build (!unix && !windows) || aix

package trialfile

import (
	"errors"
	"os"
)

const appendFlag = os.O_APPEND

func lock(*os.File) error { return errors.ErrUnsupported }

func unlock(*os.File) {}
