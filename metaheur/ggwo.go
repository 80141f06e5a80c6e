package metaheur

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// GGWO is the genetic grey wolf optimiser, which works on the genes of a [Problem].
// Each iteration has two greedy stages. First a wolf is crossed with a neighbour
// drawn by rank, and mutated. Then it takes each gene from one of the three
// leader-guided points that the GWO step would average.
type GGWO struct {
	// Crossover is the probability that a wolf is crossed, by default 0.7.
	Crossover *float64
	// Mutation is the probability that a coordinate mutates, by default 0.01.
	Mutation *float64
	// Fittest crosses the neighbour with α in place of the wolf itself.
	Fittest bool
}

func (a *GGWO) params() []param {
	return []param{
		number("crossover", &a.Crossover, 0.7, 0, 1, "probability that a wolf is crossed with a neighbour"),
		number("mutation", &a.Mutation, 0.01, 0, 1, "probability that a coordinate mutates"),
		toggle("fittest", &a.Fittest, "cross the neighbour with the best wolf in place of each wolf"),
	}
}

// Start implements [Algorithm].
func (a GGWO) Start(r *Run) (Search, error) {
	n, err := r.packSize(&a, usualPack, 3)
	if err != nil {
		return nil, err
	}
	s := &ggwoSearch{Wolves: r.NewPack(n), options: a, trial: r.NewPack(n), genes: r.problem.Genes}
	if len(s.genes) == 0 {
		s.genes = slices.Repeat([]int{1}, r.Dim())
	}
	for rank, sum := 0, 0.0; rank < n; rank++ {
		sum += float64(n - rank)
		s.wheel = append(s.wheel, sum)
	}
	return s, nil
}

type ggwoSearch struct {
	Wolves Pack

	options      GGWO
	trial        Pack
	genes, order []int
	wheel        []float64
}

func (s *ggwoSearch) Step(r *Run) {
	if r.Populate(&s.Wolves) {
		return
	}
	a := 2 * (1 - r.Share())
	s.order = s.Wolves.ranking(s.order)
	r.Improve(s.Wolves, s.trial, func(i int, x []float64, rnd *Rand) { s.breed(r, i, x, rnd) })
	r.Improve(s.Wolves, s.trial, func(i int, x []float64, rnd *Rand) {
		// Only the chosen one of the three points is needed, so x first collects each gene's leader.
		lo := 0
		for _, length := range s.genes {
			copy(x[lo:lo+length], r.Leader(rnd.IntN(3))[lo:])
			lo += length
		}
		guided := rnd.scratch()
		clear(guided)
		kernel.Guide(guided, s.Wolves.X[i], x, rnd.vector(), rnd.vector(), a, 1)
		copy(x, guided)
	})
}

func (s *ggwoSearch) breed(r *Run, i int, x []float64, rnd *Rand) {
	pack := s.Wolves.X
	copy(x, pack[i])
	if rnd.chance(*s.options.Crossover) {
		if s.options.Fittest {
			copy(x, r.Leader(0))
		}
		neighbour := i
		for neighbour == i {
			neighbour = s.order[roulette(s.wheel, rnd)]
		}
		lo, u := 0, rnd.vector()
		for g, length := range s.genes {
			if u[g] < 0.5 {
				copy(x[lo:lo+length], pack[neighbour][lo:])
			}
			lo += length
		}
	}
	other := pack[rnd.partners(1, len(pack), i)[0]]
	for j, u := range rnd.vector() {
		if u < *s.options.Mutation {
			x[j] += (2*rnd.Float64() - 1) * (x[j] - other[j])
		}
	}
}
