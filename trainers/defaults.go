package trainers

import (
	"cmp"
	"math/rand/v2"
)

// The random streams of a run, besides the search's own.
const (
	centreStream = iota + 1
	sampleStream
)

func (c *Config) stream(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(c.Search.Seed, purpose))
}

func (c *Config) bound() float64 {
	if c.Paper {
		return cmp.Or(c.Bound, 10)
	}
	return cmp.Or(c.Bound, 5)
}
