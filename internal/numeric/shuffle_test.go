package numeric

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPermIsThatOfPackageRand(t *testing.T) {
	ours, theirs := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
	for n := range 200 {
		if got, want := Perm(ours, n), theirs.Perm(n); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
