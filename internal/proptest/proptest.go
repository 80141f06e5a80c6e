// Package proptest makes property tests repeatable.
package proptest

import (
	"flag"
	"testing"
)

// Main is a TestMain that fixes rapid's seed, which -rapid.seed still overrides.
func Main(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}
