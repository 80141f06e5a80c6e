package atomicfile

import (
	"bytes"
	"os"
)

// Update is [WriteBytes], but leaves alone a file that holds data already.
// Over NFS, replacing a file gives its readers on other machines a stale handle.
func Update(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == int64(len(data)) {
		if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
			return nil
		}
	}
	return WriteBytes(path, data)
}
