// Package shareddata finds the public data sets and official benchmark files
// that some tests need and the repository does not ship.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path joins elem to the folder that WOLFNET_DATA names, and skips the test when it is unset.
func Path(tb testing.TB, elem ...string) string {
	tb.Helper()
	root := os.Getenv("WOLFNET_DATA")
	if root == "" {
		tb.Skip("WOLFNET_DATA is not set")
	}
	return filepath.Join(append([]string{root}, elem...)...)
}
