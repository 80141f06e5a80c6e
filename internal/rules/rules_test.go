package rules

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func randomSet(rnd *rand.Rand, inputs int) *Set {
	s := &Set{Intercepts: []float64{rnd.NormFloat64(), rnd.NormFloat64()}}
	for range 50 {
		r := Rule{Conditions: make([]Condition, rnd.IntN(4)), Weights: []float64{rnd.NormFloat64(), 1e-9 * rnd.NormFloat64()}}
		for i := range r.Conditions {
			r.Conditions[i] = Condition{Input: rnd.IntN(inputs), From: rnd.NormFloat64(), To: rnd.NormFloat64()}
		}
		s.Rules = append(s.Rules, r)
	}
	return s
}

func TestSumFollowsTheDefinition(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	s := randomSet(rnd, 3)
	for range 200 {
		x := []float64{rnd.NormFloat64(), rnd.NormFloat64(), 1e100 * rnd.NormFloat64()}
		want := []float64{s.Intercepts[0], s.Intercepts[1]}
		for _, r := range s.Rules {
			degrees := 0.0
			for _, c := range r.Conditions {
				degrees += min(max((x[c.Input]-c.From)/(c.To-c.From), 0), 1)
			}
			floats.AddScaled(want, max(degrees-float64(len(r.Conditions)-1), 0), r.Weights)
		}
		got := make([]float64, 2)
		s.Sum(got, x)
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Fatalf("%v gave %v, want %v", x, got, want)
		}
	}
}

func TestASetSurvivesJSON(t *testing.T) {
	s := randomSet(rand.New(rand.NewPCG(3, 4)), 3)
	text, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	var read Set
	if err := json.Unmarshal(text, &read); err != nil || !reflect.DeepEqual(read.Rules, s.Rules) {
		t.Errorf("the rules changed: %v", err)
	}
}

func TestDamagedRulesAreRefused(t *testing.T) {
	check := func(rule string) error {
		var s Set
		if err := json.Unmarshal([]byte(`{"intercepts": [0], "rules": ["`+rule+`"]}`), &s); err != nil {
			return err
		}
		return s.Validate(3)
	}
	if err := check("0.5;2 0 1;0 1 -1"); err != nil {
		t.Error(err)
	}
	for _, rule := range []string{
		"", "x", "1 2", "NaN", "1;", "1;0", "1;0 1", "1;0 1 2 3", "1;0.5 1 2", "1;3 0 1", "1;-1 0 1", "1;0 1 1", "1;0 0 Inf", "1;0 0 1e-320",
	} {
		if check(rule) == nil {
			t.Errorf("%q was accepted", rule)
		}
	}
	if (&Set{Intercepts: []float64{math.NaN()}}).Validate(1) == nil || new(Set).Validate(1) == nil {
		t.Error("a set without a finite intercept was accepted")
	}
}
