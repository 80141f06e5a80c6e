package main

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/trainers"
)

// A controlTask is a small noisy simulation. Its episode calls act with each state, and returns a cost.
type controlTask struct {
	name            string
	inputs, outputs []trainers.Variable
	episode         func(rnd *rand.Rand, act func(state ...float64) []float64) float64
}

func within(limits ...float64) (variables []trainers.Variable) {
	for _, limit := range limits {
		variables = append(variables, trainers.Variable{Min: -limit, Max: limit})
	}
	return variables
}

func controlTasks() []controlTask {
	return []controlTask{
		{"pendulum", within(1, 1, 8), within(2), pendulumEpisode},
		{"tracking", within(0.5, 0.5), within(1), trackingEpisode},
		{"docking", within(1, 1, 1, 1), within(1, 1), dockingEpisode},
		{"guessing", within(1), within(1), guessingEpisode},
	}
}

func (t controlTask) simulate(_ context.Context, m *trainers.Model, seed uint64) (cost float64, err error) {
	action := make([]float64, len(t.outputs))
	cost = t.episode(rand.New(rand.NewPCG(seed, 0)), func(state ...float64) []float64 {
		if err == nil {
			err = m.PredictBatch(action, state)
		}
		for k, v := range t.outputs {
			action[k] = min(max(action[k], v.Min), v.Max)
		}
		return action
	})
	return cost, err
}

func between(rnd *rand.Rand, limit float64) float64 { return limit * (2*rnd.Float64() - 1) }

// pendulumEpisode raises a pendulum from any angle, with too weak a motor to lift it straight.
func pendulumEpisode(rnd *rand.Rand, act func(...float64) []float64) (cost float64) {
	const steps, dt = 200, 0.05
	theta, omega := between(rnd, math.Pi), between(rnd, 1)
	for range steps {
		sin, cos := math.Sincos(theta)
		torque := act(cos, sin, omega)[0]
		cost += theta*theta + 0.1*omega*omega + 0.001*torque*torque
		omega = min(max(omega+dt*(15*sin+3*torque), -8), 8)
		theta = math.Remainder(theta+dt*omega, 2*math.Pi)
	}
	return cost
}

// trackingEpisode makes the disturbed plant y ← y/(1 + y²) + u³ follow a sine of random size and period. It costs the RMSE.
func trackingEpisode(rnd *rand.Rand, act func(...float64) []float64) float64 {
	const steps = 100
	size, period := 0.35+between(rnd, 0.15), 50+between(rnd, 25)
	var y, squares float64
	for k := range steps {
		want := size * math.Sin(2*math.Pi*float64(k)/period)
		u := act(want, y)[0]
		y = y/(1+y*y) + u*u*u + 0.01*rnd.NormFloat64()
		squares += (y - want) * (y - want)
	}
	return math.Sqrt(squares / steps)
}

// dockingEpisode brings a mass in the plane to the origin, in gusts and an unknown wind. It costs the distance and the fuel.
func dockingEpisode(rnd *rand.Rand, act func(...float64) []float64) (cost float64) {
	const steps, dt = 100, 0.1
	var position, speed, wind [2]float64
	for k := range position {
		position[k], speed[k], wind[k] = between(rnd, 1), between(rnd, 0.5), between(rnd, 0.3)
	}
	for range steps {
		thrust := act(position[0], position[1], speed[0], speed[1])
		for k := range position {
			speed[k] += dt * (thrust[k] + wind[k] + 0.3*rnd.NormFloat64())
			position[k] += dt * speed[k]
		}
		cost += math.Hypot(position[0], position[1]) + 0.1*math.Hypot(thrust[0], thrust[1])
	}
	return cost
}

// guessingEpisode is nearly all noise: it asks for the squares of a few random numbers, seen through a blur. It costs the mean miss.
func guessingEpisode(rnd *rand.Rand, act func(...float64) []float64) (cost float64) {
	const steps = 4
	for range steps {
		x := between(rnd, 1)
		guess := act(x + 0.1*rnd.NormFloat64())[0]
		cost += math.Abs(guess-x*x) / steps
	}
	return cost
}
