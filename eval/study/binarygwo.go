package study

import (
	"math"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// binaryGWO is bGWO2 of the paper below, on points of zeros and ones. Each wolf works out GWO's
// mean position X̄ as usual, and then sets each bit with probability 1/(1 + exp(−10(X̄ − 0.5))).
//
// Reference:
//
//	E. Emary, H. M. Zawbaa and A. E. Hassanien (2016). Binary grey wolf optimization approaches
//	for feature selection. Neurocomputing 172, 371-381.
//	https://doi.org/10.1016/j.neucom.2015.06.083
type binaryGWO struct{}

func (binaryGWO) String() string { return "bgwo" }

type binarySearch struct {
	Wolves metaheur.Pack

	next metaheur.Pack
}

// Start implements [metaheur.Algorithm].
func (binaryGWO) Start(r *metaheur.Run) (metaheur.Search, error) {
	n, err := r.PackSize(selectionPopulation, 3)
	if err != nil {
		return nil, err
	}
	return &binarySearch{Wolves: r.NewPack(n), next: r.NewPack(n)}, nil
}

// Step implements [metaheur.Search].
func (s *binarySearch) Step(r *metaheur.Run) {
	if r.Populate(&s.Wolves) {
		return
	}
	a := 2 * (1 - r.Share())
	r.Propose(s.next, func(i int, x []float64, rnd *metaheur.Rand) {
		for j, bit := range s.Wolves.X[i] {
			mean := 0.0
			for rank := range 3 {
				leader := r.Leader(rank)[j]
				stride, emphasis := a*(2*rnd.Float64()-1), 2*rnd.Float64() // A and C
				mean += (leader - stride*math.Abs(emphasis*leader-bit)) / 3
			}
			x[j] = bernoulli(1/(1+math.Exp(-10*(mean-0.5))), rnd)
		}
	})
	s.Wolves.X, s.next.X = s.next.X, s.Wolves.X
	s.Wolves.Cost, s.next.Cost = s.next.Cost, s.Wolves.Cost
}

// bernoulli is 1 with probability p, and otherwise 0.
func bernoulli(p float64, rnd *metaheur.Rand) float64 {
	if rnd.Float64() < p {
		return 1
	}
	return 0
}
