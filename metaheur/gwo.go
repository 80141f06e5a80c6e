package metaheur

// GWO is the grey wolf optimiser. Every wolf moves to the mean over the leaders
// L of L − A·|C·L − x|, where A = a(2u − 1), C = 2u and a = 2(1 − τ).
//
// The steps shrink with the leaders' distance from the origin, so GWO and most
// of its relatives do far better when the optimum lies there.
type GWO struct{}

// Start implements [Algorithm].
func (GWO) Start(r *Run) (Search, error) {
	return startMovers(r, 3, func(r *Run, wolves Pack) Move { return r.hunt(wolves, 2*(1-r.Share())) })
}

// MGWO is [GWO] with a = 2(1 − τ²), which explores for longer.
type MGWO struct{}

// Start implements [Algorithm].
func (MGWO) Start(r *Run) (Search, error) {
	return startMovers(r, 3, func(r *Run, wolves Pack) Move { return r.hunt(wolves, 2*(1-r.Share()*r.Share())) })
}

// hunt returns the GWO step as a move.
func (r *Run) hunt(wolves Pack, a float64) Move {
	return func(i int, x []float64, rnd *Rand) { r.state.Leaders.encircle(x, wolves.X[i], a, rnd) }
}
