package metaheur_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestEveryAlgorithmGoesOnFromEarlierTrials(t *testing.T) {
	everyAlgorithm(t, func(t *testing.T, a metaheur.Algorithm) {
		name := metaheur.Name(a)
		if strings.Contains(name, "dfgn") || strings.HasPrefix(name, "adam") || name == "lbfgs" {
			return // they need more than values
		}
		p, trials := experiment(bowlOutcome)
		p.Integer, p.Distinct = []bool{true, true, false}, true
		for _, budget := range []int{15, 16, 16, 40} {
			p.Trials = slices.Clone(*trials)
			res := minimize(t, p, a, metaheur.Settings{Evaluations: budget, Population: 8})
			least := math.Inf(1)
			for _, trial := range *trials {
				least = min(least, trial.Value)
			}
			if len(*trials) != budget || res.Evaluations != budget || hasRepeats(*trials) || res.Value != least {
				t.Fatalf("budget %d: %d trials down to %v, or a repeat, gave %+v", budget, len(*trials), least, res)
			}
		}
	})
}

func TestARunEndsWhenEveryPointHasBeenTried(t *testing.T) {
	for _, a := range []metaheur.Algorithm{metaheur.Surrogate{}, metaheur.CMAES{}, metaheur.FSGWO{}} {
		for upper, points := range map[float64]int{0: 1, 1: 8} {
			p, trials := experiment(bowlOutcome)
			p.Lower, p.Upper = make([]float64, 3), []float64{upper, upper, upper}
			p.Integer, p.Distinct = []bool{true, true, true}, true
			res := minimize(t, p, a, metaheur.Settings{Evaluations: 50})
			if len(*trials) != points || res.Stop != metaheur.EarlyStop || len(res.Warnings) != 1 {
				t.Errorf("%s: %d trials of %d points gave %+v", metaheur.Name(a), len(*trials), points, res)
			}
		}
	}
}

func TestATrialOutsideTheBoxIsNotTheResult(t *testing.T) {
	p, trials := experiment(bowlOutcome)
	p.Upper[2] = 0
	p.Trials = []metaheur.Trial{{X: []float64{1, -2, 3}}, {X: []float64{1, 1, -1}, Outcome: metaheur.Outcome{Value: 5}}}
	start := []float64{2, 2, -2}
	res := minimize(t, p, metaheur.Surrogate{}, metaheur.Settings{Evaluations: 12, Start: start})
	if res.X[2] > 0 || len(*trials) != 11 || !slices.Equal((*trials)[0].X, start) || len(res.Warnings) != 1 {
		t.Errorf("%d trials gave %+v", len(*trials), res)
	}
}

func TestAnErrorFromOnTrialEndsTheRun(t *testing.T) {
	full := errors.New("the disk is full")
	p, _ := experiment(bowlOutcome)
	p.OnTrial = func(metaheur.Trial) error { return full }
	res, err := metaheur.Minimize(t.Context(), p, metaheur.Surrogate{}, metaheur.Settings{})
	if !errors.Is(err, full) || res.Evaluations != 1 {
		t.Errorf("got %+v, %v", res, err)
	}
}

func TestBadTrialsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*metaheur.Problem){
		"3 finite coordinates": func(p *metaheur.Problem) { p.Trials = []metaheur.Trial{{X: []float64{0, math.NaN(), 0}}} },
		"not have 1 value": func(p *metaheur.Problem) {
			p.Trials = []metaheur.Trial{{X: make([]float64, 3), Outcome: metaheur.Outcome{Values: []float64{1, 2}}}}
		},
		"as Problem.Simulate":       func(p *metaheur.Problem) { p.Simulate, p.Func = nil, tiltedBowl },
		"those of Problem.Integer":  func(p *metaheur.Problem) { p.Categorical = []bool{true, false, false} },
		"and Problem.Categorical 1": func(p *metaheur.Problem) { p.Categorical = []bool{true} },
	} {
		p, _ := experiment(bowlOutcome)
		change(&p)
		_, err := metaheur.Minimize(t.Context(), p, metaheur.Surrogate{}, metaheur.Settings{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
