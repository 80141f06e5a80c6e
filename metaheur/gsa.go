package metaheur

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// GSA is gravitational search. Better agents are heavier, and the best K pull on
// all the others, with K shrinking from the whole pack to one.
type GSA struct {
	// Gravity is G0 in G = G0·exp(−Decay·τ), by default 100. It is a length, and does not follow the size of the box.
	Gravity *float64
	// Decay is 20 by default.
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
	n, err := r.packSize(&a, usualPack, 2)
	if err != nil {
		return nil, err
	}
	return &gsaSearch{Agents: r.NewPack(n), Velocity: r.newMatrix(n), options: a, next: r.NewPack(n), mass: make([]float64, n)}, nil
}

type gsaSearch struct {
	Agents   Pack
	Velocity [][]float64

	options GSA
	next    Pack
	order   []int
	mass    []float64
}

func (s *gsaSearch) Step(r *Run) {
	if r.Populate(&s.Agents) {
		return
	}
	s.order = s.Agents.ranking(s.order)
	s.weigh()
	pack, share := s.Agents.X, r.Share()
	gravity := *s.options.Gravity * math.Exp(-*s.options.Decay*share)
	heavy := s.order[:max(1, int(math.Round(float64(len(pack))*(0.02+0.98*(1-share)))))]
	lower, upper := r.Bounds()
	r.advance(s.Agents, s.next, func(i int, x []float64, rnd *Rand) {
		v := s.Velocity[i]
		floats.Mul(v, rnd.vector())
		for _, k := range heavy {
			pull := gravity * s.mass[k] / (math.Sqrt(squaredDistance(pack[k], pack[i])) + 0x1p-52)
			for j, u := range rnd.vector() {
				v[j] += u * pull * (pack[k][j] - pack[i][j])
			}
		}
		for j := range x {
			if x[j] = pack[i][j] + v[j]; x[j] < lower[j] || x[j] > upper[j] {
				x[j] = lower[j] + rnd.Float64()*(upper[j]-lower[j])
			}
		}
	})
}

// weigh gives the best agent most mass and the worst none, with a total of 1.
func (s *gsaSearch) weigh() {
	best, worst := math.Inf(1), math.Inf(-1)
	for _, cost := range s.Agents.Cost {
		if finite(cost) {
			best, worst = min(best, cost), max(worst, cost)
		}
	}
	for i, cost := range s.Agents.Cost {
		switch {
		case !finite(cost):
			s.mass[i] = 0
		case best == worst:
			s.mass[i] = 1
		default:
			s.mass[i] = (worst/2 - cost/2) / (worst/2 - best/2)
		}
	}
	floats.Scale(1/max(1, floats.Sum(s.mass)), s.mass)
}
