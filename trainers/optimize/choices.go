package optimize

import (
	"math"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/space"
)

// A choice is one value of a category, or of a list of numbers.
type choice struct {
	coordinate int
	z          float64
}

func allChoices(s *space.Space) (all []choice) {
	for i := range s.Searched {
		v := s.Variable(i)
		for k := range v.Choices {
			all = append(all, choice{coordinate: i, z: v.CoordinateOfChoice(k)})
		}
	}
	return all
}

// choiceSearch is the algorithm for variables whose values have no order, which steps and differences cannot explore.
// As in MAP-Elites (Mouret and Clune 2015) it keeps the best point for each choice, so that one is not dropped
// before the other inputs have been suited to it. For several goals those go by their sum, and a Pareto population draws on them.
type choiceSearch struct {
	space    *space.Space
	hasFront bool
}

func (choiceSearch) String() string { return "map-elites" }

// Start implements [metaheur.Algorithm].
func (a choiceSearch) Start(r *metaheur.Run) (metaheur.Search, error) {
	const usualPopulation, leastElites = 100, 20
	size, err := r.PackSize(usualPopulation, 1)
	if err != nil {
		return nil, err
	}
	s := &choiceState{space: a.space}
	for len(s.choices) < leastElites {
		s.choices = append(s.choices, allChoices(a.space)...)
	}
	s.Elites, s.trials = r.NewPack(len(s.choices)), r.NewPack(len(s.choices))
	if a.hasFront {
		s.Front, s.children = r.NewParetoPack(size), r.NewParetoPack(size)
	}
	return s, nil
}

type choiceState struct {
	Elites, Front metaheur.Pack

	space            *space.Space
	choices          []choice // of each elite
	trials, children metaheur.Pack
}

func (s *choiceState) Step(r *metaheur.Run) {
	if r.Populate(&s.Elites) {
		r.Propose(s.Elites, func(i int, z []float64, _ *metaheur.Rand) { s.pin(i, z) })
		s.sweep(r)
		return
	}
	leader := r.Leader(0)
	r.Improve(s.Elites, s.trials, func(i int, z []float64, rnd *metaheur.Rand) {
		s.vary(z, s.Elites.X[i], leader, s.Elites.X, rnd)
		s.pin(i, z)
	})
	if s.Front.X == nil || r.Populate(&s.Front) {
		return
	}
	r.Improve(s.Front, s.children, func(i int, z []float64, rnd *metaheur.Rand) {
		s.vary(z, s.Front.X[i], anyOf(s.Elites.X, rnd), s.Front.X, rnd)
	})
}

// sweep tries every choice at the best point so far.
func (s *choiceState) sweep(r *metaheur.Run) {
	leader := r.Leader(0)
	r.Improve(s.Elites, s.trials, func(i int, z []float64, _ *metaheur.Rand) {
		copy(z, leader)
		s.pin(i, z)
	})
}

func (s *choiceState) pin(i int, z []float64) { z[s.choices[i].coordinate] = s.choices[i].z }

func anyOf[T any](items []T, rnd *metaheur.Rand) T { return items[rnd.IntN(len(items))] }

// vary stores in z a neighbour of parent, or of a good point from elsewhere.
func (s *choiceState) vary(z, parent, good []float64, population [][]float64, rnd *metaheur.Rand) {
	copy(z, parent)
	switch rnd.IntN(8) {
	case 0:
		copy(z, good)
	case 1, 2:
		other := anyOf(s.choices, rnd)
		z[other.coordinate] = other.z
	case 3:
		other := anyOf(population, rnd)
		for i := range z {
			if rnd.IntN(2) == 0 {
				z[i] = other[i]
			}
		}
	case 4, 5:
		a, b := anyOf(population, rnd), anyOf(population, rnd)
		s.moveNumbers(z, func(i int) float64 { return (a[i] - b[i]) / 2 })
	default:
		// From a hundredth of the range to all of it, along about two coordinates.
		size := math.Pow(0.01, rnd.Float64())
		s.moveNumbers(z, func(int) float64 {
			if rnd.IntN(len(z)) > 1 {
				return 0
			}
			return size * rnd.NormFloat64()
		})
	}
}

func (s *choiceState) moveNumbers(z []float64, step func(i int) float64) {
	for i := range z {
		if s.space.Variable(i).Choices == nil {
			z[i] += step(i)
		}
	}
}
