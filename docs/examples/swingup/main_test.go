package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// With the pole level, s = 1 and c = 0, so the equations are easily worked out by hand.
func TestOneStepByHand(t *testing.T) {
	c := cart{x: 1.19, v: 1, theta: math.Pi / 2, omega: 2, sin: 1}
	reward := c.push(math.Atanh(0.5)) // F = 5, and f = 4.9
	want := cart{x: 1.2, v: 1 + 0.01*(-2.4+19.6)/4, theta: math.Pi/2 + 0.02, omega: 2 + 0.01*58.92/2.4}
	wantReward := (1 - math.Sin(0.02)) / 2 * math.Sqrt(0.5)
	for _, miss := range []float64{c.x - want.x, c.v - want.v, c.theta - want.theta, c.omega - want.omega, reward - wantReward} {
		if math.Abs(miss) > 1e-12 {
			t.Fatalf("got %+v and the reward %v, want %+v and %v", c, reward, want, wantReward)
		}
	}
}

// The masses are 0.5 each and the pole is 0.6 long. With the friction cancelled, energy and momentum
// must keep, up to the error of one Euler step. That checks the terms in the cosine too.
func TestAStepKeepsEnergyAndMomentum(t *testing.T) {
	energy := func(c cart) float64 {
		return c.v*c.v/2 - 0.15*c.v*c.omega*c.cos + 0.03*c.omega*c.omega + 0.15*9.82*c.cos
	}
	momentum := func(c cart) float64 { return c.v - 0.15*c.omega*c.cos }
	before := cart{v: 2, theta: 0.7, omega: 3, sin: math.Sin(0.7), cos: math.Cos(0.7)}
	after := before
	after.push(math.Atanh(0.01 * before.v))
	if math.Abs(energy(after)-energy(before)) > 0.002 || math.Abs(momentum(after)-momentum(before)) > 0.001 {
		t.Errorf("energy went from %v to %v, and momentum from %v to %v", energy(before), energy(after), momentum(before), momentum(after))
	}
}

func TestAShortTrainingLearnsAndReportsHonestly(t *testing.T) {
	dir := t.TempDir()
	out, picture := filepath.Join(dir, "model.json"), filepath.Join(dir, "swingup.png")
	if err := run("pgpe", metaheur.Settings{Evaluations: 2000, Population: 32}, out, picture); err != nil {
		t.Fatal(err)
	}
	controller, err := trainers.Load(out)
	if err != nil {
		t.Fatal(err)
	}
	fresh, err := play(controller, 7, 400, nil)
	if reported := -controller.Training().Best; err != nil || fresh < 300 || math.Abs(reported-fresh) > 0.05*fresh {
		t.Errorf("reported %v and scored %v (%v)", reported, fresh, err)
	}
	if _, err := os.Stat(picture); err != nil {
		t.Error(err)
	}
}
