package metaheur

// GWOCSA is the hybrid of GWO and crow search. Each iteration the pack takes the
// GWO step and then flies as in [CSA], except that a noticed crow moves to the
// opposite point s(hi + lo) − x. One trial near α, the fuzzy local search, ends it.
type GWOCSA struct {
	// Awareness and Flight are as in CSA.
	Awareness, Flight *float64
}

func (a *GWOCSA) params() []param { return (*CSA)(a).params() }

// Start implements [Algorithm].
func (a GWOCSA) Start(r *Run) (Search, error) { return CSA(a).start(r, 3, true) }

func (s *crowSearch) hybridStep(r *Run) {
	r.advance(s.Crows, s.next, r.hunt(s.Crows, 2*(1-r.Share())))
	s.Memory.remember(s.Crows)

	lower, upper := r.Bounds()
	s.fly(r, func(x []float64, rnd *Rand) { // Eq. 11
		scale := rnd.Float64()
		for j := range x {
			x[j] = scale*(upper[j]+lower[j]) - x[j]
		}
	})

	r.Propose(s.next.slice(0, 1), func(_ int, x []float64, rnd *Rand) { // Eq. 15 and Algorithm 3
		width, alpha := 0.05*(1-rnd.Float64()), r.Leader(0)
		for j, u := range rnd.vector() {
			x[j] = alpha[j] * (1 + width*(2*u-1))
		}
	})
}
