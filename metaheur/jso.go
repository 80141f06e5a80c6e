package metaheur

import (
	"math"
	"slices"
)

// JSO is jSO, which is [LSHADE] with schedules on its controls. Early on, CR is held high, F low, and the
// pull of the elite weak: the mutant is x + F_w(x_p − x) + F(x_a − x_b), where F_w rises from 0.7F to 1.2F.
// By default it starts with 25√D·ln D members for D coordinates, but at most one per 50 evaluations.
//
// Reference:
//
//	J. Brest, M. Sepesy Maučec and B. Bošković (2017). Single objective real-parameter optimization:
//	Algorithm jSO. IEEE Congress on Evolutionary Computation, 1311-1318.
//	https://doi.org/10.1109/CEC.2017.7969456
type JSO struct{}

// Start implements [Algorithm].
func (JSO) Start(r *Run) (Search, error) {
	const cells = 5
	dim := float64(max(r.Dim(), 2)) // the formula gives one coordinate no members
	published := roundToInt(25 * math.Sqrt(dim) * math.Log(dim))
	n, err := r.PackSize(affordablePopulation(r, published), finalPopulation)
	if err != nil {
		return nil, err
	}
	return &jsoSearch{
		Members:         r.NewPack(n),
		Memory:          slices.Repeat([]control{{F: 0.3, CR: 0.8}}, cells),
		firstPopulation: n,
		trial:           r.NewPack(n),
		used:            make([]control, n),
	}, nil
}

type jsoSearch struct {
	Members Pack
	Archive [][]float64 // parents that were beaten, at most as many as there are members
	Memory  []control   // the mean successful controls of recent iterations
	Slot    int         // the entry of Memory to write next

	firstPopulation int
	trial           Pack
	used            []control // by each trial
	order           []int     // the members, best first
}

func (s *jsoSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	share := r.Share()
	s.order = s.Members.ranking(s.order)
	trial := s.trial.slice(0, len(s.Members.X))
	r.proposeWithCutoff(trial, s.Members.Cost, func(i int, x []float64, rnd *Rand) {
		c := s.drawControl(share, rnd)
		s.used[i] = c
		parent := s.Members.X[i]
		s.mutate(i, x, c.F, share, rnd)
		repairByMidpoint(r, x, parent)
		crossBinomial(x, parent, c.CR, rnd)
	})
	s.learn(trial)
	s.archiveBeaten(trial, r.Rand())
	s.Members.keepNoWorse(trial)

	size := roundToInt(scheduledPopulation(s.firstPopulation, r.Share()))
	s.Members = dropWorst(s.Members, size)
	s.Archive = s.Archive[:min(len(s.Archive), size)]
}

// drawControl draws F and CR near a remembered pair, within the limits for the given share of the budget.
func (s *jsoSearch) drawControl(share float64, rnd *Rand) control {
	cell := rnd.IntN(len(s.Memory))
	remembered := s.Memory[cell]
	if cell == len(s.Memory)-1 {
		remembered = control{F: 0.9, CR: 0.9} // whatever the last cell has learnt
	}
	c := remembered.vary(rnd)
	switch {
	case share < 0.25:
		c.CR = max(c.CR, 0.7)
	case share < 0.5:
		c.CR = max(c.CR, 0.6)
	}
	if share < 0.6 {
		c.F = min(c.F, 0.7)
	}
	return c
}

// mutate sets dst to x + F_w(x_p − x) + F(x_a − x_b) for member i, where x_b may come from the archive.
func (s *jsoSearch) mutate(i int, dst []float64, f, share float64, rnd *Rand) {
	population := s.Members.X
	xp := population[s.drawElite(i, share, rnd)]
	a := partner(len(population), i, rnd)
	xb := drawMemberOrArchived(population, s.Archive, i, a, rnd)
	addDifference(dst, population[i], eliteWeight(share)*f, xp, population[i])
	addDifference(dst, dst, f, population[a], xb)
}

// drawElite draws a guide for member i from the best quarter, which narrows to an eighth.
// In the first half of the run, no member guides itself.
func (s *jsoSearch) drawElite(i int, share float64, rnd *Rand) int {
	p := 0.25 * (1 - share/2)
	size := max(2, roundToInt(p*float64(len(s.order))))
	for {
		guide := s.order[rnd.IntN(size)]
		if guide != i || share >= 0.5 {
			return guide
		}
	}
}

// eliteWeight returns F_w/F for the given share of the budget.
func eliteWeight(share float64) float64 {
	switch {
	case share < 0.2:
		return 0.7
	case share < 0.4:
		return 0.8
	}
	return 1.2
}

// learn moves the next cell of the memory halfway to the mean of the controls that succeeded.
func (s *jsoSearch) learn(trial Pack) {
	mean, gained := successfulMean(s.used, s.Members, trial)
	if !gained {
		return
	}
	old := s.Memory[s.Slot]
	s.Memory[s.Slot] = control{F: (old.F + mean.F) / 2, CR: (old.CR + mean.CR) / 2}
	s.Slot = (s.Slot + 1) % len(s.Memory)
}

// archiveBeaten copies the beaten parents to the archive, each over a random entry once that is full.
func (s *jsoSearch) archiveBeaten(trial Pack, rnd *Rand) {
	for i, parent := range s.Members.X {
		if trial.Cost[i] >= s.Members.Cost[i] {
			continue
		}
		if len(s.Archive) < len(s.Members.X) {
			s.Archive = append(s.Archive, slices.Clone(parent))
		} else {
			copy(s.Archive[rnd.IntN(len(s.Archive))], parent)
		}
	}
}
