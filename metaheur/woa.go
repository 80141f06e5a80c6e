package metaheur

import "math"

// WOA is the whale optimisation algorithm. By a fair coin a whale spirals round
// α, or takes a GWO-like step with one A and one C for all coordinates: toward α
// if |A| < 1, and otherwise toward whales drawn at random.
type WOA struct{}

// Start implements [Algorithm].
func (WOA) Start(r *Run) (Search, error) {
	return startMovers(r, 2, func(r *Run, whales Pack) Move {
		share, best := r.Share(), r.Leader(0)
		return func(i int, x []float64, rnd *Rand) {
			if rnd.chance(0.5) {
				l := 1 - (2+share)*rnd.Float64()
				spiral := math.Exp(l) * math.Cos(2*math.Pi*l)
				for j, from := range whales.X[i] {
					x[j] = best[j] + math.Abs(best[j]-from)*spiral
				}
				return
			}
			a, c := 2*(1-share)*(2*rnd.Float64()-1), 2*rnd.Float64()
			for j, from := range whales.X[i] {
				prey := best[j]
				if math.Abs(a) >= 1 {
					prey = whales.X[rnd.IntN(len(whales.X))][j]
				}
				x[j] = prey - a*math.Abs(c*prey-from)
			}
		}
	})
}
