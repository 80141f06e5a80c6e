package metaheur

import (
	"math"
	"slices"
)

// GA is a real-coded genetic algorithm: tournaments of two, simulated binary
// crossover, polynomial mutation of one coordinate on average, and one elite.
type GA struct {
	// Crossover is the probability that two parents are crossed, by default 0.9.
	Crossover *float64
	// CrossoverIndex and MutationIndex keep children closer to their parents as they grow. The defaults are 15 and 20.
	CrossoverIndex, MutationIndex *float64
}

func (a *GA) params() []param {
	return []param{
		number("crossover", &a.Crossover, 0.9, 0, 1, "probability that two parents are crossed"),
		number("etac", &a.CrossoverIndex, 15, 0, 1000, "distribution index of the crossover"),
		number("etam", &a.MutationIndex, 20, 0, 1000, "distribution index of the mutation"),
	}
}

// Start implements [Algorithm].
func (a GA) Start(r *Run) (Search, error) {
	n, err := r.packSize(&a, usualPack, 2)
	if err != nil {
		return nil, err
	}
	return &gaSearch{Members: r.NewPack(n), options: a, children: r.NewPack(n - 1)}, nil
}

type gaSearch struct {
	Members Pack

	options  GA
	children Pack
}

func (s *gaSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	pack, n := s.Members, len(s.Members.X)
	pack.exchange(0, pack, slices.Index(pack.Cost, slices.Min(pack.Cost)))
	lower, upper := r.Bounds()
	r.advance(pack.slice(1, n), s.children, func(_ int, x []float64, rnd *Rand) {
		copy(x, pack.X[pack.tournament(rnd.partners(2, n, -1))])
		if rnd.chance(*s.options.Crossover) {
			s.cross(x, pack.X[pack.tournament(rnd.partners(2, n, -1))], rnd)
		}
		for j, u := range rnd.vector() {
			if u*float64(len(x)) < 1 {
				step := 1 - math.Pow(rnd.Float64(), 1/(*s.options.MutationIndex+1))
				x[j] += math.Copysign(step, rnd.Float64()-0.5) * (upper[j] - lower[j])
			}
		}
	})
}

// cross spreads half of the coordinates to either side of the parents' mean.
func (s *gaSearch) cross(x, mate []float64, rnd *Rand) {
	coin, u := rnd.vector(), rnd.vector()
	for j := range x {
		if coin[j] >= 0.5 {
			continue
		}
		spread := 2 * u[j]
		if u[j] > 0.5 {
			spread = 1 / (2 - spread)
		}
		spread = math.Copysign(math.Pow(spread, 1/(*s.options.CrossoverIndex+1)), coin[j]-0.25)
		x[j] = (x[j]+mate[j])/2 + spread*(x[j]-mate[j])/2
	}
}
