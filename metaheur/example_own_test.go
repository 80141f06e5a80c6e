package metaheur_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// Jitter tries a point near the best one for each member, ever nearer as the budget runs out.
type Jitter struct{ Radius float64 }

// jitterSearch keeps its memory in exported fields, so that checkpoints can save it.
type jitterSearch struct {
	Members metaheur.Pack

	trial  metaheur.Pack
	radius float64
}

func (a Jitter) Start(r *metaheur.Run) (metaheur.Search, error) {
	n, err := r.PackSize(20, 1)
	if err != nil {
		return nil, err
	}
	return &jitterSearch{Members: r.NewPack(n), trial: r.NewPack(n), radius: a.Radius}, nil
}

func (s *jitterSearch) Step(r *metaheur.Run) {
	if r.Populate(&s.Members) {
		return
	}
	best, radius := r.Leader(0), s.radius*(1-r.Share())
	r.Improve(s.Members, s.trial, func(_ int, x []float64, rnd *metaheur.Rand) {
		for j := range x {
			x[j] = best[j] + radius*rnd.NormFloat64()
		}
	})
}

func ExampleAlgorithm() {
	p := metaheur.Problem{Lower: []float64{-10, -10}, Upper: []float64{10, 10}, Func: bowl}
	res, err := metaheur.Minimize(context.Background(), p, Jitter{Radius: 1}, metaheur.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", res.X)
	// Output: [3.00 -1.00]
}
