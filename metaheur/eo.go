package metaheur

import "math"

// EO is the equilibrium optimiser. Each particle relaxes toward one of the four
// best points or their mean, and keeps the move unless it is worse.
//
// Reference:
//
//	A. Faramarzi, M. Heidarinejad, B. Stephens and S. Mirjalili (2020). Equilibrium optimizer:
//	A novel optimization algorithm. Knowledge-Based Systems 191, 105190.
//	https://doi.org/10.1016/j.knosys.2019.105190
type EO struct {
	// Exploration is a1, by default 2, and Exploitation a2, by default 1.
	Exploration, Exploitation *float64
	// Generation is GP, the probability that a move has no generation term, by default 0.5.
	Generation *float64
}

func (a *EO) params() []param {
	return []param{
		number("a1", &a.Exploration, 2, 0, 100, "weight of exploration"),
		number("a2", &a.Exploitation, 1, 0, 100, "weight of exploitation"),
		number("gp", &a.Generation, 0.5, 0, 1, "probability that a move has no generation term"),
	}
}

// Start implements [Algorithm].
func (a EO) Start(r *Run) (Search, error) {
	n, err := r.populationSize(&a, usualPopulation, 4)
	if err != nil {
		return nil, err
	}
	return &eoSearch{Particles: r.NewPack(n), options: a, trial: r.NewPack(n), mean: make([]float64, r.Dim())}, nil
}

type eoSearch struct {
	Particles Pack

	options EO
	trial   Pack
	mean    []float64 // of the four best points
}

func (s *eoSearch) Step(r *Run) {
	if r.Populate(&s.Particles) {
		return
	}
	pool := [...][]float64{r.Leader(0), r.Leader(1), r.Leader(2), r.Leader(3), s.mean}
	for j := range s.mean {
		s.mean[j] = (pool[0][j] + pool[1][j] + pool[2][j] + pool[3][j]) / 4
	}
	share := r.Share()
	t := math.Pow(1-share, *s.options.Exploitation*share)
	r.proposeWithCutoff(s.trial, s.Particles.Cost, func(i int, x []float64, rnd *Rand) {
		equilibrium := pool[rnd.IntN(len(pool))]
		s.relax(x, s.Particles.X[i], equilibrium, t, rnd)
	})
	s.Particles.keepNoWorse(s.trial)
}

// relax sets x to where the particle is after relaxing toward the equilibrium c for a time t.
func (s *eoSearch) relax(x, particle, c []float64, t float64, rnd *Rand) {
	generation := rnd.Float64() / 2
	if rnd.chance(*s.options.Generation) {
		generation = 0
	}
	a1 := *s.options.Exploration
	u := rnd.vector()
	coin := rnd.vector()
	for j, from := range particle {
		lambda := 1 - u[j] // the turnover rate, which must not be 0
		f := math.Copysign(a1, coin[j]-0.5) * (math.Exp(-lambda*t) - 1)
		g := generation * (c[j] - lambda*from) * f
		x[j] = c[j] + (from-c[j])*f + g*(1-f)/lambda
	}
}
