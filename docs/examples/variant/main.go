// Variant is all of train, with one more algorithm. docs/extending.md explains it.
package main

import (
	"math"

	"github.com/wolfnet-go/wolfnet/cmd/train/cli"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

func main() { cli.Main(metaheur.Catalog{"D-GWO": DGWO{Reach: 0.6, Crossover: 0.3}}) }

// DGWO circles a leader at the distance between two wolves, which does not depend on the origin as GWO's step does.
type DGWO struct{ Reach, Crossover float64 }

type search struct {
	Wolves  metaheur.Pack // exported, so that checkpoints save it
	options DGWO
}

// Start allocates, and evaluates nothing.
func (a DGWO) Start(r *metaheur.Run) (metaheur.Search, error) {
	n, err := r.PackSize(50, 3)
	return &search{Wolves: r.NewPack(n), options: a}, err
}

// Step offers each wolf one move, and keeps it if it is a gain.
func (s *search) Step(r *metaheur.Run) {
	if r.Populate(&s.Wolves) {
		return
	}
	r.Improve(s.Wolves, s.Wolves, func(_ int, x []float64, rnd *metaheur.Rand) {
		leader, other := r.Leader(rnd.IntN(3)), s.Wolves.X[rnd.IntN(len(s.Wolves.X))]
		for j := range x {
			if rnd.Float64() < s.options.Crossover {
				x[j] = leader[j] + s.options.Reach*rnd.NormFloat64()*math.Abs(other[j]-x[j])
			}
		}
	})
}
