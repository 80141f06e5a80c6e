package metaheur

import "math"

// NSGA2 is the non-dominated sorting genetic algorithm II, for several objectives. Tournaments of two choose the parents, by front and then
// by crowding. Their children come from simulated binary crossover and polynomial mutation, and the best of both generations survive.
//
// Reference:
//
//	K. Deb, A. Pratap, S. Agarwal and T. Meyarivan (2002). A fast and elitist multiobjective genetic
//	algorithm: NSGA-II. IEEE Transactions on Evolutionary Computation 6(2), 182-197.
//	https://doi.org/10.1109/4235.996017
type NSGA2 struct {
	// Crossover is the probability that two parents are crossed, by default 0.9.
	Crossover *float64
	// CrossoverIndex and MutationIndex are the distribution indices, both 20 by default.
	// The larger they are, the closer children stay to their parents.
	CrossoverIndex, MutationIndex *float64
}

func (a *NSGA2) params() []param {
	return []param{
		number("crossover", &a.Crossover, 0.9, 0, 1, "probability that two parents are crossed"),
		number("etac", &a.CrossoverIndex, 20, 0, 1000, "distribution index of the crossover"),
		number("etam", &a.MutationIndex, 20, 0, 1000, "distribution index of the mutation"),
	}
}

// usualParetoPopulation is the population of the algorithms for several objectives.
const usualParetoPopulation = 100

// Start implements [Algorithm].
func (a NSGA2) Start(r *Run) (Search, error) {
	n, err := r.populationSize(&a, usualParetoPopulation, 2)
	if err != nil {
		return nil, err
	}
	return &nsga2Search{Members: r.NewParetoPack(n), options: a, children: r.NewParetoPack(n)}, nil
}

type nsga2Search struct {
	Members Pack

	options  NSGA2
	children Pack
}

func (s *nsga2Search) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	population := s.Members
	r.proposeWithCutoff(s.children, nil, func(_ int, x []float64, rnd *Rand) {
		copy(x, population.X[tournament(population.Cost, nobody, rnd)])
		if rnd.chance(*s.options.Crossover) {
			s.cross(r, x, population.X[tournament(population.Cost, nobody, rnd)], rnd)
		}
		s.mutate(r, x, rnd)
	})
	r.ranker.survive(s.Members, s.children, allAtOnce)
}

// cross is simulated binary crossover of half of the coordinates, with its distribution cut off at the bounds.
func (s *nsga2Search) cross(r *Run, x, mate []float64, rnd *Rand) {
	const leastGap = 1e-14
	lower, upper := r.Bounds()
	// One draw decides two things: under 1/2 the coordinate is crossed, and under 1/4 it lands below the parents' mean.
	coin := rnd.vector()
	u := rnd.vector()
	for j := range x {
		low, high := min(x[j], mate[j]), max(x[j], mate[j])
		gap := high - low
		switch {
		case coin[j] >= 0.5 || gap < leastGap:
		case coin[j] < 0.25:
			x[j] = (low+high)/2 - s.spread(u[j], (low-lower[j])/gap)*gap/2
		default:
			x[j] = (low+high)/2 + s.spread(u[j], (upper[j]-high)/gap)*gap/2
		}
	}
}

// spread returns β for the draw u. The room is that between the parents and the bound, in units of their gap.
func (s *nsga2Search) spread(u, room float64) float64 {
	power := *s.options.CrossoverIndex + 1
	alpha := 2 - math.Pow(1+2*room, -power)
	if u*alpha <= 1 {
		return math.Pow(u*alpha, 1/power)
	}
	return math.Pow(2-u*alpha, -1/power)
}

// mutate is polynomial mutation of each of the D coordinates with probability 1/D, with its distribution scaled to the bounds.
func (s *nsga2Search) mutate(r *Run, x []float64, rnd *Rand) {
	lower, upper := r.Bounds()
	for j, chance := range rnd.vector() {
		width := upper[j] - lower[j]
		if chance*float64(len(x)) >= 1 || width == 0 {
			continue
		}
		u := rnd.Float64()
		if u < 0.5 {
			x[j] -= width * s.step(u, (x[j]-lower[j])/width)
		} else {
			x[j] += width * s.step(1-u, (upper[j]-x[j])/width)
		}
	}
}

// step returns the length of a mutation for a draw u up to 1/2. That and the room before the bound are shares of the range.
func (s *nsga2Search) step(u, room float64) float64 {
	power := *s.options.MutationIndex + 1
	return 1 - math.Pow(2*u+(1-2*u)*math.Pow(1-room, power), 1/power)
}
