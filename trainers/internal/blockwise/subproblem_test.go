package blockwise

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/nest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A stoppedHost is a run that was cancelled after a subproblem had begun.
type stoppedHost struct {
	nest.Host
	t *testing.T
}

func (stoppedHost) Left() int { return 0 }

func (h stoppedHost) Minimize(p nest.Part) []float64 {
	h.t.Errorf("a search began with a budget of %d, which would never be spent", p.Evaluations)
	return nil
}

func TestNoSubproblemIsSearchedOnceTheRunHasStopped(t *testing.T) {
	s := search{host: stoppedHost{t: t}, options: Algorithm{Spec: &objective.Spec{}}}
	if point := s.bestPoint(3); point != nil {
		t.Errorf("got the point %v", point)
	}
}
