package metaheur

import "slices"

// LSHADE is differential evolution, current-to-pbest/1/bin with an archive, that
// learns F and CR from its successes and shrinks its population linearly to four.
// By default it starts with 18 members per coordinate, but at most one per 50 evaluations.
//
// Reference:
//
//	R. Tanabe and A. S. Fukunaga (2014). Improving the search performance of SHADE using linear
//	population size reduction. IEEE Congress on Evolutionary Computation, 1658-1665.
//	https://doi.org/10.1109/CEC.2014.6900380
type LSHADE struct {
	// Memory is the number of (F, CR) pairs remembered, by default 6.
	Memory *int
	// Elite is the share of the members that may guide a mutation, by default 0.11.
	Elite *float64
	// Archive is the capacity for beaten parents, per member, by default 2.6.
	Archive *float64
}

func (a *LSHADE) params() []param {
	return []param{
		number("memory", &a.Memory, 6, 1, 1000, "number of (F, CR) pairs remembered"),
		number("p", &a.Elite, 0.11, 0, 1, "share of the members that may guide a mutation"),
		number("archive", &a.Archive, 2.6, 0, 5, "capacity for beaten parents, per member"),
	}
}

// Start implements [Algorithm].
func (a LSHADE) Start(r *Run) (Search, error) {
	const membersPerCoordinate = 18
	n, err := r.populationSize(&a, affordablePopulation(r, membersPerCoordinate*r.Dim()), finalPopulation)
	if err != nil {
		return nil, err
	}
	return &lshadeSearch{
		Members:         r.NewPack(n),
		Memory:          slices.Repeat([]control{{F: 0.5, CR: 0.5}}, *a.Memory),
		options:         a,
		firstPopulation: n,
		trial:           r.NewPack(n),
		used:            make([]control, n),
	}, nil
}

type lshadeSearch struct {
	Members Pack
	Archive [][]float64 // parents that were beaten
	Memory  []control   // the mean successful controls of recent iterations
	Slot    int         // the entry of Memory to write next

	options         LSHADE
	firstPopulation int
	trial           Pack
	used            []control // by each trial
	order           []int     // the members, best first
}

func (s *lshadeSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	n := len(s.Members.X)
	s.order = s.Members.ranking(s.order)
	eliteSize := max(2, roundToInt(*s.options.Elite*float64(n)))
	elite := s.order[:eliteSize]

	trial := s.trial.slice(0, n)
	r.proposeWithCutoff(trial, s.Members.Cost, func(i int, x []float64, rnd *Rand) {
		remembered := s.Memory[rnd.IntN(len(s.Memory))]
		c := remembered.vary(rnd)
		s.used[i] = c
		parent := s.Members.X[i]
		s.mutate(i, x, c.F, elite, rnd)
		repairByMidpoint(r, x, parent)
		crossBinomial(x, parent, c.CR, rnd)
	})
	s.learn(trial)
	s.Members.keepNoWorse(trial)
	s.Members = dropWorst(s.Members, roundToInt(scheduledPopulation(s.firstPopulation, r.Share())))
	s.trimArchive(r.Rand())
}

// mutate sets dst to x + F(x_p − x) + F(x_a − x_b) for member i,
// where x_p is one of the elite, and x_b may come from the archive.
func (s *lshadeSearch) mutate(i int, dst []float64, f float64, elite []int, rnd *Rand) {
	population := s.Members.X
	a := partner(len(population), i, rnd)
	xb := drawMemberOrArchived(population, s.Archive, i, a, rnd)
	xp := population[elite[rnd.IntN(len(elite))]]
	addDifference(dst, population[i], f, xp, population[i])
	addDifference(dst, dst, f, population[a], xb)
}

// learn archives the beaten parents, and remembers the means of the controls that beat them, weighted by gain.
func (s *lshadeSearch) learn(trial Pack) {
	for i, cost := range trial.Cost {
		if cost < s.Members.Cost[i] {
			s.Archive = append(s.Archive, slices.Clone(s.Members.X[i]))
		}
	}
	mean, gained := successfulMean(s.used, s.Members, trial)
	if !gained {
		return
	}
	if s.Memory[s.Slot].CR == frozenCR {
		mean.CR = frozenCR // for the rest of the run
	}
	s.Memory[s.Slot] = mean
	s.Slot = (s.Slot + 1) % len(s.Memory)
}

// trimArchive drops random entries until the archive is within its capacity.
func (s *lshadeSearch) trimArchive(rnd *Rand) {
	capacity := roundToInt(*s.options.Archive * float64(len(s.Members.X)))
	for len(s.Archive) > capacity {
		dropped := rnd.IntN(len(s.Archive))
		last := len(s.Archive) - 1
		s.Archive[dropped] = s.Archive[last]
		s.Archive = s.Archive[:last]
	}
}
