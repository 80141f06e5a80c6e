package metaheur

import "math"

// GA is a real-coded genetic algorithm: tournaments of two, simulated binary
// crossover, polynomial mutation of one coordinate on average, and one elite.
//
// Reference, for the crossover:
//
//	K. Deb and R. B. Agrawal (1995). Simulated binary crossover for continuous search space.
//	Complex Systems 9(2), 115-148.
type GA struct {
	// Crossover is the probability that two parents are crossed, by default 0.9.
	Crossover *float64
	// CrossoverIndex and MutationIndex are the distribution indices, by default 15 and 20.
	// The larger they are, the closer children stay to their parents.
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
	n, err := r.populationSize(&a, usualPopulation, 2)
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
	// The elite moves to the front, and children replace all the others.
	population := s.Members
	population.exchange(0, population, indexOfMin(population.Cost))
	others := population.slice(1, len(population.X))
	advance(r, others, s.children, func(_ int, x []float64, rnd *Rand) {
		parent := tournament(population.Cost, nobody, rnd)
		copy(x, population.X[parent])
		if rnd.chance(*s.options.Crossover) {
			mate := tournament(population.Cost, nobody, rnd)
			crossSimulatedBinary(x, population.X[mate], rootFor(*s.options.CrossoverIndex), rnd)
		}
		mutatePolynomially(r, x, rootFor(*s.options.MutationIndex), rnd)
	})
}

// rootFor returns the function that shapes a uniform draw for a distribution index.
func rootFor(index float64) func(float64) float64 {
	exponent := 1 / (index + 1)
	return func(v float64) float64 { return math.Pow(v, exponent) }
}

// crossSimulatedBinary spreads half of the coordinates of x to either side of the parents' mean.
func crossSimulatedBinary(x, mate []float64, root func(float64) float64, rnd *Rand) {
	// One draw decides two things: under 1/2 the coordinate is crossed, and under 1/4 it lands on the mate's side.
	coin := rnd.vector()
	u := rnd.vector()
	for j := range x {
		if coin[j] >= 0.5 {
			continue
		}
		base := 2 * u[j]
		if u[j] > 0.5 {
			base = 1 / (2 - base)
		}
		spread := math.Copysign(root(base), coin[j]-0.25)
		x[j] = (x[j]+mate[j])/2 + spread*(x[j]-mate[j])/2
	}
}

// mutatePolynomially changes each of the D coordinates with probability 1/D.
func mutatePolynomially(r *Run, x []float64, root func(float64) float64, rnd *Rand) {
	lower, upper := r.Bounds()
	for j, u := range rnd.vector() {
		if u*float64(len(x)) >= 1 {
			continue
		}
		length := 1 - root(rnd.Float64())
		step := math.Copysign(length, rnd.Float64()-0.5)
		x[j] += step * (upper[j] - lower[j])
	}
}
