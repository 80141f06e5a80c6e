package metaheur

// GWO is the grey wolf optimiser. Every wolf moves to the mean over the leaders
// L of L − A·|C·L − x|, where A = a(2u − 1), C = 2u and a = 2(1 − τ).
//
// The steps shrink with the leaders' distance from the origin, so GWO and most
// of its relatives do far better when the optimum lies there.
type GWO struct{}

// Start implements [Algorithm].
func (GWO) Start(r *Run) (Search, error) {
	return startGWO(r, func(share float64) float64 { return 2 * (1 - share) })
}

type gwoSearch struct {
	Wolves Pack

	next     Pack
	schedule func(share float64) float64
}

func startGWO(r *Run, schedule func(share float64) float64) (Search, error) {
	n, err := r.PackSize(usualPack, 3)
	if err != nil {
		return nil, err
	}
	return &gwoSearch{Wolves: r.NewPack(n), next: r.NewPack(n), schedule: schedule}, nil
}

func (s *gwoSearch) Step(r *Run) {
	if !r.Populate(&s.Wolves) {
		r.hunt(s.Wolves, s.next, s.schedule(r.Share()))
	}
}

// hunt moves the whole pack by the GWO step, with next as scratch space.
func (r *Run) hunt(wolves, next Pack, a float64) {
	r.advance(wolves, next, func(i int, x []float64, rnd *Rand) {
		r.state.Leaders.encircle(x, wolves.X[i], a, rnd)
	})
}

// advance proposes next, and then exchanges it with p whether it is better or not.
func (r *Run) advance(p, next Pack, move Move) {
	r.Propose(next, move)
	for i := range p.X {
		p.exchange(i, next, i)
	}
}
