package metaheur

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// MOEA is a multi-objective evolutionary algorithm, and the default for several objectives.
// Each member x has a child by one of three operators:
//
//   - simulated binary crossover with x_a, and polynomial mutation;
//   - x_a + F(x_b − x_c) in a tenth of the coordinates, which suits a separable problem;
//   - x + F(x_a − x_b) and polynomial mutation, which suits a rotated one.
//
// The mates come from the whole population, or from those near x on the front. Each of the six combinations is drawn more often the more
// of its recent children dominated their parents and survived. Survival is that of [NSGA2], but crowded points leave one at a time.
//
// The population follows the budget, from 8 members for 200 evaluations to 88 for 25,000, and at most 128.
type MOEA struct{}

// Start implements [Algorithm].
func (MOEA) Start(r *Run) (Search, error) {
	n, err := r.PackSize(moeaPopulation(r.settings.Evaluations), 4)
	if err != nil {
		return nil, err
	}
	const firstSuccessRate = 0.2
	return &moeaSearch{
		Members:      r.NewParetoPack(n),
		SuccessRates: slices.Repeat([]float64{firstSuccessRate}, 2*len(moeaOperators)),
		children:     r.NewParetoPack(n),
		strategies:   make([]int, n),
		dominates:    make([]bool, n),
	}, nil
}

// moeaPopulation is a multiple of 8, so that 2, 4 or 8 workers all have the same to do.
func moeaPopulation(evaluations int) int {
	const perRoot, step, most = 0.55, 8, 128
	if evaluations == 0 {
		evaluations = defaultEvaluations
	}
	steps := roundToInt(perRoot * math.Sqrt(float64(evaluations)) / step)
	return min(max(steps, 1)*step, most)
}

type moeaSearch struct {
	Members Pack
	// SuccessRates has an entry for each strategy: each operator with any mates, and then each with neighbours.
	SuccessRates []float64

	children   Pack
	strategies []int  // of each child
	dominates  []bool // whether each child dominates its parent
}

func (s *moeaSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	sums := s.strategyWeights()
	floats.CumSum(sums, sums)
	scales := pareto.Scales(s.Members.Values)
	r.proposeWithCutoff(s.children, nil, func(i int, x []float64, rnd *Rand) {
		strategy := roulette(sums, rnd)
		s.strategies[i] = strategy
		m := mating{members: &s.Members, scales: scales, parent: i, isLocal: strategy >= len(moeaOperators)}
		moeaOperators[strategy%len(moeaOperators)](r, x, m, rnd)
	})
	for i := range s.dominates {
		s.dominates[i] = s.children.dominates(s.Members, i)
	}
	r.ranker.survive(s.Members, s.children, oneAtATime)
	s.learn(r.ranker.trialSurvived)
}

// strategyWeights keeps every strategy in use, so that one can come back when the search changes.
func (s *moeaSearch) strategyWeights() []float64 {
	const leastWeight, leastRate = 0.3, 1e-9
	best := max(slices.Max(s.SuccessRates), leastRate)
	weights := make([]float64, len(s.SuccessRates))
	for k, rate := range s.SuccessRates {
		weights[k] = leastWeight + rate/best
	}
	return weights
}

// learn moves each strategy's success rate toward that of this generation.
func (s *moeaSearch) learn(survived func(child int) bool) {
	const learningRate = 0.1
	tries := make([]float64, len(s.SuccessRates))
	successes := make([]float64, len(s.SuccessRates))
	for i, strategy := range s.strategies {
		tries[strategy]++
		if s.dominates[i] && survived(i) {
			successes[strategy]++
		}
	}
	for k, n := range tries {
		if n > 0 {
			s.SuccessRates[k] += learningRate * (successes[k]/n - s.SuccessRates[k])
		}
	}
}
