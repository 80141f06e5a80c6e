package metaheur

// MOEA is the default for several objectives.
type MOEA struct{}

// Start implements [Algorithm].
func (a MOEA) Start(r *Run) (Search, error) {
	n, err := r.PackSize(usualParetoPopulation, 4)
	if err != nil {
		return nil, err
	}
	return &moeaSearch{Members: r.NewParetoPack(n), children: r.NewParetoPack(n)}, nil
}

type moeaSearch struct {
	Members Pack

	children Pack
}

func (s *moeaSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	population := s.Members.X
	r.Improve(s.Members, s.children, func(i int, x []float64, rnd *Rand) {
		p := rnd.partners(3, len(population), i)
		switch rnd.IntN(3) {
		case 0:
			copy(x, population[tournament(s.Members.Cost, nobody, rnd)])
			crossSimulatedBinary(x, population[tournament(s.Members.Cost, nobody, rnd)], 15, rnd)
			mutatePolynomially(r, x, 20, rnd)
		case 1:
			addDifference(x, population[p[0]], 0.5, population[p[1]], population[p[2]])
			crossBinomial(x, population[i], 0.1, rnd)
		default:
			addDifference(x, population[i], 0.5, population[p[1]], population[p[2]])
			mutatePolynomially(r, x, 20, rnd)
		}
	})
}
