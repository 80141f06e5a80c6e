package metaheur

import "math"

// SCA is the sine cosine algorithm: each coordinate moves by
// 2(1 − τ)·|2u·α − x| times the sine or cosine of a random angle.
type SCA struct{}

// Start implements [Algorithm].
func (SCA) Start(r *Run) (Search, error) {
	return startMovers(r, 1, func(r *Run, agents Pack) Move {
		a, best := 2*(1-r.Share()), r.Leader(0)
		return func(i int, x []float64, rnd *Rand) {
			angle, u := rnd.vector(), rnd.vector()
			for j, from := range agents.X[i] {
				x[j] = from + a*sinOrCos(2*math.Pi*angle[j], rnd)*math.Abs(2*u[j]*best[j]-from)
			}
		}
	})
}
