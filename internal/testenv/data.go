// Package testenv gives tests their seed, and the public data sets and
// official benchmark files that the repository does not ship.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// DataPath joins elem to the folder that WOLFNET_DATA names, and skips the test when it is unset.
func DataPath(tb testing.TB, elem ...string) string {
	tb.Helper()
	root := os.Getenv("WOLFNET_DATA")
	if root == "" {
		tb.Skip("WOLFNET_DATA is not set")
	}
	return filepath.Join(append([]string{root}, elem...)...)
}
