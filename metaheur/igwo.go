package metaheur

import "github.com/wolfnet-go/wolfnet/internal/numeric"

// IGWO is GWO with dimension learning. Beside the GWO step g, each wolf tries
// x + u(x_n − x_r), where n is drawn for each coordinate from the wolves that are
// no farther from x than g is. It moves to the better of the two if that improves on x.
//
// Reference:
//
//	M. H. Nadimi-Shahraki, S. Taghian and S. Mirjalili (2021). An Improved Grey Wolf Optimizer for
//	Solving Engineering Problems. Expert Systems with Applications 166, 113917.
//	https://doi.org/10.1016/j.eswa.2020.113917
type IGWO struct{}

// Start implements [Algorithm].
func (IGWO) Start(r *Run) (Search, error) {
	n, err := r.PackSize(usualPopulation, 3)
	if err != nil {
		return nil, err
	}
	return &igwoSearch{Wolves: r.NewPack(n), hunted: r.NewPack(n), learnt: r.NewPack(n)}, nil
}

type igwoSearch struct {
	Wolves Pack

	hunted, learnt Pack  // each wolf's two trials
	order          []int // the wolves, best first
}

func (s *igwoSearch) Step(r *Run) {
	if r.Populate(&s.Wolves) {
		return
	}
	pack := s.Wolves.X
	a := linearDecay(r)
	s.order = s.Wolves.ranking(s.order)
	// The guides are the best of the pack, which need not be the best points so far.
	guides := [3][]float64{pack[s.order[0]], pack[s.order[1]], pack[s.order[2]]}
	r.proposeWithCutoff(s.hunted, s.Wolves.Cost, func(i int, x []float64, rnd *Rand) {
		encircle(x, pack[i], guides, a, rnd)
		repairByMidpoint(r, x, pack[i])
	})

	partners := r.Rand().Perm(len(pack))
	r.proposeWithCutoff(s.learnt, s.Wolves.Cost, func(i int, x []float64, rnd *Rand) {
		s.learnFromNeighbours(i, x, pack[partners[i]], rnd)
		repairByMidpoint(r, x, pack[i])
	})

	s.learnt.keepBetter(s.hunted)
	s.Wolves.keepBetter(s.learnt)
}

// learnFromNeighbours sets dst to x + u(x_n − x_r) for wolf i.
func (s *igwoSearch) learnFromNeighbours(i int, dst, xr []float64, rnd *Rand) {
	pack := s.Wolves.X
	x := pack[i]
	squaredRadius := numeric.SquaredDistance(x, s.hunted.X[i])
	neighbours := make([]int, 0, 128) // a constant capacity stays on the stack
	for k, wolf := range pack {
		if numeric.SquaredDistance(x, wolf) <= squaredRadius {
			neighbours = append(neighbours, k)
		}
	}
	for j, u := range rnd.vector() {
		xn := pack[neighbours[rnd.IntN(len(neighbours))]]
		dst[j] = x[j] + u*(xn[j]-xr[j])
	}
}
