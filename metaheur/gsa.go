package metaheur

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// GSA is gravitational search. Better agents are heavier, and the best K pull on
// all the others, with K shrinking from the whole population to one.
//
// Reference:
//
//	E. Rashedi, H. Nezamabadi-pour and S. Saryazdi (2009). GSA: A gravitational search algorithm.
//	Information Sciences 179(13), 2232-2248.
//	https://doi.org/10.1016/j.ins.2009.03.004
type GSA struct {
	// Gravity is G0 in G = G0·exp(−Decay·τ), by default 100.
	// It is a length, and does not follow the size of the box.
	Gravity *float64
	// Decay is the rate at which gravity fades, by default 20.
	Decay *float64
}

func (a *GSA) params() []param {
	return []param{
		number("g0", &a.Gravity, 100, 0, 1e12, "gravity at the start, as a length"),
		number("decay", &a.Decay, 20, 0, 500, "rate at which gravity fades"),
	}
}

// Start implements [Algorithm].
func (a GSA) Start(r *Run) (Search, error) {
	n, err := r.populationSize(&a, usualPopulation, 2)
	if err != nil {
		return nil, err
	}
	return &gsaSearch{
		Agents:   r.NewPack(n),
		Velocity: r.newMatrix(n),
		options:  a,
		next:     r.NewPack(n),
		mass:     make([]float64, n),
	}, nil
}

type gsaSearch struct {
	Agents   Pack
	Velocity [][]float64

	options GSA
	next    Pack
	order   []int // the agents, best first
	mass    []float64
}

func (s *gsaSearch) Step(r *Run) {
	if r.Populate(&s.Agents) {
		return
	}
	s.order = s.Agents.ranking(s.order)
	s.weigh()
	share := r.Share()
	gravity := *s.options.Gravity * math.Exp(-*s.options.Decay*share)
	attractors := s.order[:attractorCount(len(s.order), share)]
	advance(r, s.Agents, s.next, func(i int, x []float64, rnd *Rand) {
		s.accelerate(i, attractors, gravity, rnd)
		s.move(r, i, x, rnd)
	})
}

// attractorCount returns K, which falls from all n agents to 2% of them.
func attractorCount(n int, share float64) int {
	const last = 0.02
	part := last + (1-last)*(1-share)
	return max(1, roundToInt(float64(n)*part))
}

// accelerate keeps a random part of agent i's velocity, and adds a random part of each attractor's pull.
func (s *gsaSearch) accelerate(i int, attractors []int, gravity float64, rnd *Rand) {
	const epsilon = 0x1p-52 // for agents in one place
	x := s.Agents.X[i]
	v := s.Velocity[i]
	floats.Mul(v, rnd.vector())
	for _, k := range attractors {
		attractor := s.Agents.X[k]
		distance := math.Sqrt(numeric.SquaredDistance(attractor, x))
		pull := gravity * s.mass[k] / (distance + epsilon)
		for j, u := range rnd.vector() {
			v[j] += u * pull * (attractor[j] - x[j])
		}
	}
}

// move sets x to agent i's position plus its velocity. A coordinate that leaves the bounds is drawn anew.
func (s *gsaSearch) move(r *Run, i int, x []float64, rnd *Rand) {
	lower, upper := r.Bounds()
	from := s.Agents.X[i]
	v := s.Velocity[i]
	for j := range x {
		x[j] = from[j] + v[j]
		if x[j] < lower[j] || x[j] > upper[j] {
			x[j] = lower[j] + rnd.Float64()*(upper[j]-lower[j])
		}
	}
}

// weigh gives the best agent most mass and the worst none, with a total of 1.
func (s *gsaSearch) weigh() {
	best := math.Inf(1)
	worst := math.Inf(-1)
	for _, cost := range s.Agents.Cost {
		if finite(cost) {
			best = min(best, cost)
			worst = max(worst, cost)
		}
	}
	for i, cost := range s.Agents.Cost {
		switch {
		case !finite(cost):
			s.mass[i] = 0
		case best == worst:
			s.mass[i] = 1
		default:
			// Halving keeps the differences from overflowing.
			s.mass[i] = (worst/2 - cost/2) / (worst/2 - best/2)
		}
	}
	// The best agent weighs 1, so the sum is less only if no agent has any mass.
	total := max(1, floats.Sum(s.mass))
	floats.Scale(1/total, s.mass)
}
