package testenv

import (
	"flag"
	"testing"
)

// FixPropertySeed is a TestMain that fixes rapid's seed, which -rapid.seed still overrides.
func FixPropertySeed(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}
