package metaheur_test

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestAZeroStepperGivesErrors(t *testing.T) {
	for _, s := range []*metaheur.Stepper{nil, {}} {
		if _, err := s.Close(); err == nil || s.Ask() != nil || s.Tell(nil) == nil {
			t.Errorf("%v acts as if it had a run", s)
		}
	}
}

func TestNoAlgorithmStartsOnAZeroRun(t *testing.T) {
	everyAlgorithm(t, func(t *testing.T, a metaheur.Algorithm) {
		if _, err := a.Start(&metaheur.Run{}); err == nil {
			t.Error("no error")
		}
	})
}
