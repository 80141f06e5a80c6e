package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	steps    = 1000
	timeStep = 0.01
	// trackEnd is how far the cart may go to either side.
	trackEnd = 2.4
)

// The controller's inputs, with the ranges that they usually stay in.
var inputs = []trainers.Variable{
	{Name: "x", Min: -1, Max: 1},
	{Name: "v", Min: -2, Max: 2},
	{Name: "cos", Min: -1, Max: 1},
	{Name: "sin", Min: -1, Max: 1},
	{Name: "omega", Min: -4, Max: 4},
}

// A cart has a position and a speed, and so has its pole, which is upright at an angle of 0.
type cart struct {
	x, v, theta, omega float64
	sin, cos           float64 // of theta
}

// newCart returns one near the middle of the track, with its pole hanging down.
func newCart(rnd *rand.Rand) cart {
	const deviation = 0.2
	c := cart{
		x:     deviation * rnd.NormFloat64(),
		v:     deviation * rnd.NormFloat64(),
		theta: deviation*rnd.NormFloat64() + math.Pi,
		omega: deviation * rnd.NormFloat64(),
	}
	c.sin, c.cos = math.Sincos(c.theta)
	return c
}

// push takes one explicit Euler step under the controller's output, and returns the reward.
func (c *cart) push(output float64) float64 {
	f := 10*math.Tanh(output) - 0.1*c.v
	swing := c.omega * c.omega * c.sin
	dv := (-0.6*swing + 14.73*c.sin*c.cos + 4*f) / (4 - 1.5*c.cos*c.cos)
	dOmega := (-0.9*swing*c.cos + 58.92*c.sin + 6*f*c.cos) / (2.4 - 0.9*c.cos*c.cos)

	c.x += timeStep * c.v
	c.theta += timeStep * c.omega
	c.v += timeStep * dv
	c.omega += timeStep * dOmega
	c.sin, c.cos = math.Sincos(c.theta)
	return (1 + c.cos) / 2 * math.Cos(math.Pi*c.x/(2*trackEnd))
}

func (c cart) offTrack() bool { return math.Abs(c.x) > trackEnd }

// play runs the n episodes that seed selects side by side, and returns their mean
// reward. If watch is not nil, it is shown the carts that are left after each step.
func play(controller *trainers.Model, seed uint64, n int, watch func([]cart)) (float64, error) {
	rnd := rand.New(rand.NewPCG(seed, 0))
	carts := make([]cart, n)
	for i := range carts {
		carts[i] = newCart(rnd)
	}
	states := make([]float64, 0, n*len(inputs))
	outputs := make([]float64, n)
	var reward float64
	for step := 0; step < steps && len(carts) > 0; step++ {
		states = states[:0]
		for _, c := range carts {
			states = append(states, c.x, c.v, c.cos, c.sin, c.omega)
		}
		if err := controller.PredictBatch(outputs[:len(carts)], states); err != nil {
			return 0, err
		}
		for i := range carts {
			reward += carts[i].push(outputs[i])
		}
		carts = slices.DeleteFunc(carts, cart.offTrack)
		if watch != nil {
			watch(carts)
		}
	}
	return reward / float64(n), nil
}
