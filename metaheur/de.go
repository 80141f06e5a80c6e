package metaheur

// DE is differential evolution, rand/1/bin. Each member is crossed with
// x_a + F(x_b − x_c), and keeps the trial unless it is worse.
//
// Reference:
//
//	R. Storn and K. Price (1997). Differential evolution - a simple and efficient heuristic for global
//	optimization over continuous spaces. Journal of Global Optimization 11(4), 341-359.
//	https://doi.org/10.1023/A:1008202821328
type DE struct {
	// Scale is F, by default 0.5.
	Scale *float64
	// Crossover is the probability that a coordinate comes from the mutant, by default 0.9.
	Crossover *float64
}

func (a *DE) params() []param {
	return []param{
		number("f", &a.Scale, 0.5, 0, 2, "scale of the difference"),
		number("cr", &a.Crossover, 0.9, 0, 1, "probability that a coordinate comes from the mutant"),
	}
}

// Start implements [Algorithm].
func (a DE) Start(r *Run) (Search, error) {
	n, err := r.populationSize(&a, usualPopulation, 4)
	if err != nil {
		return nil, err
	}
	return &deSearch{Members: r.NewPack(n), options: a, trial: r.NewPack(n)}, nil
}

type deSearch struct {
	Members Pack

	options DE
	trial   Pack
}

func (s *deSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	population := s.Members.X
	r.proposeWithCutoff(s.trial, s.Members.Cost, func(i int, x []float64, rnd *Rand) {
		p := rnd.partners(3, len(population), i)
		addDifference(x, population[p[0]], *s.options.Scale, population[p[1]], population[p[2]])
		crossBinomial(x, population[i], *s.options.Crossover, rnd)
	})
	s.Members.keepNoWorse(s.trial)
}
