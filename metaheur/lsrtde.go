package metaheur

import (
	"math"
	"slices"
)

// LSRTDE is differential evolution that takes F and the size of its elite from the last generation's success rate.
// It keeps two populations, which shrink linearly to four: X holds the latest successes, and T the best points so far.
// The mutant of a random X_i is X_i + F(T_p − X_i) + F(X_a − T_b), where T_p is one of the elite and X_a is drawn by rank.
// A trial that is no worse than X_i at once overwrites the next member of X in turn, and later trials see it.
// By default it starts with 20 members per coordinate, but at most one per 50 evaluations.
//
// Reference:
//
//	V. Stanovov and E. Semenkin (2024). Success Rate-based Adaptive Differential Evolution L-SRTDE
//	for CEC 2024 Competition. IEEE Congress on Evolutionary Computation, 1-8.
//	https://doi.org/10.1109/CEC60901.2024.10611907
type LSRTDE struct{}

// Start implements [Algorithm].
func (LSRTDE) Start(r *Run) (Search, error) {
	const membersPerCoordinate, cells = 20, 5
	n, err := r.PackSize(affordablePopulation(r, membersPerCoordinate*r.Dim()), finalPopulation)
	if err != nil {
		return nil, err
	}
	return &lsrtdeSearch{
		Latest:          r.NewPack(n),
		SuccessRate:     0.5,
		Memory:          slices.Repeat([]float64{1}, cells),
		firstPopulation: n,
		trial:           r.NewPack(n),
		cutoffs:         make([]float64, n),
		crossed:         make([]float64, n),
	}, nil
}

type lsrtdeSearch struct {
	Latest      Pack // X
	Top         Pack // T, best first; during a generation, the successes queue up behind it
	Cursor      int  // the member of Latest that the next success overwrites
	SuccessRate float64
	Memory      []float64 // the mean successful CR of recent generations
	Slot        int       // the entry of Memory to write next

	firstPopulation int
	// For each trial of a batch: its point, the cost of its target, and the share of its coordinates that are the mutant's.
	trial            Pack
	cutoffs, crossed []float64
}

// lsrtdeParents are the members that make one trial.
type lsrtdeParents struct {
	target, a int // in Latest
	elite, b  int // in Top
}

func (s *lsrtdeSearch) Step(r *Run) {
	if s.populate(r) {
		return
	}
	n := len(s.Latest.X)
	var cr lehmerMean
	waiting := s.drawParents(r.Rand())
	for len(waiting) > 0 {
		batch := waiting[:s.countIndependent(waiting)]
		s.evaluateTrials(r, batch)
		s.admitSuccesses(len(batch), &cr)
		waiting = waiting[len(batch):]
	}
	successes := len(s.Top.X) - n
	s.SuccessRate = float64(successes) / float64(n)
	if successes > 0 {
		s.learn(cr)
	}
	s.shrink(min(n, int(scheduledPopulation(s.firstPopulation, r.Share()))))
}

// populate is [Run.Populate] for both populations, which start as the same points, best first.
func (s *lsrtdeSearch) populate(r *Run) bool {
	first := s.Latest.Scored == 0
	if !r.Populate(&s.Latest) {
		return false
	}
	if first {
		s.Latest = sortedByCost(s.Latest)
		s.Top = Pack{Scored: s.Latest.Scored}
		for i, x := range s.Latest.X {
			s.addToTop(x, s.Latest.Cost[i])
		}
	} else {
		r.Populate(&s.Top)
		s.Top = sortedByCost(s.Top)
	}
	return true
}

func (s *lsrtdeSearch) addToTop(x []float64, cost float64) {
	s.Top.X = append(s.Top.X, slices.Clone(x))
	s.Top.Cost = append(s.Top.Cost, cost)
}

// drawParents draws the parents of a generation's trials. As in the authors' program,
// members count as distinct by their indices, even across the two populations.
func (s *lsrtdeSearch) drawParents(rnd *Rand) []lsrtdeParents {
	n := len(s.Latest.X)
	eliteSize := max(2, int(0.7*float64(n)*math.Exp(-7*s.SuccessRate)))
	order := s.Latest.ranking(nil)
	rankSums := make([]float64, n)
	sum := 0.0
	for rank := range rankSums {
		sum += math.Exp(-3 * float64(rank) / float64(n))
		rankSums[rank] = sum
	}

	parents := make([]lsrtdeParents, n)
	for k := range parents {
		p := &parents[k]
		p.target = rnd.IntN(n)
		p.elite = partner(eliteSize, p.target, rnd)
		p.a = p.elite
		for p.a == p.elite {
			p.a = order[roulette(rankSums, rnd)]
		}
		p.b = p.elite
		for p.b == p.elite {
			p.b = partner(n, p.a, rnd)
		}
	}
	return parents
}

// countIndependent returns how many of the waiting trials can be evaluated together, with the same outcome as
// one by one. The k trials before a trial can overwrite only the k members from the cursor on, so it must read none of those.
func (s *lsrtdeSearch) countIndependent(waiting []lsrtdeParents) int {
	n := len(s.Latest.X)
	pastCursor := func(member int) int { return (member - s.Cursor + n) % n }
	for k, p := range waiting {
		if pastCursor(p.target) < k || pastCursor(p.a) < k {
			return k
		}
	}
	return len(waiting)
}

// evaluateTrials makes and evaluates the trials of one batch.
func (s *lsrtdeSearch) evaluateTrials(r *Run, batch []lsrtdeParents) {
	for k, p := range batch {
		s.cutoffs[k] = s.Latest.Cost[p.target]
	}
	meanF := 0.4 + 0.25*math.Tanh(5*s.SuccessRate)
	r.proposeWithCutoff(s.trial.slice(0, len(batch)), s.cutoffs, func(k int, x []float64, rnd *Rand) {
		p := batch[k]
		target := s.Latest.X[p.target]
		// The source draws again outside [0, 1], which is over 17 deviations away.
		f := meanF + 0.02*rnd.NormFloat64()
		remembered := s.Memory[rnd.IntN(len(s.Memory))]
		cr := remembered + 0.05*rnd.NormFloat64()
		addDifference(x, target, f, s.Top.X[p.elite], target)
		addDifference(x, x, f, s.Latest.X[p.a], s.Top.X[p.b])
		kept := crossBinomial(x, target, cr, rnd)
		s.crossed[k] = float64(kept) / float64(len(x))
		redrawOutOfBounds(r, x, rnd)
	})
}

// admitSuccesses gives both populations those of the batch's n trials that are no worse than their targets, and adds them to cr.
func (s *lsrtdeSearch) admitSuccesses(n int, cr *lehmerMean) {
	for k, cost := range s.trial.Cost[:n] {
		if cost > s.cutoffs[k] {
			continue
		}
		cr.add(gain(s.cutoffs[k], cost), s.crossed[k])
		s.addToTop(s.trial.X[k], cost)
		s.Latest.exchange(s.Cursor, s.trial, k)
		s.Cursor = (s.Cursor + 1) % len(s.Latest.X)
	}
}

// learn moves the next cell of the memory halfway to the successful CR, or to 1 if the successes gained nothing.
func (s *lsrtdeSearch) learn(cr lehmerMean) {
	mean := 1.0
	if cr.sum > 0 {
		mean = cr.value()
	}
	s.Memory[s.Slot] = (s.Memory[s.Slot] + mean) / 2
	s.Slot = (s.Slot + 1) % len(s.Memory)
}

// shrink leaves the best n members in each population. Latest keeps its order, which is that of their ages.
func (s *lsrtdeSearch) shrink(n int) {
	s.Top = sortedByCost(s.Top).slice(0, n)
	for len(s.Latest.X) > n {
		worst := indexOfMax(s.Latest.Cost)
		s.Latest.X = slices.Delete(s.Latest.X, worst, worst+1)
		s.Latest.Cost = slices.Delete(s.Latest.Cost, worst, worst+1)
	}
	s.Cursor %= n
}

// sortedByCost returns the members of p, best first. It shares their coordinates.
func sortedByCost(p Pack) Pack {
	sorted := Pack{X: make([][]float64, len(p.X)), Cost: make([]float64, len(p.X)), Scored: p.Scored}
	for rank, i := range p.ranking(nil) {
		sorted.X[rank] = p.X[i]
		sorted.Cost[rank] = p.Cost[i]
	}
	return sorted
}
