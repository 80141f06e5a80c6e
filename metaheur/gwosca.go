package metaheur

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// GWOSCA is [GWO] with the distance to α damped by u·sin(u) or u·cos(u).
type GWOSCA struct{}

// Start implements [Algorithm].
func (GWOSCA) Start(r *Run) (Search, error) {
	return startMovers(r, 3, func(r *Run, wolves Pack) Move {
		a, alpha := 2*(1-r.Share()), r.Leader(0)
		return func(i int, x []float64, rnd *Rand) {
			u, c := rnd.vector(), rnd.vector()
			for j, from := range wolves.X[i] {
				d := rnd.Float64() * sinOrCos(rnd.Float64(), rnd) * math.Abs(2*c[j]*alpha[j]-from)
				x[j] = (alpha[j] - a*(2*u[j]-1)*d) / 3
			}
			for rank := 1; rank < 3; rank++ {
				kernel.Guide(x, wolves.X[i], r.Leader(rank), rnd.vector(), rnd.vector(), a, 1./3)
			}
		}
	})
}
